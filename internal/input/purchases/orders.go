// Package purchases owns the reading of purchase orders: those that have been received, which give lead
// times, and those that are still open.
package purchases

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/table"
)

// Orders are the purchase orders that have been received.
type Orders struct {
	Lines   []Order // in the order of the file
	Account reading.Account
}

// An Order is one line of a purchase order. A name is empty if the file has no column for it.
type Order struct {
	Item, Supplier, Location string
	Ordered, Received        time.Time // midnight, UTC
}

// LeadTime returns the days from order to receipt.
func (o Order) LeadTime() float64 {
	const day = 24 * time.Hour
	return float64(o.Received.Sub(o.Ordered) / day)
}

// Item returns the name under which the file has an item, or an input error with the nearest one.
func (o *Orders) Item(name string) (string, error) {
	names := o.items()
	at, err := itemkey.LookUp(o.Account.Path, name, names)
	if err != nil {
		return "", err
	}
	return names[at], nil
}

func (o *Orders) items() []string {
	return table.Distinct(len(o.Lines), func(row int) string { return o.Lines[row].Item })
}

const (
	// longestLeadTime is five years in days. Systems write 1970-01-01 or 2099-12-31 where they have no date.
	longestLeadTime = 1826
	// tolerableOpenShare is how many open orders there may be for each received one before their absence
	// is likely to show in the mean lead time.
	tolerableOpenShare = 0.1
)

// ReadOrders reads purchase orders from a file or a folder. It drops, and counts, the lines that give no
// lead time.
func ReadOrders(ctx context.Context, path string, options reading.Options) (*Orders, error) {
	r, err := reading.Open(ctx, path, reading.Orders, options)
	if err != nil {
		return nil, err
	}
	if err := r.AssignNamed(rolesOf(r.Kind)...); err != nil {
		return nil, err
	}
	dates, err := findOrderDates(r)
	if err != nil {
		return nil, err
	}
	supplier, supplierErr := r.AssignRole(supplierRole(), r.IsFilled)
	location, locationErr := r.AssignRole(reading.LocationRole(), r.IsFilled)
	item, itemErr := r.AssignRole(reading.ItemRole(), r.IsFilled)
	if err := cmp.Or(supplierErr, locationErr, itemErr); err != nil {
		return nil, err
	}
	// An item's code is exact, but the name of a firm or a place is typed in many ways.
	itemName := firstSpelling(strings.Clone)
	supplierName := firstSpelling(Folded)
	locationName := firstSpelling(Folded)
	orders := &Orders{}
	for row := range r.Len() {
		if err := r.Cancelled(); err != nil {
			return nil, err
		}
		order, ok := dates.read(r, row)
		if !ok {
			continue
		}
		order.Item = itemName(r.JoinedCells(row, item))
		order.Supplier = supplierName(r.JoinedCells(row, supplier))
		order.Location = locationName(r.JoinedCells(row, location))
		orders.Lines = append(orders.Lines, order)
	}
	if len(orders.Lines) == 0 {
		return nil, r.NothingLeft()
	}
	if float64(dates.open) > tolerableOpenShare*float64(len(orders.Lines)) {
		r.Warnf("orders that are not yet received tend to be the slow ones, so the lead times may be understated")
	}
	byDate := func(a, b Order) int { return a.Ordered.Compare(b.Ordered) }
	r.Account.First = slices.MinFunc(orders.Lines, byDate).Ordered.Format(time.DateOnly)
	r.Account.Last = slices.MaxFunc(orders.Lines, byDate).Ordered.Format(time.DateOnly)
	orders.Account = r.CloseAccount(len(orders.items()))
	return orders, nil
}

// Folded returns a supplier's name without what varies as it is typed: case, spacing and punctuation.
func Folded(name string) string {
	isSeparator := func(c rune) bool { return c == ' ' || c == '.' || c == ',' }
	return strings.Join(strings.FieldsFunc(strings.ToUpper(name), isSeparator), " ")
}

// firstSpelling returns a function that gives all names which fold alike the spelling of the first of them.
func firstSpelling(fold func(string) string) func(string) string {
	first := map[string]string{}
	return func(name string) string {
		folded := fold(name)
		if _, ok := first[folded]; !ok {
			first[folded] = strings.Clone(name)
		}
		return first[folded]
	}
}

// orderDates are the two columns of dates that give lead times.
type orderDates struct {
	ordered, received *profile.DateColumn
	open              int // the rows read so far that have no date of receipt
}

// read returns the dates of a row, or drops the row if they give no lead time.
func (d *orderDates) read(r *reading.Reader, row int) (Order, bool) {
	from, isOrdered := d.ordered.At(row)
	to, isReceived := d.received.At(row)
	both := d.ordered.Text(row) + " to " + d.received.Text(row)
	switch {
	case !isOrdered && r.DropIfRemark(row, d.ordered.Columns):
	case r.Overfull(row):
		r.Drop(row, reading.OverfullReason, "")
	case !isOrdered:
		r.Drop(row, "there is no date of order", d.ordered.Text(row))
	case spelling.IsBlank(d.received.Text(row)):
		r.Drop(row, "it is not yet received", "")
		d.open++
	case !isReceived:
		r.Drop(row, "the date of receipt is not a date", d.received.Text(row))
	case from.Grain != spelling.DayGrain || to.Grain != spelling.DayGrain:
		r.Drop(row, "a date has no day", both)
	case to.Day < from.Day:
		r.Drop(row, "it was received before it was ordered", both)
	case to.Day-from.Day > longestLeadTime:
		r.Drop(row, "it took more than five years, so a date is mistyped or stands for none", both)
	default:
		return Order{Ordered: from.Time(), Received: to.Time()}, true
	}
	return Order{}, false
}

func findOrderDates(r *reading.Reader) (*orderDates, error) {
	ordered, err := assignDates(r, orderedRole())
	if err != nil {
		return nil, err
	}
	received, err := assignDates(r, receivedRole())
	if err != nil {
		return nil, err
	}
	plain := r.Unassigned(r.Named("plain date headers"), r.HoldsDates)
	if ordered == nil && received != nil && len(plain) == 1 {
		ordered = plain
		r.Assign(orderedRole().Name, plain...)
	}
	switch {
	case ordered == nil:
		return nil, r.AskFor(orderedRole(), r.Unassigned(r.IsDated))
	case received == nil:
		return nil, r.AskFor(receivedRole(), r.Unassigned(r.IsDated))
	case slices.Equal(ordered, received):
		return nil, r.Ask("the dates of order and of receipt are the same column").
			Offer(receivedRole().Answer().Worded("name another with %s"), orderedRole().Answer().Worded(" or %s"))
	}
	dates := &orderDates{ordered: r.DateColumn(ordered), received: r.DateColumn(received)}
	// Columns from different systems may differ in their order of day and month, so each is first tried alone.
	if r.SettleOrder(dates.ordered) == nil && r.SettleOrder(dates.received) == nil {
		return dates, nil
	}
	return dates, r.SettleOrder(dates.ordered, dates.received)
}

func assignDates(r *reading.Reader, role reading.Role) ([]int, error) {
	// An order's number can look like a spreadsheet's date, so a number needs "date" in its header.
	isMeantAsDate := func(column int) bool {
		return r.SampledDates(column) > 0 || r.Named(role.Headers())(column) ||
			reading.DateRole().Rank(r.Words(column)) >= 0
	}
	return r.AssignRole(role, r.HoldsDates, isMeantAsDate)
}
