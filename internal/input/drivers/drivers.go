// Package drivers owns the reading of what is known in advance to move demand: columns of the sales, a table of
// events, and a country's public holidays.
package drivers

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// A Kind is what a driver's cells hold.
type Kind int

// The kinds. Where two tables have the same driver, the later of their kinds holds.
const (
	Flag   Kind = iota // yes or no, as 1 or 0
	Number             // such as a discount or a temperature
	Names              // of events; a value is 1 more than the name's place in the driver's Events, or 0 for none
	Price
	Open // the share of the time that is open
)

// A Driver is a column whose values are known in advance.
type Driver struct {
	Name   string
	Kind   Kind
	Events []string
}

// A Mark is a driver's value on one line of an item's sales.
type Mark struct {
	Period int32
	Driver int32 // its place among those of the table
	Value  float32
}

// Most is the number of drivers that a table can have. The work of learning grows with its square.
const Most = 12

// Columns read the cells of a table's drivers.
type Columns struct {
	Drivers []Driver

	r         *reading.Reader
	positions []int
	numbers   []spelling.Numbers
	events    []map[string]int // the places of the names, by their lower case
}

// newColumns gives some columns the role of drivers, and finds their kinds from the rows that count.
func newColumns(r *reading.Reader, positions []int, counts func(row int) bool) (*Columns, error) {
	if len(positions) > Most {
		return nil, r.Ask("has %d drivers, and the limit is %d", len(positions), Most).
			Offer(question.Supply("ignore-columns", r.ColumnNames(positions)...).Worded("leave some out with %s"))
	}
	r.Assign(role, positions...)
	c := &Columns{r: r, positions: positions}
	for _, position := range positions {
		numbers, err := r.NumbersIn(position)
		if err != nil {
			return nil, err
		}
		c.Drivers = append(c.Drivers, Driver{Name: r.ColumnName(position), Kind: kindOf(r, position, counts)})
		c.numbers = append(c.numbers, numbers)
		c.events = append(c.events, map[string]int{})
	}
	return c, nil
}

const role = "drivers"

// kindOf goes by a column's header, and then by most of its values. A promotion may be rare, so it reads them all.
func kindOf(r *reading.Reader, column int, counts func(row int) bool) Kind {
	words := r.Words(column)
	if r.Named("open headers")(column) {
		return Open
	}
	var numbers, names int
	for row := range r.Len() {
		cell := r.Cell(row, column)
		if cell == "0" || cell == "1" || spelling.IsBlank(cell) || !counts(row) {
			continue
		}
		number, isNumber := parseNumber(spelling.Numbers{}, cell)
		switch {
		case isNumber && number != 0 && number != 1:
			numbers++
		case !isNumber && !spelling.IsYesOrNo(cell):
			names++
		}
	}
	switch {
	case names > numbers:
		return Names
	case numbers == 0:
		return Flag
	case lexicon.HasAny("selling price", words) && !lexicon.HasAny("change of price", words):
		return Price
	}
	return Number
}

// parseNumber reads 20% as 20.
func parseNumber(numbers spelling.Numbers, cell string) (float64, bool) {
	return numbers.Parse(strings.TrimSpace(strings.TrimSuffix(cell, "%")))
}

// largest is far beyond any price or amount, and keeps the sums of squares finite.
const largest = 1e15

// value returns a driver's value in a row, which is NaN if the cell is blank.
func (c *Columns) value(row, driver int) (float64, *question.Question) {
	cell := c.r.Cell(row, c.positions[driver])
	kind := c.Drivers[driver].Kind
	if spelling.IsBlank(cell) || spelling.IsDash(cell) {
		return math.NaN(), nil
	}
	number, isNumber := parseNumber(c.numbers[driver], cell)
	if !isNumber {
		var isYes bool
		isYes, isNumber = spelling.ParseYesNo(cell)
		if kind == Open && !isNumber {
			isYes = profile.IsNamed("open headers", cell)
			isNumber = isYes || profile.IsNamed("closed", cell)
		}
		number = 0
		if isYes {
			number = 1
		}
	}
	switch {
	case kind == Names && isNumber && number == 0:
		return 0, nil
	case kind == Names:
		return float64(1 + c.placeOf(driver, cell)), nil
	case kind == Open && (!isNumber || number < 0 || number > 1):
		return 0, c.unreadable(row, driver, "1 for open, 0 for closed, or the share between")
	case !isNumber || math.Abs(number) > largest:
		return 0, c.unreadable(row, driver, "a number, as the column's other cells are")
	case kind == Price && number <= 0:
		return math.NaN(), nil // a gift or a refund says nothing of the price
	}
	return number, nil
}

func (c *Columns) unreadable(row, driver int, want string) *question.Question {
	return c.r.AskAboutCell(row, c.positions[driver], "cannot be read").MendBy("write " + want + ", or leave it blank")
}

func (c *Columns) placeOf(driver int, event string) int {
	key := strings.ToLower(event)
	place, isKnown := c.events[driver][key]
	if !isKnown {
		place = len(c.Drivers[driver].Events)
		c.events[driver][key] = place
		c.Drivers[driver].Events = append(c.Drivers[driver].Events, strings.Clone(event))
	}
	return place
}

// Marks appends the values that a row gives for a period.
func (c *Columns) Marks(marks []Mark, row, period int) ([]Mark, *question.Question) {
	for driver := range c.Drivers {
		value, err := c.value(row, driver)
		if err != nil {
			return marks, err
		}
		if !math.IsNaN(value) {
			marks = append(marks, Mark{int32(period), int32(driver), float32(value)})
		}
	}
	return marks, nil
}

// namedIn returns the columns that the user has named as drivers. The others may be in the events.
func namedIn(r *reading.Reader) (columns []int) {
	if r.Options.Drivers != "" {
		columns, _ = r.Positions(r.Options.Drivers)
	}
	return columns
}

// Reserve keeps the columns of a history that the user has named as drivers from being taken for anything else. The
// price beside an item stays free, because it is also what the item is worth.
func Reserve(r *reading.Reader, hasItemColumn bool) {
	named := namedIn(r)
	if hasItemColumn {
		named = slices.DeleteFunc(named, r.Named("price headers"))
	}
	r.Assign(role, named...)
}

// InSales returns the drivers among a history's columns, once the others have their roles. It remarks on a column that
// looks like one and is not used.
func InSales(r *reading.Reader, counts func(row int) bool) (*Columns, error) {
	named := namedIn(r)
	columns, err := newColumns(r, profile.Union(named), counts)
	looksSo := func(column int) bool {
		isStem := func(word string) bool { return lexicon.HasStem("promotion stems", word) }
		return slices.ContainsFunc(r.Words(column), isStem) && len(r.Values(column)) > 1
	}
	if unused := r.Unassigned(looksSo, profile.Not(r.IsFiltered)); unused != nil && r.Options.ForPlan {
		all := r.Handles(slices.Concat(named, unused)...)
		r.Hint(r.Ask("the forecast does not use %s, which may mark promotions or events",
			wording.Listed(r.ColumnNames(unused), wording.FewNames)).
			Offer(question.Give("drivers", all).If("the values are known in advance")))
	}
	return columns, err
}

// checkKinds refuses a driver that has names in one table and figures in the other, since each would be taken for the
// other.
func checkKinds(history reading.Account, found []Driver, events *Events) error {
	for _, own := range events.Drivers {
		for _, other := range found {
			named, path, otherPath := own, events.Account.Path, history.Path
			if other.Kind == Names {
				named, other = other, own
				path, otherPath = otherPath, path
			}
			areAtOdds := named.Kind == Names && other.Kind != Names && other.Kind != Flag
			if areAtOdds && spelling.Plain(named.Name) == spelling.Plain(other.Name) {
				return question.About(path, "column %q has %s, but in %s it has numbers", named.Name,
					wording.Listed(named.Events, wording.FewNames), otherPath).MendBy("write numbers in both")
			}
		}
	}
	return nil
}

// CheckNamed refuses the name of a driver that neither a history nor the events have, or that they have in ways that
// do not fit. The events may be nil.
func CheckNamed(names string, history reading.Account, found []Driver, events *Events) error {
	if events != nil {
		if err := checkKinds(history, found, events); err != nil {
			return err
		}
		found = slices.Concat(found, events.Drivers)
	}
	isFound := func(name string) bool {
		_, isPlace := spelling.Numbers{}.Parse(name)
		return isPlace && found != nil || spelling.Plain(name) == "" ||
			slices.ContainsFunc(found, func(d Driver) bool { return spelling.Plain(d.Name) == spelling.Plain(name) })
	}
	for name := range strings.SplitSeq(names, ",") {
		switch {
		case isFound(name) || isFound(names):
		case history.Layout == reading.RowsLayout:
			return question.About(history.Path, "has a row an item, and so no column of %q by period", name).
				Offer(question.Supply("events").Worded("give its dates in a table of %s"), question.Clear("drivers"))
		default:
			suggestion := fault.Suggest(name, history.Ignored)
			return question.About(history.Path, "has no column %q", strings.TrimSpace(name)).
				Offer(question.Supply("drivers", history.Ignored...).Worded(" for %s; " + suggestion))
		}
	}
	return nil
}
