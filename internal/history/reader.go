package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/table"
)

// A reader gives the columns of a table their roles, and keeps the account of what it understood.
type reader struct {
	*table.Table
	options Options
	roles   []string   // by column; empty while it is free
	words   [][]string // of each header
	content []*content // by column, once it is sampled
	account Understood
}

const ignored = "ignored"

func open(path string, options Options) (*reader, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	t, err := table.Read(path, table.Options{Sheet: options.Sheet, Encoding: options.Encoding})
	if err != nil {
		return nil, err
	}
	r := &reader{Table: t, options: options, roles: make([]string, len(t.Header)), content: make([]*content, len(t.Header))}
	for _, header := range t.Header {
		r.words = append(r.words, words(withoutBrackets(header)))
	}
	// The flag serves all the files of a command, so a name need not be in this one.
	for name := range strings.SplitSeq(options.IgnoreColumns, ",") {
		if column, err := r.column("", name); name != "" && err == nil {
			r.roles[column] = ignored
		} else if name != "" {
			r.notef("there is no column %q to ignore", name)
		}
	}
	return r, nil
}

// content is what a sample of a column holds.
type content struct{ cells, numbers, dates int }

func (r *reader) sample(column int) content {
	if r.content[column] == nil {
		c := &content{}
		for _, cell := range r.Sample(column) {
			if c.cells++; table.IsNumber(cell) || marksStockout(cell) {
				c.numbers++
			} else if table.IsDate(cell) {
				c.dates++
			}
		}
		r.content[column] = c
	}
	return *r.content[column]
}

func (r *reader) isFilled(column int) bool { return r.sample(column).cells > 0 }

func (r *reader) isNumeric(column int) bool {
	c := r.sample(column)
	return c.cells > 0 && 2*c.numbers >= c.cells
}

func (r *reader) isDated(column int) bool {
	c := r.sample(column)
	return c.cells > 0 && 2*c.dates >= c.cells
}

func (r *reader) isText(column int) bool {
	return r.isFilled(column) && !r.isNumeric(column) && !r.isDated(column)
}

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

func (r *reader) names(columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		if names[i] = r.Header[column]; names[i] == "" {
			names[i] = fmt.Sprint("column ", column+1)
		}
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

// key returns the name that some columns give a row.
func (r *reader) key(row int, columns []int) string {
	if len(columns) == 1 {
		return r.Cell(row, columns[0])
	}
	parts := make([]string, 0, len(columns))
	for _, column := range columns {
		if cell := r.Cell(row, column); cell != "" {
			parts = append(parts, cell)
		}
	}
	return strings.Join(parts, " / ")
}

// isRemark reports whether a row is a total, a footer or a comment, and drops it if so. The key is
// the columns that tell the rows apart; "Media" in another column is a category and not a mean.
func (r *reader) isRemark(row int, key []int) bool {
	first, filled := "", 0
	for column := 0; column < len(r.Header) && filled < 2; column++ {
		if cell := r.Cell(row, column); cell != "" {
			if filled++; filled == 1 {
				first = cell
			}
		}
	}
	switch {
	case slices.ContainsFunc(key, func(column int) bool { return isSummary(r.Cell(row, column)) }),
		r.key(row, key) == "" && isSummary(first):
		r.drop(row, "a total of other rows", first)
	case filled == 1 && len(r.Header) > 1 && (first[0] == '#' || strings.Contains(first, " ") && !table.IsDate(first) && r.Len()-row <= 5):
		r.drop(row, "a remark", first)
	default:
		return false
	}
	return true
}

func (r *reader) drop(row int, reason, example string) {
	at := slices.IndexFunc(r.account.Dropped, func(d Dropped) bool { return d.Reason == reason })
	if at < 0 {
		at = len(r.account.Dropped)
		r.account.Dropped = append(r.account.Dropped, Dropped{Reason: reason, First: r.Place(row), Example: strings.Clone(excerpt(example))})
	}
	r.account.Dropped[at].Rows++
}

const overfull = "the row has more cells than the header; put quotes around a cell that holds the separator"

func (r *reader) notef(format string, args ...any) {
	r.account.Notes = append(r.account.Notes, fmt.Sprintf(format, args...))
}

// understood completes the account.
func (r *reader) understood(items int) Understood {
	u := r.account
	u.Path, u.Files, u.Encoding, u.Rows, u.Items = r.Path, len(r.Files), strings.Join(r.Formats, "; "), r.Len(), items
	var unused []int
	for column, role := range r.roles {
		if role == ignored || role == "" && (r.Header[column] != "" || r.isFilled(column)) {
			unused = append(unused, column)
		}
	}
	u.Ignored, u.Notes = r.names(unused), slices.Concat(r.Notes, u.Notes)
	return u
}

// nothingLeft explains a table of which every row was dropped.
func (r *reader) nothingLeft() error {
	if len(r.account.Dropped) == 0 {
		return fault.At(r.Path, "has no rows that can be used")
	}
	d := slices.MaxFunc(r.account.Dropped, func(a, b Dropped) int { return a.Rows - b.Rows })
	return fault.At(d.First, "no row can be used; %d of %d, from this one, are dropped: %s (%q)", d.Rows, r.Len(), d.Reason, d.Example)
}
