package reading

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/join"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// A columnEntry is one value of --column.
type columnEntry struct {
	text            string // as it was given
	kind            Kind   // "" for all
	meaning, header string
}

// columnEntries returns the entries of --column that hold for a kind of table, or for "" all of them.
func (o *Options) columnEntries(kind Kind) (entries []columnEntry) {
	for _, text := range entriesOf(o.Column) {
		own, rest := SplitKind(text)
		if meaning, header, _ := strings.Cut(rest, "="); own == "" || own == kind || kind == "" {
			entries = append(entries, columnEntry{text, own, meaning, header})
		}
	}
	return entries
}

// A NamedColumn is an entry of --column whose header the table has.
type NamedColumn struct {
	Meaning string
	Columns []int // several for a key or a date that has parts

	entry columnEntry
}

// findNamedColumns looks up the entries of --column. The flag serves all the tables of a command, so a
// header need not be in this one.
func (r *Reader) findNamedColumns() error {
	dateParts := Role{Aliases: "year,month,week,quarter,day"}
	for _, entry := range r.Options.columnEntries("") {
		if spelling.Plain(entry.meaning) == "" || spelling.Clean(entry.header) == "" {
			return fault.At("--column", `%q must give a meaning and a header, as in "price=Unit cost"`, entry.text)
		}
		columns, absent := r.Positions(entry.header)
		if cmp.Or(entry.kind, r.Kind) != r.Kind || absent != nil || spelling.Plain(entry.meaning) == join.Meaning {
			continue
		}
		named := NamedColumn{Meaning: spelling.Clean(entry.meaning), Columns: columns, entry: entry}
		r.namedColumns = append(r.namedColumns, named)
		r.Account.found = append(r.Account.found, entry.text)
		if dateParts.isMeantBy(entry.meaning) {
			r.ReadHeaderAs(columns[0], entry.meaning)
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
func (r *Reader) Apply(named NamedColumn) { r.MarkApplied(named.entry.text) }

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
	return strings.EqualFold(r.Options.QuantityColumn, NoQuantityColumn) && r.Position(NoQuantityColumn) < 0
}

// ClaimsName reports whether the user has given a role a name that is no header, but a part of several. It then counts
// as put to use.
func (r *Reader) ClaimsName(role Role, name string) bool {
	isName := func(text string) bool {
		return spelling.Plain(text) == spelling.Plain(name) || wording.IsExcerptOf(text, name)
	}
	for _, entry := range r.Options.columnEntries(r.Kind) {
		if role.isMeantBy(entry.meaning) && isName(entry.header) {
			r.MarkApplied(entry.text)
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
		if role.isMeantBy(named.Meaning) && (columns == nil || named.entry.kind != "") {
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
	if absent != nil && !slices.ContainsFunc(columns, profile.Not(r.Named("location headers"))) {
		return nil, nil // a store alone does not name an item
	}
	return columns, nil
}
