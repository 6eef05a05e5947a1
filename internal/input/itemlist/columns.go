package itemlist

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A Column holds an attribute.
type Column struct {
	Position int
	addends  []int // the further columns of a figure of stock

	attribute
	header
	numbers spelling.Numbers
	dates   *profile.DateColumn
	filled  *Attributes // what the attributes of all the table's columns are bound to
}

// Role returns the name of the column's attribute.
func (c Column) Role() string { return c.role }

// Number returns the number in one of the column's cells, or 0.
func (c Column) Number(cell string) float64 {
	number, _ := c.numbers.Parse(cell)
	return number
}

func (c Column) positions() []int { return append([]int{c.Position}, c.addends...) }

// FindColumns gives their roles to the unassigned columns that hold attributes.
func FindColumns(r *reading.Reader) ([]Column, error) {
	filled := &Attributes{}
	attributes := filled.columnsOf(r.Kind)
	found := namedColumns(r, attributes)
	headers := map[int]header{}
	for _, position := range r.Unassigned() {
		headers[position] = headerOf(r, position)
	}
	var columns []Column
	for _, wanted := range attributes {
		column, ok := found[wanted.role]
		if !ok && (!wanted.isForTrucks || r.Options.WithSuppliers) {
			column, ok = withAddends(r, wanted, headers)
		}
		if !ok {
			continue
		}
		if !wanted.isText {
			numbers, err := r.NumbersIn(column.positions()...)
			if err != nil {
				return nil, err
			}
			column.numbers = numbers
		}
		if wanted.isDate {
			column.dates = r.DateColumn([]int{column.Position})
			if err := r.SettleOrder(column.dates); err != nil {
				return nil, err
			}
		}
		r.Assign(wanted.role, column.positions()...)
		column.filled = filled
		columns = append(columns, column)
	}
	warnOfMinimums(r, columns)
	return columns, nil
}

// namedColumns assigns the columns that --column gives the meaning of an attribute, and returns them by role.
func namedColumns(r *reading.Reader, attributes []attribute) map[string]Column {
	roles := make([]string, len(attributes))
	for i, known := range attributes {
		roles[i] = known.role
	}
	found := map[string]Column{}
	for _, named := range r.NamedColumns(roles...) {
		meaning := parseHeader(named.Meaning)
		position := named.Columns[0]
		if meaning.isMinimum() && profile.WithoutBrackets(named.Meaning) == named.Meaning { // without "(units)"
			meaning.inMoney = profile.NamesMoney(r.Header[position])
		}
		at := slices.IndexFunc(attributes, func(a attribute) bool { return a.rank(meaning, r.Kind) >= 0 })
		if at < 0 {
			continue
		}
		earlier, isFound := found[roles[at]]
		if isFound && earlier.isStock {
			more := slices.DeleteFunc(slices.Clone(named.Columns), profile.Not(r.IsUnassigned))
			earlier.addends = slices.Concat(earlier.addends, more)
			found[roles[at]] = earlier
			r.Assign(roles[at], earlier.positions()...)
			r.Apply(named)
			continue
		}
		if len(named.Columns) > 1 && !attributes[at].isStock || !r.IsUnassigned(position) {
			continue
		}
		if meaning.unit == calendar.Unknown && !meaning.inHours && !meaning.inPercent {
			meaning = parseHeader(r.Header[position]) // the header itself may give the unit
		}
		found[roles[at]] = Column{
			Position: position, addends: named.Columns[1:], attribute: attributes[at], header: meaning,
		}
		r.Assign(roles[at], named.Columns...)
		r.Apply(named)
	}
	return found
}

func bestColumn(r *reading.Reader, wanted attribute, headers map[int]header) (best Column, ok bool) {
	bestRank := math.MaxInt
	for _, position := range r.Unassigned() {
		rank := wanted.rank(headers[position], r.Kind)
		if rank < 0 || wanted.isOther != nil && wanted.isOther(r.Sample(position)) {
			continue
		}
		if rank < bestRank {
			best = Column{Position: position, attribute: wanted, header: headers[position]}
			bestRank = rank
		}
	}
	return best, bestRank < math.MaxInt
}

// ReadAttributes reads the attributes in a row. The first cell that cannot be read gives them a Problem.
func ReadAttributes(r *reading.Reader, columns []Column, row int) Attributes {
	if len(columns) == 0 {
		return Attributes{}
	}
	a := columns[0].filled
	*a = Attributes{}
	leadTimeUnit := ""
	for _, column := range columns {
		for _, position := range column.positions() {
			text := r.Cell(row, position)
			if spelling.IsBlank(text) {
				continue
			}
			err := column.read(cell{column, row, text, &leadTimeUnit})
			if err != nil && a.Problem == "" {
				a.Problem = r.AskAboutCell(row, position, err.Error()).Error()
			}
		}
	}
	if a.LeadTime != nil && a.LeadTime.Unit == calendar.Unknown && leadTimeUnit == "" {
		r.Notef(`a lead time without a unit counts periods; a header such as "lead time (days)" gives the unit`)
	}
	if a.ShelfLife != nil && a.ShelfLife.Unit == calendar.Unknown {
		r.Notef(`a shelf life without a unit counts periods; a header such as "shelf life (days)" gives the unit`)
	}
	return *a
}

// warnOfMinimums tells of a minimum order that is not in single units.
func warnOfMinimums(r *reading.Reader, columns []Column) {
	for _, column := range columns {
		if column.role == minOrderRole && r.Mentions(column.Position, "packs") && r.MeaningOf(column.Position) == "" {
			r.Warn(r.Ask("column %q is read as single units, although it names a pack", r.ColumnName(column.Position)).
				MendBy("write it in the units of the sales").Offer(r.ReadAs(minOrderRole, column.Position).If("it is")))
		}
	}
}
