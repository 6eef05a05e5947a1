package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
)

// FewestOrders is the number of orders from which an item or a supplier has lead times of its own.
const FewestOrders = 8

// Supply is the fit of a history of purchase orders.
type Supply struct {
	LeadTime  LeadTime           `json:"lead_time"`
	Suppliers []SupplierLeadTime `json:"suppliers"`
	Items     []ItemLeadTime     `json:"items"`
	Account   reading.Account    `json:"understood"`

	items, suppliers map[string]int // by name, and by its folded form if no other has that name
}

// A LeadTime summarizes the days from order to receipt of some orders.
type LeadTime struct {
	Count  int     `json:"count"`
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	P95    float64 `json:"p95"`
	Max    float64 `json:"max"`
	// Overtaken counts the orders for which another of the same item, supplier and location was placed
	// strictly later and received strictly earlier.
	Overtaken int `json:"overtaken"`

	days random.Distribution
}

// A SupplierLeadTime is the lead time of a supplier's orders.
type SupplierLeadTime struct {
	Supplier string `json:"supplier"`
	LeadTime
}

// An ItemLeadTime is the lead time to use for an item, and whose orders it rests on.
type ItemLeadTime struct {
	Item     string `json:"item"`
	Supplier string `json:"supplier,omitempty"` // of its latest order
	Orders   int    `json:"orders"`             // its own
	Basis    Basis  `json:"basis"`
	LeadTime
}

// A Basis is the pool of orders behind an item's lead time.
type Basis string

// The pools, in the order in which they are tried.
const (
	OwnOrders      Basis = "item"
	SupplierOrders Basis = "supplier"
	AllOrders      Basis = "overall"
)

// Orders fits the lead times of all orders, of each supplier and of each item.
func Orders(orders *purchases.Orders) *Supply {
	lines, late := orders.Lines, overtaken(orders.Lines)
	summarize := func(members []int) LeadTime {
		var l LeadTime
		days := make([]float64, len(members))
		for i, member := range members {
			if days[i] = lines[member].LeadTime(); late[member] {
				l.Overtaken++
			}
		}
		slices.Sort(days)
		summary := stats.Summarize(days)
		l.Count, l.Mean, l.SD, l.days = len(days), summary.Mean, math.Sqrt(summary.Variance()), empirical(days)
		l.Min, l.Median, l.Max = days[0], (days[(l.Count-1)/2]+days[l.Count/2])/2, days[l.Count-1]
		l.P95 = days[(95*l.Count+99)/100-1]
		return l
	}
	s := &Supply{Suppliers: []SupplierLeadTime{}, Items: []ItemLeadTime{}, Account: orders.Account, items: map[string]int{}, suppliers: map[string]int{}}
	for _, members := range groups(lines, func(purchases.Order) bool { return true }) {
		s.LeadTime = summarize(members)
	}
	for _, members := range groups(lines, func(o purchases.Order) string { return o.Supplier }) {
		if name := lines[members[0]].Supplier; name != "" {
			enter(s.suppliers, name, len(s.Suppliers))
			s.Suppliers = append(s.Suppliers, SupplierLeadTime{name, summarize(members)})
		}
	}
	for _, members := range groups(lines, func(o purchases.Order) string { return o.Item }) {
		latest := lines[slices.MaxFunc(members, func(a, b int) int { return lines[a].Ordered.Compare(lines[b].Ordered) })]
		if latest.Item == "" {
			continue
		}
		item := ItemLeadTime{latest.Item, latest.Supplier, len(members), OwnOrders, summarize(members)}
		if len(members) < FewestOrders {
			item.Basis, item.LeadTime = s.pooled(latest.Supplier)
		}
		enter(s.items, latest.Item, len(s.Items))
		s.Items = append(s.Items, item)
	}
	return s
}

func enter(positions map[string]int, name string, at int) {
	if _, taken := positions[purchases.Folded(name)]; !taken {
		positions[purchases.Folded(name)] = at
	}
	positions[name] = at
}

func find(positions map[string]int, name string) (int, bool) {
	at, ok := positions[name]
	if !ok {
		at, ok = positions[purchases.Folded(name)]
	}
	return at, ok
}

func (s *Supply) pooled(supplier string) (Basis, LeadTime) {
	if at, ok := find(s.suppliers, supplier); ok && s.Suppliers[at].Count >= FewestOrders {
		return SupplierOrders, s.Suppliers[at].LeadTime
	}
	return AllOrders, s.LeadTime
}

// For returns the lead time to use for an item, which need not be in the history. The supplier may be
// empty; that of the item's latest order then stands in.
func (s *Supply) For(item, supplier string) ItemLeadTime {
	result := ItemLeadTime{Item: item}
	if at, ok := find(s.items, item); ok {
		result = s.Items[at]
	}
	if _, known := find(s.suppliers, supplier); result.Basis == "" || result.Basis != OwnOrders && known {
		result.Supplier = supplier
		result.Basis, result.LeadTime = s.pooled(supplier)
	}
	return result
}

// Narrow leaves one item, and its supplier, in the lists. The overall lead time stays.
func (s *Supply) Narrow(item string) {
	only := s.For(item, "")
	s.Items = []ItemLeadTime{only}
	s.Suppliers = slices.DeleteFunc(s.Suppliers, func(row SupplierLeadTime) bool { return row.Supplier != only.Supplier })
	s.items, s.suppliers = map[string]int{}, map[string]int{}
	enter(s.items, item, 0)
	if len(s.Suppliers) > 0 {
		enter(s.suppliers, only.Supplier, 0)
	}
}

// Distribution returns the observed lead times, in the given periods and not rounded.
func (l LeadTime) Distribution(period calendar.Period) (random.Distribution, error) {
	if period.Days() == 0 {
		return random.Distribution{}, fault.Field("", "the orders give lead times in days, but the length of a period is unknown; set the period to day, week or month")
	}
	d := l.days
	d.Value, d.Values, d.Weights = d.Value/period.Days(), slices.Clone(d.Values), slices.Clone(d.Weights)
	for i := range d.Values {
		d.Values[i] /= period.Days()
	}
	return d, nil
}

// groups returns the positions of the orders that share each key, in the order of the file.
func groups[Key comparable](orders []purchases.Order, key func(purchases.Order) Key) (members [][]int) {
	positions := map[Key]int{}
	for i, order := range orders {
		at, ok := positions[key(order)]
		if !ok {
			at, members = len(members), append(members, nil)
			positions[key(order)] = at
		}
		members[at] = append(members[at], i)
	}
	return members
}

func overtaken(orders []purchases.Order) []bool {
	late := make([]bool, len(orders))
	for _, members := range groups(orders, func(o purchases.Order) [3]string { return [3]string{o.Item, o.Supplier, o.Location} }) {
		// From the last order back; within a day, the slowest first, so that none overtakes its own day's.
		slices.SortFunc(members, func(a, b int) int {
			return cmp.Or(orders[b].Ordered.Compare(orders[a].Ordered), orders[b].Received.Compare(orders[a].Received))
		})
		earliest := orders[members[0]].Received
		for _, member := range members {
			if late[member] = earliest.Before(orders[member].Received); !late[member] {
				earliest = orders[member].Received
			}
		}
	}
	return late
}
