package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// Supply is the fit of a history of purchase orders, in which items and suppliers can be looked up.
type Supply struct {
	fitted.Supply

	// These give the positions in Items and Suppliers. Each is entered under its name, and also under the folded
	// form of that name unless another has taken it.
	items, suppliers map[string]int
	recent           map[pool]Recent
}

// Orders fits the lead times of all orders, of each supplier and of each item.
func Orders(orders *purchases.Orders) *Supply {
	lines := orders.Lines
	isOvertaken := overtaken(lines)
	s := &Supply{
		Supply: fitted.Supply{
			Suppliers: []fitted.SupplierLeadTime{}, Items: []fitted.ItemLeadTime{}, Account: orders.Account,
		},
		items:     map[string]int{},
		suppliers: map[string]int{},
		recent:    map[pool]Recent{},
	}
	for _, members := range groups(lines, func(purchases.Order) bool { return true }) {
		s.LeadTime = summarize(lines, isOvertaken, members)
		s.recent[pool{basis: fitted.AllOrders}] = recentOf(lines, members)
	}
	for _, members := range groups(lines, func(o purchases.Order) string { return o.Supplier }) {
		if name := lines[members[0]].Supplier; name != "" {
			enter(s.suppliers, name, len(s.Suppliers))
			own := summarize(lines, isOvertaken, members)
			s.recent[pool{fitted.SupplierOrders, name}] = recentOf(lines, members)
			s.Suppliers = append(s.Suppliers, fitted.SupplierLeadTime{Supplier: name, LeadTime: own})
		}
	}
	byDate := func(a, b int) int { return lines[a].Ordered.Compare(lines[b].Ordered) }
	for _, members := range groups(lines, func(o purchases.Order) string { return o.Item }) {
		latest := lines[slices.MaxFunc(members, byDate)]
		if latest.Item == "" {
			continue
		}
		own := summarize(lines, isOvertaken, members)
		item := fitted.ItemLeadTime{
			Item: latest.Item, Supplier: latest.Supplier, Orders: len(members), Basis: fitted.OwnOrders, LeadTime: own,
		}
		if len(members) < fitted.FewestOrders {
			item.Basis, item.LeadTime = s.pooled(latest.Supplier)
		} else {
			s.recent[pool{fitted.OwnOrders, latest.Item}] = recentOf(lines, members)
		}
		enter(s.items, latest.Item, len(s.Items))
		s.Items = append(s.Items, item)
	}
	return s
}

// summarize returns the lead time of the orders at some positions.
func summarize(orders []purchases.Order, isOvertaken []bool, members []int) fitted.LeadTime {
	const percentile = 95 // by the nearest rank
	count := len(members)
	days := make([]float64, count)
	overtakenCount := 0
	for i, member := range members {
		days[i] = orders[member].LeadTime()
		if isOvertaken[member] {
			overtakenCount++
		}
	}
	slices.Sort(days)
	summary := stats.Summarize(days)
	return fitted.LeadTime{
		Count:     count,
		Mean:      summary.Mean,
		SD:        math.Sqrt(summary.Variance()),
		Min:       days[0],
		Median:    (days[(count-1)/2] + days[count/2]) / 2,
		P95:       days[(percentile*count-1)/100],
		Max:       days[count-1],
		Overtaken: overtakenCount,
		Days:      empirical(days),
	}
}

// Match lets For find the items of a history under their own names, where the orders name them in another
// way: by product alone, say, and the history by store and product.
// It returns how well the two fit.
func (s *Supply) Match(items []itemkey.Key) itemkey.Fit {
	ordered := itemkey.Of(s.Items, func(item *fitted.ItemLeadTime) itemkey.Key {
		return itemkey.Key{Columns: []string{reading.ItemRole().Name}, Values: []string{item.Item}}
	})
	matching := itemkey.Join(items, ordered)
	fit := itemkey.Fit{Table: s.Account}
	for item, rows := range matching.Rows {
		if len(rows) > 0 && !items[item].Unnamed {
			s.items[items[item].Name()] = rows[0]
			fit.Joined++
		}
	}
	if len(items) > 0 && !items[0].Unnamed {
		fit.Unused = slices.DeleteFunc(matching.Unused, func(name string) bool { return name == "" })
	}
	return fit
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

// pooled returns the lead time of a supplier that has enough orders, or else that of all orders.
func (s *Supply) pooled(supplier string) (fitted.Basis, fitted.LeadTime) {
	if at, ok := find(s.suppliers, supplier); ok && s.Suppliers[at].Count >= fitted.FewestOrders {
		return fitted.SupplierOrders, s.Suppliers[at].LeadTime
	}
	return fitted.AllOrders, s.LeadTime
}

// For returns the lead time to use for an item, which need not be in the history. The supplier may be
// empty; that of the item's latest order then stands in.
func (s *Supply) For(item, supplier string) fitted.ItemLeadTime {
	result := fitted.ItemLeadTime{Item: item}
	if at, ok := find(s.items, item); ok {
		result = s.Items[at]
	}
	_, known := find(s.suppliers, supplier)
	if result.Basis == "" || result.Basis != fitted.OwnOrders && known {
		result.Supplier = supplier
		result.Basis, result.LeadTime = s.pooled(supplier)
	}
	return result
}

// Narrow leaves one item, and its supplier, in the lists. The overall lead time stays.
func (s *Supply) Narrow(item string) {
	only := s.For(item, "")
	s.Items = []fitted.ItemLeadTime{only}
	isOther := func(row fitted.SupplierLeadTime) bool { return row.Supplier != only.Supplier }
	s.Suppliers = slices.DeleteFunc(s.Suppliers, isOther)
	s.items = map[string]int{}
	s.suppliers = map[string]int{}
	enter(s.items, item, 0)
	if len(s.Suppliers) > 0 {
		enter(s.suppliers, only.Supplier, 0)
	}
}

// groups returns the positions of the orders that share each key, in the order of the file.
func groups[Key comparable](orders []purchases.Order, key func(purchases.Order) Key) (members [][]int) {
	positions := map[Key]int{}
	for i, order := range orders {
		at, ok := positions[key(order)]
		if !ok {
			at = len(members)
			members = append(members, nil)
			positions[key(order)] = at
		}
		members[at] = append(members[at], i)
	}
	return members
}

// overtaken says of each order whether a later one on the same route was received before it.
func overtaken(orders []purchases.Order) []bool {
	late := make([]bool, len(orders))
	route := func(o purchases.Order) [3]string { return [3]string{o.Item, o.Supplier, o.Location} }
	for _, members := range groups(orders, route) {
		// The orders are visited from the latest to the earliest. Within a day the slowest comes first, so that
		// orders placed on the same day do not count as overtaking each other.
		slices.SortFunc(members, func(a, b int) int {
			return cmp.Or(orders[b].Ordered.Compare(orders[a].Ordered), orders[b].Received.Compare(orders[a].Received))
		})
		earliest := orders[members[0]].Received
		for _, member := range members {
			late[member] = earliest.Before(orders[member].Received)
			if !late[member] {
				earliest = orders[member].Received
			}
		}
	}
	return late
}
