package drivers

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// Events are the values that some drivers have on some days, past or future.
type Events struct {
	Drivers []Driver
	Rows    []Event
	Account reading.Account
}

// An Event is one row of a table of events.
type Event struct {
	Scope
	From, Until time.Time // Until is the day after the last, or zero if there is no end
	IsOneDate   bool      // its table has a date for each row, and not a stretch
	Values      []float64 // by driver; NaN where the row says nothing
}

// A Scope is the items that an event is for. What is blank stands for all.
type Scope struct{ Item, Category, Location string }

func fromRole() reading.Role {
	return reading.Role{Name: "from", Words: "event from", Aliases: "start"}
}
func toRole() reading.Role       { return reading.Role{Name: "to", Words: "event to", Aliases: "end"} }
func categoryRole() reading.Role { return reading.Role{Name: "category", Words: "category"} }

func eventRoles() []reading.Role {
	return []reading.Role{
		fromRole(), toRole(), reading.DateRole(), reading.ItemRole(), categoryRole(), reading.LocationRole(),
	}
}

// Meanings returns what a user can say that a column means, in a table of events.
func Meanings(kind reading.Kind) []string {
	if kind != reading.Events {
		return nil
	}
	return reading.NamesOf(eventRoles())
}

type eventColumns struct {
	from, to                 *profile.DateColumn // to is nil if each row has one date
	item, category, location []int
	drivers                  *Columns
	isRemark                 []bool // by row
}

// ReadEvents reads a table of events. A row that cannot be read is an error, because its promotion would be missed.
func ReadEvents(ctx context.Context, path string, options reading.Options) (*Events, error) {
	r, err := reading.Open(ctx, path, reading.Events, options)
	if err != nil {
		return nil, err
	}
	events := &Events{}
	if r.Len() == 0 {
		events.Account = r.CloseAccount(0)
		return events, nil
	}
	columns, err := findEventColumns(r)
	if err != nil {
		return nil, err
	}
	items := map[string]bool{}
	for row := range r.Len() {
		if err := r.Cancelled(); err != nil {
			return nil, err
		}
		if columns.isRemark[row] {
			continue
		}
		event, err := columns.read(r, row)
		if err != nil {
			return nil, err
		}
		items[event.Item] = true
		events.Rows = append(events.Rows, event)
	}
	events.Drivers = columns.drivers.Drivers
	if events.Drivers == nil {
		events.Drivers = []Driver{{Name: "event"}} // the rows themselves are the flag
	}
	delete(items, "")
	events.Account = r.CloseAccount(len(items))
	return events, nil
}

func findEventColumns(r *reading.Reader) (c eventColumns, err error) {
	if err := r.AssignNamed(eventRoles()...); err != nil {
		return c, err
	}
	if err := c.findDates(r); err != nil {
		return c, err
	}
	// Only a whole header says whom an event is for. Under a looser rule, "event name" would name the item.
	scope := func(role reading.Role) []int {
		columns := r.NamedByUser(role)
		if columns == nil {
			columns = r.BestFor(role, r.Named(role.Headers()))
			r.Assign(role.Name, columns...)
		}
		return columns
	}
	c.item = scope(reading.ItemRole())
	c.category = scope(categoryRole())
	c.location = scope(reading.LocationRole())
	if len(c.item) == 2 && c.location == nil { // the user's item columns, of which a row may name only the store
		product := itemkey.Key{Columns: r.ColumnNames(c.item)}.ProductPlace()
		c.item, c.location = []int{c.item[product]}, []int{c.item[1-product]}
	}
	for row := range r.Len() {
		c.isRemark = append(c.isRemark, r.DropIfRemark(row, c.from.Columns))
	}
	describesItem := r.Named(reading.ItemRole().Headers())
	others := r.Unassigned(r.IsFilled, profile.Not(r.IsFiltered), profile.Not(describesItem))
	// A remark is a driver only if the user names it, or if nothing else says what the event is.
	isRemark := func(column int) bool {
		return r.Named("remark headers")(column) && !slices.Contains(namedIn(r), column)
	}
	if slices.ContainsFunc(others, profile.Not(isRemark)) {
		others = slices.DeleteFunc(others, isRemark)
	}
	c.drivers, err = newColumns(r, others, func(row int) bool { return !c.isRemark[row] })
	return c, err
}

func (c *eventColumns) findDates(r *reading.Reader) error {
	from, fromErr := r.AssignDates(fromRole())
	to, toErr := r.AssignDates(toRole())
	err := cmp.Or(fromErr, toErr)
	if err == nil && from == nil {
		from, err = r.AssignRole(reading.DateRole(), r.HoldsDates)
	}
	if err != nil {
		return err
	}
	if dated := r.Unassigned(r.IsDated); from == nil && len(dated) == 1 {
		from = dated
		r.Assign(reading.DateRole().Name, from...)
	}
	if from == nil {
		return r.WithColumns(r.Ask(`has no column that is clearly "date", or "from" and "to"`).
			Offer(fromRole().Answer(), toRole().Answer().Worded(" and %s")))
	}
	if others := r.Unassigned(r.IsDated); others != nil {
		return r.Ask("column %q holds dates, which cannot be a driver", r.ColumnName(others[0])).Offer(
			toRole().Answer(r.ColumnNames(others)...).If("they are the last days"),
			r.Ignoring(others...))
	}
	c.from = r.DateColumn(from)
	if to == nil {
		return r.SettleOrder(c.from)
	}
	c.to = r.DateColumn(to)
	return r.SettleOrder(c.from, c.to)
}

func (c *eventColumns) read(r *reading.Reader, row int) (e Event, _ error) {
	if r.Overfull(row) {
		return e, r.AskAt(row, reading.OverfullReason)
	}
	e.Scope = Scope{r.JoinedCells(row, c.item), r.JoinedCells(row, c.category), r.JoinedCells(row, c.location)}
	first, ok := c.from.At(row)
	if !ok {
		return e, c.from.Unreadable(row)
	}
	e.From = first.Time()
	e.Until = dayAfter(first)
	e.IsOneDate = c.to == nil && first.Grain == spelling.DayGrain
	for driver := range c.drivers.Drivers {
		value, err := c.drivers.value(row, driver)
		if err != nil {
			return e, err
		}
		e.Values = append(e.Values, value)
	}
	if e.Values == nil {
		e.Values = []float64{1}
	}
	if c.to == nil {
		return e, nil
	}
	last, ok := c.to.At(row)
	saysNever := spelling.HasDigit(r.Cell(row, c.to.Columns[0])) // if it is no date, as 9999-12-31
	switch text := c.to.Text(row); {
	case spelling.IsBlank(text) && (saysNever || c.givesOnlyPrices(e)):
		e.Until = time.Time{}
	case spelling.IsBlank(text):
	case !ok:
		return e, c.to.Unreadable(row)
	case last.Day < first.Day:
		return e, r.AskAt(row, "it ends on %s, before it starts on %s", text, c.from.Text(row)).MendBy("mend its dates")
	default:
		e.Until = dayAfter(last)
	}
	return e, nil
}

// givesOnlyPrices reports whether a row is an entry of a price list. That holds until the next one, whereas any other
// event without a last day has only its first.
func (c *eventColumns) givesOnlyPrices(e Event) bool {
	for i, driver := range c.drivers.Drivers {
		if driver.Kind != Price && !math.IsNaN(e.Values[i]) {
			return false
		}
	}
	return slices.ContainsFunc(e.Values, func(value float64) bool { return value > 0 })
}

// dayAfter returns the day after the last of a date, which may be a week or a month.
func dayAfter(date spelling.Date) time.Time {
	return calendar.Calendar{Period: calendar.PeriodOf(date.Grain), First: date.Time()}.Start(1)
}
