package history

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// free returns the columns that have no role yet and pass all the tests.
func (r *reader) free(tests ...func(column int) bool) (columns []int) {
	for column, role := range r.roles {
		if role == "" && !slices.ContainsFunc(tests, func(test func(int) bool) bool { return !test(column) }) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (r *reader) named(names string) func(column int) bool {
	list := strings.ReplaceAll(names, " ", "")
	return func(column int) bool { return isOneOf(strings.Join(r.words[column], ""), list) }
}

func not(test func(int) bool) func(int) bool { return func(column int) bool { return !test(column) } }

func (r *reader) use(role string, columns ...int) {
	if len(columns) == 0 {
		return
	}
	for _, column := range columns {
		r.roles[column] = role
	}
	r.account.Used = append(r.account.Used, Use{role, r.names(columns)})
}

// name returns a column's header, or its number if it has none.
func (r *reader) name(column int) string {
	return cmp.Or(r.Header[column], fmt.Sprint("column ", column+1))
}

func (r *reader) names(columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = r.name(column)
	}
	return names
}

// column finds a column by its header, in any case, or by its number.
func (r *reader) column(flag, name string) (int, error) {
	name = table.Clean(name)
	if column := slices.Index(r.Header, name); column >= 0 {
		return column, nil
	}
	plain := strings.Join(words(name), "")
	if column := slices.IndexFunc(r.Header, func(header string) bool { return strings.Join(words(header), "") == plain }); column >= 0 && plain != "" {
		return column, nil
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(r.Header) {
		return number - 1, nil
	}
	return 0, fault.At(r.Path, "has no column %q for %s; %s", name, flag, fault.Suggest(name, r.Header))
}

// columns finds the columns that a flag names. A header may itself have a comma in it.
func (r *reader) columns(flag, names string) (columns []int, err error) {
	if names == "" {
		return nil, nil
	}
	if column, err := r.column(flag, names); err == nil {
		return []int{column}, nil
	}
	for name := range strings.SplitSeq(names, ",") {
		column, err := r.column(flag, name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// fitting returns the free columns whose headers fit the role best, among those that pass the tests.
func (r *reader) fitting(kind role, tests ...func(int) bool) (best []int) {
	bestRank := -1
	for _, column := range r.free(append([]func(int) bool{func(column int) bool { return kind.rank(r.words[column]) >= 0 }}, tests...)...) {
		if rank := kind.rank(r.words[column]); best == nil || rank < bestRank {
			best, bestRank = []int{column}, rank
		} else if rank == bestRank {
			best = append(best, column)
		}
	}
	return best
}

// claim gives a role to the columns that its flag names, or else to the one that fits it best, if any.
func (r *reader) claim(kind role, given string, tests ...func(int) bool) ([]int, error) {
	columns, err := r.columns(kind.flag, given)
	if given == "" {
		if columns = r.fitting(kind, tests...); len(columns) > 1 {
			return nil, r.undecided(kind, columns)
		}
	}
	r.use(kind.name, columns...)
	return columns, err
}

// undecided asks the user to name a column, where none fits or several do.
func (r *reader) undecided(kind role, candidates []int) error {
	if len(candidates) > 1 {
		return fault.At(r.Path, "has several columns that could be %q: %s; name one with %s", kind.name, listed(r.names(candidates), 24), kind.flag)
	}
	return fault.At(r.Path, "has no column that is clearly %q; name it with %s. The columns are %s", kind.name, kind.flag, listed(r.Header, 40))
}
