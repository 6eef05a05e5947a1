package fit

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// A Recent is the lead time to expect of an item's next order.
type Recent struct {
	Days random.Distribution
	// If the lead time has changed, Since is the first receipt of the orders that count, and Before the mean until
	// then.
	Since  time.Time
	Before float64
	// FormerSupplier is that of the item's latest order, if it is now bought from another.
	FormerSupplier string
}

// Recent returns the lead time of the orders that For would take, with the recent ones counting for more.
func (s *Supply) Recent(item, supplier string) Recent {
	found := s.For(item, supplier)
	at, isKnown := find(s.suppliers, supplier)
	hasSwitched := isKnown && found.Supplier != "" && purchases.Folded(found.Supplier) != purchases.Folded(supplier)
	if found.Basis == fitted.OwnOrders && hasSwitched && s.Suppliers[at].Count >= fitted.FewestOrders {
		recent := s.recent[pool{fitted.SupplierOrders, s.Suppliers[at].Supplier}]
		recent.FormerSupplier = found.Supplier
		return recent
	}
	name := ""
	switch found.Basis {
	case fitted.OwnOrders:
		name = found.Item
	case fitted.SupplierOrders:
		at, _ = find(s.suppliers, found.Supplier)
		name = s.Suppliers[at].Supplier
	}
	return s.recent[pool{found.Basis, name}]
}

// A pool is the orders of one item, of one supplier, or all.
type pool struct {
	basis fitted.Basis
	name  string
}

// halfLife is the days in which an order loses half its weight.
const halfLife = 365

// recentOf weighs some orders by the time since their receipt, and leaves out those before a clear change. It goes by
// receipts because the latest orders that have been placed and received are only the quick ones.
func recentOf(all []purchases.Order, members []int) (recent Recent) {
	orders := make([]purchases.Order, len(members))
	for i, member := range members {
		orders[i] = all[member]
	}
	slices.SortStableFunc(orders, func(a, b purchases.Order) int {
		return cmp.Or(a.Received.Compare(b.Received), a.Ordered.Compare(b.Ordered))
	})
	for first, before := changeIn(orders); first > 0; first, before = changeIn(orders) {
		orders = orders[first:]
		recent.Since = orders[0].Received
		recent.Before = before
	}
	weights := map[float64]float64{}
	for _, order := range orders {
		age := orders[len(orders)-1].Received.Sub(order.Received).Hours() / calendar.HoursADay
		weights[order.LeadTime()] += math.Exp2(-age / halfLife)
	}
	recent.Days = empirical(slices.Collect(maps.Keys(weights)))
	for i, days := range recent.Days.Values {
		recent.Days.Weights[i] = weights[days]
	}
	return recent
}

// A lead time has changed if its last deliveries differ from those before by a fifth, and by so many standard errors
// that the best of all the places to cut is seldom chance.
const (
	fewestSince  = 3
	fewestBefore = 5
	leastChange  = 0.2
	clearChange  = 4.5
)

// changeIn returns the place of the first order after the clearest change, and the mean days before it, or 0 for no
// change. It compares logarithms, which one very late order moves less. The lines of one delivery count once.
func changeIn(orders []purchases.Order) (first int, before float64) {
	var places []int
	var days []float64
	sums, squares := []float64{0}, []float64{0}
	for i, order := range orders {
		if i > 0 && order.Received.Equal(orders[i-1].Received) && order.Ordered.Equal(orders[i-1].Ordered) {
			continue
		}
		logarithm := math.Log1p(order.LeadTime())
		sums = append(sums, sums[len(places)]+logarithm)
		squares = append(squares, squares[len(places)]+logarithm*logarithm)
		places = append(places, i)
		days = append(days, order.LeadTime())
	}
	const leastVariance = 1e-4 // lead times are known only to the day
	count := len(places)
	cut, clearest := 0, clearChange
	for at := fewestBefore; at <= count-fewestSince; at++ {
		early, late := float64(at), float64(count-at)
		earlyMean, lateMean := sums[at]/early, (sums[count]-sums[at])/late
		variance := (squares[count] - early*earlyMean*earlyMean - late*lateMean*lateMean) / (early + late - 2)
		change := math.Abs(lateMean - earlyMean)
		errors := change / math.Sqrt(max(variance, leastVariance)*(1/early+1/late))
		if change > math.Log1p(leastChange) && errors > clearest {
			cut, clearest = at, errors
		}
	}
	if cut == 0 {
		return 0, 0
	}
	return places[cut], stat.Mean(days[:cut], nil)
}
