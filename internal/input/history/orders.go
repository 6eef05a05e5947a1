package history

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// Orders are the purchase orders that have been received.
type Orders struct {
	Lines      []Order // in the order of the file
	Understood Understood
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
	at, err := lookUp(o.Understood.Path, name, names)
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
func ReadOrders(path string, options Options) (*Orders, error) {
	r, err := open(path, "orders", options)
	if err != nil {
		return nil, err
	}
	r.account.Layout = ordersLayout
	ordered, received, err := r.findOrderDates()
	if err != nil {
		return nil, err
	}
	supplier, supplierErr := r.claim(role{name: "supplier", flag: "--supplier-column", headers: supplierNames}, r.options.SupplierColumn, r.isFilled)
	location, locationErr := r.claim(role{name: "location", flag: "--location-column", headers: locationNames}, r.options.LocationColumn, r.isFilled)
	item, itemErr := r.claim(itemRole(), r.options.ItemColumn, r.isFilled)
	if err := cmp.Or(supplierErr, locationErr, itemErr); err != nil {
		return nil, err
	}
	// An item's code is exact, but the name of a firm or a place is typed in many ways.
	items, suppliers, locations := spellings(strings.Clone), spellings(Folded), spellings(Folded)
	orders := &Orders{}
	unfinished := 0
	for row := range r.Len() {
		from, isOrdered := ordered.at(row)
		to, isReceived := received.at(row)
		switch {
		case !isOrdered && r.isRemark(row, ordered.columns):
		case r.Overfull(row):
			r.drop(row, overfull, "")
		case !isOrdered:
			r.drop(row, "there is no date of order", ordered.text(row))
		case table.IsBlank(received.text(row)):
			r.drop(row, "it is not yet received", "")
			unfinished++
		case !isReceived:
			r.drop(row, "the date of receipt is not a date", received.text(row))
		case from.Grain != table.DayGrain || to.Grain != table.DayGrain:
			r.drop(row, "a date has no day", ordered.text(row)+" to "+received.text(row))
		case to.Day < from.Day:
			r.drop(row, "it was received before it was ordered", ordered.text(row)+" to "+received.text(row))
		case to.Day-from.Day > longestLeadTime:
			r.drop(row, "it took more than five years, so a date is mistyped or stands for none", ordered.text(row)+" to "+received.text(row))
		default:
			orders.Lines = append(orders.Lines, Order{items(r.key(row, item)), suppliers(r.key(row, supplier)), locations(r.key(row, location)), from.Time(), to.Time()})
		}
	}
	if len(orders.Lines) == 0 {
		return nil, r.nothingLeft()
	}
	if 10*unfinished > len(orders.Lines) {
		r.notef("open orders tend to be the slow ones, so the lead times may be understated")
	}
	byDate := func(a, b Order) int { return a.Ordered.Compare(b.Ordered) }
	r.account.First = slices.MinFunc(orders.Lines, byDate).Ordered.Format(time.DateOnly)
	r.account.Last = slices.MaxFunc(orders.Lines, byDate).Ordered.Format(time.DateOnly)
	orders.Understood = r.understood(len(orders.items()))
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

func (r *reader) findOrderDates() (ordered, received *dateColumn, err error) {
	kinds, given := []role{orderedRole(), receivedRole()}, []string{r.options.OrderedColumn, r.options.ReceivedColumn}
	var found [2][]int
	turns := []int{0, 1}
	if given[1] != "" {
		turns = []int{1, 0} // a column that the user names is out of reach of the guess
	}
	for _, i := range turns {
		// An order's number can look like a spreadsheet's date, so a number needs "date" in its header.
		found[i], err = r.claim(kinds[i], given[i], r.holdsDates, func(column int) bool {
			return r.sample(column).dates > 0 || r.named(kinds[i].headers)(column) || dateRole().rank(r.words[column]) >= 0
		})
		if err != nil {
			return nil, nil, err
		}
	}
	if plain := r.free(r.named("date,data"), r.holdsDates); found[0] == nil && found[1] != nil && len(plain) == 1 {
		found[0] = plain
		r.use(kinds[0].name, plain...)
	}
	for i, columns := range found {
		if columns == nil {
			return nil, nil, r.undecided(kinds[i], r.free(r.isDated))
		}
	}
	if slices.Equal(found[0], found[1]) {
		return nil, nil, fault.At(r.Path, "--ordered-column and --received-column name the same column; name two")
	}
	ordered, received = r.dateColumn(found[0]), r.dateColumn(found[1])
	// Columns from different systems may differ in their order, so each first speaks for itself.
	notes := len(r.account.Notes)
	if r.settleOrder(ordered) != nil || r.settleOrder(received) != nil {
		r.account.Notes = r.account.Notes[:notes]
		err = r.settleOrder(ordered, received)
	}
	r.account.Notes = slices.Compact(r.account.Notes)
	return ordered, received, err
}
