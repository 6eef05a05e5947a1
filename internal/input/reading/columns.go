package reading

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// Unassigned returns the columns that have no role yet and pass all the tests.
func (r *Reader) Unassigned(tests ...func(column int) bool) (columns []int) {
	for column, role := range r.Roles {
		if role == "" && !slices.ContainsFunc(tests, func(test func(int) bool) bool { return !test(column) }) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (r *Reader) Named(names string) func(column int) bool {
	list := strings.ReplaceAll(names, " ", "")
	return func(column int) bool { return IsOneOf(strings.Join(r.Words[column], ""), list) }
}

func Not(test func(int) bool) func(int) bool { return func(column int) bool { return !test(column) } }

func (r *Reader) Assign(role string, columns ...int) {
	if len(columns) == 0 {
		return
	}
	for _, column := range columns {
		r.Roles[column] = role
	}
	r.Account.Used = append(r.Account.Used, Use{role, r.ColumnNames(columns)})
}

// ColumnName returns a column's header, or its number if it has none.
func (r *Reader) ColumnName(column int) string {
	return cmp.Or(r.Header[column], fmt.Sprint("column ", column+1))
}

func (r *Reader) ColumnNames(columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = r.ColumnName(column)
	}
	return names
}

// FindColumn finds a column by its header, in any case, or by its number.
func (r *Reader) FindColumn(flag, name string) (int, error) {
	name = table.Clean(name)
	if column := slices.Index(r.Header, name); column >= 0 {
		return column, nil
	}
	plain := strings.Join(Words(name), "")
	if column := slices.IndexFunc(r.Header, func(header string) bool { return strings.Join(Words(header), "") == plain }); column >= 0 && plain != "" {
		return column, nil
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(r.Header) {
		return number - 1, nil
	}
	return 0, fault.At(r.Path, "has no column %q for %s; %s", name, flag, fault.Suggest(name, r.Header))
}

// FindColumns finds the columns that a flag names. A header may itself have a comma in it.
func (r *Reader) FindColumns(flag, names string) (columns []int, err error) {
	if names == "" {
		return nil, nil
	}
	if column, err := r.FindColumn(flag, names); err == nil {
		return []int{column}, nil
	}
	for name := range strings.SplitSeq(names, ",") {
		column, err := r.FindColumn(flag, name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// BestFor returns the free columns whose headers fit the role best, among those that pass the tests.
func (r *Reader) BestFor(kind Role, tests ...func(int) bool) (best []int) {
	bestRank := -1
	for _, column := range r.Unassigned(append([]func(int) bool{func(column int) bool { return kind.Rank(r.Words[column]) >= 0 }}, tests...)...) {
		if rank := kind.Rank(r.Words[column]); best == nil || rank < bestRank {
			best, bestRank = []int{column}, rank
		} else if rank == bestRank {
			best = append(best, column)
		}
	}
	return best
}

// AssignRole gives a role to the columns that its flag names, or else to the one that fits it best, if any.
func (r *Reader) AssignRole(kind Role, given string, tests ...func(int) bool) ([]int, error) {
	columns, err := r.FindColumns(kind.Flag, given)
	if given == "" {
		if columns = r.BestFor(kind, tests...); len(columns) > 1 {
			return nil, r.AskFor(kind, columns)
		}
	}
	r.Assign(kind.Name, columns...)
	return columns, err
}

// AskFor asks the user to name a column, where none fits or several do.
func (r *Reader) AskFor(kind Role, candidates []int) error {
	if len(candidates) > 1 {
		return fault.At(r.Path, "has several columns that could be %q: %s; name one with %s", kind.Name, Listed(r.ColumnNames(candidates), 24), kind.Flag)
	}
	return fault.At(r.Path, "has no column that is clearly %q; name it with %s. The columns are %s", kind.Name, kind.Flag, Listed(r.Header, 40))
}
