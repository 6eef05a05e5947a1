package itemlist

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A Column holds an attribute.
type Column struct {
	Position int
	addends  []int // the further columns of a figure of stock

	attribute
	header
	numbers table.Numbers
	dates   *reading.DateColumn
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

// A header is what the header of a column, or the meaning that --column gives it, says.
type header struct {
	names         []string // the spellings that are looked up among the headers of an attribute
	unit          calendar.Period
	spellsOutUnit bool // a single letter, as in "order quantity (Q)", may be a symbol and not a unit
	inWorkingDays bool
	inHours       bool
	inPercent     bool
	inMoney       bool
	withoutMoney  string  // the name without a last word that may be its currency
	sizeUnit      float64 // of a volume or a weight, in cubic metres or kilograms
}

func parseHeader(text string) header {
	h := header{inPercent: strings.Contains(text, "%"), inMoney: reading.NamesMoney(text)}
	for _, word := range table.Words(text) {
		if unit := calendar.PeriodNamed(word); unit != calendar.Unknown {
			h.unit = unit
			h.spellsOutUnit = h.spellsOutUnit || len(word) > 1
		}
		h.sizeUnit = cmp.Or(sizeOf(word), h.sizeUnit)
		h.inHours = h.inHours || lexicon.Has("hour", word)
		h.inWorkingDays = h.inWorkingDays || lexicon.Has("working", word)
		h.inPercent = h.inPercent || lexicon.Has("percent", word)
	}
	isQualifier := func(word string) bool {
		return calendar.PeriodNamed(word) != calendar.Unknown || lexicon.Has("working", word) ||
			lexicon.Has("qualifiers", word) || sizeOf(word) > 0
	}
	words := table.Words(reading.WithoutBrackets(text))
	name := strings.Join(slices.DeleteFunc(slices.Clone(words), isQualifier), "")
	h.names = []string{name, strings.Join(words, "")}
	if h.inMoney && len(words) > 1 {
		h.withoutMoney = strings.Join(words[:len(words)-1], "")
	}
	for _, ending := range lexicon.Entries("header endings") {
		if shorter, ok := strings.CutSuffix(name, ending); ok {
			h.names = append(h.names, shorter) // "cost price per unit" is a cost price
		}
	}
	return h
}

func (h header) isMinimum() bool { return attribute{role: minOrderRole}.rank(h, reading.Items) >= 0 }

// rank returns how well a header fits an attribute: 0 at best, and -1 for not at all.
func (a attribute) rank(h header, kind reading.Kind) int {
	if h.spellsOutUnit && !a.isTimed {
		return -1 // "max (weeks)" is not a level of stock, nor is "annual cost" a price
	}
	if h.inMoney && a.isUnits {
		return -1
	}
	headers := lexicon.Entries(a.role + " headers")
	if headers == nil {
		headers = []string{a.role}
	}
	if kind == reading.Stock { // which has no costs, so that a header such as "backorder" can only mean units
		headers = slices.Concat(headers, lexicon.Entries(a.role+" in a stock table"))
	}
	if h.inMoney && a.moneyOf != "" {
		headers = slices.Concat(headers, lexicon.Entries(a.moneyOf+" headers"))
		h.names = append([]string{h.withoutMoney}, h.names...)
	}
	if kind == reading.Suppliers {
		headers = slices.Concat(headers, lexicon.Entries(a.role+" of a supplier"))
	}
	return slices.IndexFunc(headers, func(name string) bool {
		return slices.Contains(h.names, strings.ReplaceAll(name, " ", ""))
	})
}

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
			numbers, err := r.Numbers(column.positions(), r.Options.Decimal)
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
		if meaning.isMinimum() && reading.WithoutBrackets(named.Meaning) == named.Meaning { // without "(units)"
			meaning.inMoney = reading.NamesMoney(r.Header[position])
		}
		at := slices.IndexFunc(attributes, func(a attribute) bool { return a.rank(meaning, r.Kind) >= 0 })
		if at < 0 {
			continue
		}
		earlier, isFound := found[roles[at]]
		if isFound && earlier.isStock {
			more := slices.DeleteFunc(slices.Clone(named.Columns), reading.Not(r.IsUnassigned))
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

// headerOf parses the header of a column, and settles "unit" and "order", whose meaning depends on the table.
func headerOf(r *reading.Reader, position int) header {
	h := parseHeader(r.Header[position])
	namesPeriod := func(cell string) bool { return len(cell) > 2 && calendar.PeriodNamed(cell) != calendar.Unknown }
	h.inMoney = h.inMoney || h.isMinimum() && reading.HaveCurrency(r.Sample(position))
	switch name := h.names[0]; {
	case lexicon.Has("bare unit headers", name) && slices.ContainsFunc(r.Sample(position), namesPeriod):
		h.names = []string{table.Plain(leadTimeUnitRole)}
	case name == "order" &&
		!slices.Contains([]reading.Kind{reading.Items, reading.Suppliers, reading.Locations}, r.Kind):
		h.names = nil // beside sales it is the order's number, and not its cost
	}
	return h
}

func holdsOnlyWords(cells []string) bool {
	hasDigit := func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }
	return len(cells) > 0 && !slices.ContainsFunc(cells, hasDigit)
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
			if table.IsBlank(text) {
				continue
			}
			err := column.read(cell{column, row, text, &leadTimeUnit})
			if err != nil && a.Problem == "" {
				a.Problem = fmt.Sprintf("%s: %q in column %q %v", r.Place(row), reading.Excerpt(text),
					r.Header[position], err)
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
