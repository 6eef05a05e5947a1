package reading

import (
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
)

// A NamedColumn is an entry of --column whose header the table has.
type NamedColumn struct {
	Meaning string
	Columns []int // several for a key or a date that has parts

	entry string
}

// findNamedColumns looks up the entries of --column. The flag serves all the tables of a command, so a
// header need not be in this one.
func (r *Reader) findNamedColumns() error {
	dateParts := Role{Aliases: "year,month,week,quarter,day"}
	for _, entry := range entriesOf(r.Options.Column) {
		text, applies := forKind(entry, r.Kind)
		meaning, header, _ := strings.Cut(text, "=")
		if table.Plain(meaning) == "" || table.Clean(header) == "" {
			return fault.At("--column", `%q must give a meaning and a header, as in "price=Unit cost"`, entry)
		}
		columns, absent := r.Positions(header)
		if !applies || absent != nil || table.Plain(meaning) == joinMeaning {
			continue
		}
		named := NamedColumn{Meaning: table.Clean(meaning), Columns: columns, entry: entry}
		r.namedColumns = append(r.namedColumns, named)
		r.Account.found = append(r.Account.found, entry)
		if dateParts.isMeantBy(meaning) {
			r.words[columns[0]] = table.Words(meaning)
			r.Apply(named)
		}
	}
	return nil
}

// NamedColumns returns the entries of --column whose headers the table has. The caller gives the meanings
// that it knows, which are suggested if an entry has a meaning that no table knows.
func (r *Reader) NamedColumns(known ...string) []NamedColumn {
	r.Account.meanings = append(r.Account.meanings, known...)
	return r.namedColumns
}

// Apply records that an entry of --column has been put to use.
func (r *Reader) Apply(named NamedColumn) { r.Account.applied = append(r.Account.applied, named.entry) }

// MeaningOf returns what --column says that a column means, or "".
func (r *Reader) MeaningOf(column int) string {
	for _, named := range r.namedColumns {
		if slices.Contains(named.Columns, column) {
			return named.Meaning
		}
	}
	return ""
}

// AssignNamed gives each role the columns that the user has named for it, by --column or by the role's own
// flag. It comes before any guess, so that no guess takes those columns.
func (r *Reader) AssignNamed(roles ...Role) error {
	for _, role := range roles {
		columns, err := r.namedFor(role)
		if err != nil {
			return err
		}
		r.Assign(role.Name, columns...)
		r.namedByUser[role.Name] = columns
	}
	return nil
}

// CountsRows reports whether the user has said that there is no column of quantities, and each row is one unit.
func (r *Reader) CountsRows() bool {
	return strings.EqualFold(r.Options.QuantityColumn, NoQuantityColumn) && r.position(NoQuantityColumn) < 0
}

// ClaimsName reports whether the user has given a role a name that is no header, but a part of several. It then counts
// as put to use.
func (r *Reader) ClaimsName(role Role, name string) bool {
	isName := func(text string) bool { return table.Plain(text) == table.Plain(name) || isExcerptOf(text, name) }
	for _, entry := range entriesOf(r.Options.Column) {
		text, applies := forKind(entry, r.Kind)
		if meaning, header, _ := strings.Cut(text, "="); applies && role.isMeantBy(meaning) && isName(header) {
			r.Account.applied = append(r.Account.applied, entry)
			return true
		}
	}
	if role.Setting != QuantityRole().Setting || !isName(r.Options.QuantityColumn) {
		return false
	}
	r.Options.QuantityColumn = ""
	return true
}

// NamedByUser returns the columns that AssignNamed gave a role.
func (r *Reader) NamedByUser(role Role) []int { return r.namedByUser[role.Name] }

func (r *Reader) namedFor(role Role) ([]int, error) {
	var columns []int
	for _, named := range r.NamedColumns(role.Name) {
		// An entry for this kind of table counts before one for all, and before an earlier one.
		if kind, _ := SplitKind(named.entry); role.isMeantBy(named.Meaning) && (columns == nil || kind != "") {
			r.Apply(named)
			columns = named.Columns
		}
	}
	if columns != nil {
		return columns, nil
	}
	headers := r.Options.valueOf(role.Setting)
	if headers == "" || role.Setting == QuantityRole().Setting && r.CountsRows() {
		return nil, nil
	}
	// The demand and the purchase orders must have every column that a flag names, because the flags are meant for
	// them. Other tables use those of the columns that they have. So do the orders if the key has several columns,
	// such as "store,product", since orders are often by product alone.
	columns, absent := r.Positions(headers)
	isWideKey := role.Setting == ItemRole().Setting && len(columns)+len(absent) > 1
	if absent != nil && (r.Kind == Demand || r.Kind == Orders && !isWideKey) {
		return nil, r.Ask("has no column %q", absent[0]).Offer(
			question.Supply(role.Setting, r.Header...).Worded(" for %s; " + fault.Suggest(absent[0], r.Header)))
	}
	if absent != nil && !slices.ContainsFunc(columns, Not(r.Named("location headers"))) {
		return nil, nil // a store alone does not name an item
	}
	return columns, nil
}

// namesake finds a column by its header, in any letter case and spacing. It is -1 if there is none.
func (c *Columns) namesake(header string) int {
	if column := slices.Index(c.Header, header); column >= 0 && header != "" {
		return column
	}
	plain := table.Plain(header)
	return slices.IndexFunc(c.Header, func(own string) bool { return plain != "" && table.Plain(own) == plain })
}

// position finds a column by its header, by its number, or by a name that a message gives it. It is -1 if there is
// none.
func (c *Columns) position(name string) int {
	name = table.Clean(name)
	isCut := func(header string) bool { return isExcerptOf(name, header) }
	column := slices.IndexFunc(c.Header, isCut)
	if column >= 0 && !slices.Contains(c.Header, name) && !slices.ContainsFunc(c.Header[column+1:], isCut) {
		return column
	}
	if column := c.namesake(name); column >= 0 {
		return column
	}
	number, err := strconv.Atoi(strings.TrimPrefix(name, "column "))
	if err == nil && number >= 1 && number <= len(c.Header) {
		return number - 1
	}
	return -1
}

// Handle returns what names a column in an answer: its header, or its number where the header would not do.
func (c *Columns) Handle(column int) string {
	header := c.Header[column]
	if c.position(header) != column || strings.ContainsAny(header, "=<>") {
		return strconv.Itoa(column + 1)
	}
	return header
}

// Handles returns the handles of some columns, with commas between them.
func (c *Columns) Handles(columns ...int) string {
	handles := make([]string, len(columns))
	for i, column := range columns {
		handles[i] = c.Handle(column)
	}
	return strings.Join(handles, ",")
}

// Positions finds the columns of a list with commas between its names. A header may itself have commas.
func (c *Columns) Positions(names string) (columns []int, absent []string) {
	const mostCommas = 3 // in a header that stands among others
	if column := c.position(names); column >= 0 {
		return []int{column}, nil
	}
	for pieces := strings.Split(names, ","); len(pieces) > 0; {
		count := min(len(pieces), 1+mostCommas)
		for count > 1 && !slices.Contains(c.Header, table.Clean(strings.Join(pieces[:count], ","))) {
			count--
		}
		name := strings.Join(pieces[:count], ",")
		if column := c.position(name); column >= 0 {
			columns = append(columns, column)
		} else {
			absent = append(absent, table.Clean(name))
		}
		pieces = pieces[count:]
	}
	return columns, absent
}
