// Package purchases owns the reading of purchase orders.
package purchases

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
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
	return o.Received.Sub(o.Ordered).Hours() / 24
}

// Item returns the name under which the file has an item, or an input error with the nearest one.
func (o *Orders) Item(name string) (string, error) {
	names := o.items()
	at, err := reading.LookUp(o.Account.Path, name, names)
	if err != nil {
		return "", err
	}
	return names[at], nil
}

func (o *Orders) items() (names []string) {
	seen := map[string]bool{}
	for _, order := range o.Lines {
		if !seen[order.Item] {
			seen[order.Item], names = true, append(names, order.Item)
		}
	}
	return names
}

// longestLeadTime is five years in days. Systems write 1970-01-01 or 2099-12-31 where they have no date.
const longestLeadTime = 1826

// ReadOrders reads purchase orders from a file or a folder. It drops, and counts, the lines that give no
// lead time.
func ReadOrders(path string, options reading.Options) (*Orders, error) {
	r, err := reading.Open(path, "orders", options)
	if err != nil {
		return nil, err
	}
	r.Account.Layout = reading.OrdersLayout
	ordered, received, err := findOrderDates(r)
	if err != nil {
		return nil, err
	}
	supplier, supplierErr := r.AssignRole(reading.Role{Name: "supplier", Flag: "--supplier-column", Headers: reading.SupplierNames}, r.Options.SupplierColumn, r.IsFilled)
	location, locationErr := r.AssignRole(reading.Role{Name: "location", Flag: "--location-column", Headers: reading.LocationNames}, r.Options.LocationColumn, r.IsFilled)
	item, itemErr := r.AssignRole(reading.ItemRole(), r.Options.ItemColumn, r.IsFilled)
	if err := cmp.Or(supplierErr, locationErr, itemErr); err != nil {
		return nil, err
	}
	// An item's code is exact, but the name of a firm or a place is typed in many ways.
	items, suppliers, locations := spellings(strings.Clone), spellings(Folded), spellings(Folded)
	orders := &Orders{}
	unfinished := 0
	for row := range r.Len() {
		from, isOrdered := ordered.At(row)
		to, isReceived := received.At(row)
		switch {
		case !isOrdered && r.DropIfRemark(row, ordered.Columns):
		case r.Overfull(row):
			r.Drop(row, reading.OverfullReason, "")
		case !isOrdered:
			r.Drop(row, "there is no date of order", ordered.Text(row))
		case table.IsBlank(received.Text(row)):
			r.Drop(row, "it is not yet received", "")
			unfinished++
		case !isReceived:
			r.Drop(row, "the date of receipt is not a date", received.Text(row))
		case from.Grain != table.DayGrain || to.Grain != table.DayGrain:
			r.Drop(row, "a date has no day", ordered.Text(row)+" to "+received.Text(row))
		case to.Day < from.Day:
			r.Drop(row, "it was received before it was ordered", ordered.Text(row)+" to "+received.Text(row))
		case to.Day-from.Day > longestLeadTime:
			r.Drop(row, "it took more than five years, so a date is mistyped or stands for none", ordered.Text(row)+" to "+received.Text(row))
		default:
			orders.Lines = append(orders.Lines, Order{items(r.JoinedCells(row, item)), suppliers(r.JoinedCells(row, supplier)), locations(r.JoinedCells(row, location)), from.Time(), to.Time()})
		}
	}
	if len(orders.Lines) == 0 {
		return nil, r.NothingLeft()
	}
	if 10*unfinished > len(orders.Lines) {
		r.Notef("open orders tend to be the slow ones, so the lead times may be understated")
	}
	byDate := func(a, b Order) int { return a.Ordered.Compare(b.Ordered) }
	r.Account.First = slices.MinFunc(orders.Lines, byDate).Ordered.Format(time.DateOnly)
	r.Account.Last = slices.MaxFunc(orders.Lines, byDate).Ordered.Format(time.DateOnly)
	orders.Account = r.CloseAccount(len(orders.items()))
	return orders, nil
}

// Folded returns a supplier's name without what varies as it is typed: case, spacing and punctuation.
func Folded(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToUpper(name), func(c rune) bool { return c == ' ' || c == '.' || c == ',' }), " ")
}

// spellings returns a function that gives names with the same key one copy of their first spelling.
func spellings(key func(string) string) func(string) string {
	first := map[string]string{}
	return func(name string) string {
		k := key(name)
		if _, ok := first[k]; !ok {
			first[k] = strings.Clone(name)
		}
		return first[k]
	}
}

func findOrderDates(r *reading.Reader) (ordered, received *reading.DateColumn, err error) {
	kinds, given := []reading.Role{orderedRole(), receivedRole()}, []string{r.Options.OrderedColumn, r.Options.ReceivedColumn}
	var found [2][]int
	turns := []int{0, 1}
	if given[1] != "" {
		turns = []int{1, 0} // a column that the user names is out of reach of the guess
	}
	for _, i := range turns {
		// An order's number can look like a spreadsheet's date, so a number needs "date" in its header.
		found[i], err = r.AssignRole(kinds[i], given[i], r.HoldsDates, func(column int) bool {
			return r.HasDates(column) || r.Named(kinds[i].Headers)(column) || reading.DateRole().Rank(r.Words[column]) >= 0
		})
		if err != nil {
			return nil, nil, err
		}
	}
	if plain := r.Unassigned(r.Named("date,data"), r.HoldsDates); found[0] == nil && found[1] != nil && len(plain) == 1 {
		found[0] = plain
		r.Assign(kinds[0].Name, plain...)
	}
	for i, columns := range found {
		if columns == nil {
			return nil, nil, r.AskFor(kinds[i], r.Unassigned(r.IsDated))
		}
	}
	if slices.Equal(found[0], found[1]) {
		return nil, nil, fault.At(r.Path, "--ordered-column and --received-column name the same column; name two")
	}
	ordered, received = r.DateColumn(found[0]), r.DateColumn(found[1])
	// Columns from different systems may differ in their order, so each first speaks for itself.
	notes := len(r.Account.Notes)
	if r.SettleOrder(ordered) != nil || r.SettleOrder(received) != nil {
		r.Account.Notes = r.Account.Notes[:notes]
		err = r.SettleOrder(ordered, received)
	}
	r.Account.Notes = slices.Compact(r.Account.Notes)
	return ordered, received, err
}
