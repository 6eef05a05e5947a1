package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// This file finds what a planner should look at in the files, before trusting an item's levels or a whole plan.

// doubts returns the exceptions that an item's own files give rise to.
func (r *Request) doubts(it *Item, a itemlist.Attributes) (doubts []string) {
	doubt := func(format string, args ...any) { doubts = append(doubts, fmt.Sprintf(format, args...)) }
	noun := r.Demand.Period.Noun()
	known := r.Demand.Items[it.place].Values[:len(it.Demand)-r.Holdout]
	if math.IsNaN(known[len(known)-1]) {
		doubt("its latest periods are blank, so its levels rest on older demand")
	}
	switch listed := r.tables.listed.Of[it.place]; {
	case r.Items == nil:
	case listed == nil:
		doubt("%s", r.unlisted(it.Name))
	case listed.Price == nil && a.Price != nil && r.tables.listHasPrices:
		doubt("the item list has no price for it, so it takes the %v of the demand's file", *a.Price)
	}
	lead, _ := it.Model.LeadTime.Moments()
	if took, ok := r.observedLeadTime(it.Name, a); ok && math.Abs(took-lead) > max(leadTolerance*lead, leastLeadGap) {
		doubt("its purchase orders took %.3g %ss, but it is planned on the listed %.3g", took, noun, lead)
	}
	if periods := len(it.training(r.Holdout)); lead > float64(periods) {
		doubt("its lead time of %.3g %ss is longer than its history of %d, so its levels are a rough guess",
			lead, noun, periods)
	}
	if period, next, found := spike(known); found {
		doubt("it sold %v in %s, and never more than %v otherwise; if that will not come again, leave the cell blank",
			known[period], r.Demand.Labels[period], next)
	}
	if r.Forecast != nil && it.Forecast == nil {
		doubt("it is not in --forecast, so it has the built-in forecast")
	}
	return doubts
}

// Purchase orders contradict a listed lead time if they differ from it by a fifth, and by half a period.
const (
	leadTolerance = 0.2
	leastLeadGap  = 0.5
)

// observedLeadTime returns the mean of an item's own purchase orders, where a listed lead time overrides them.
func (r *Request) observedLeadTime(name string, a itemlist.Attributes) (periods float64, ok bool) {
	if r.Supply == nil || a.LeadTime == nil || r.Demand.Period == calendar.Unknown {
		return 0, false
	}
	orders := r.Supply.For(name, a.Supplier)
	return orders.Mean / r.Demand.Calendar().PeriodDays(), orders.Basis == fitted.OwnOrders
}

// unlisted says that the item list lacks an item, and whether a spreadsheet may have dropped its zeros.
func (r *Request) unlisted(name string) string {
	if like, ok := r.tables.listedCodes[withoutZeros(name)]; ok && like != name {
		return fmt.Sprintf("it is not in the item list, which has %q; make the codes the same", like)
	}
	return "it is not in the item list"
}

// A spike is five times any other period, among sales enough to show what is usual.
const (
	spikeFactor = 5
	spikeSales  = 8
)

// spike returns the period of one huge demand, if there is one, and the next largest demand.
func spike(demand Values) (period int, next float64, found bool) {
	sales := slices.DeleteFunc(demand.observed(), func(quantity float64) bool { return quantity == 0 })
	if len(sales) < spikeSales {
		return 0, 0, false
	}
	slices.Sort(sales)
	largest := sales[len(sales)-1]
	next = sales[len(sales)-2]
	return slices.Index(demand, largest), next, largest > spikeFactor*next
}

// Warnings returns what looks wrong in a prepared request as a whole.
func (r *Request) Warnings() []string {
	warnings := r.joinWarnings()
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	var priced, dear, listed int
	year := r.seasons().PeriodsInYear
	for _, it := range r.items {
		if it.Price != nil && *it.Price > 0 && year > 0 {
			priced++
			if sixDigits(it.Model.Costs.Holding*year) > *it.Price {
				dear++
			}
		}
		if r.attributes(it.place).LeadTime != nil {
			listed++
		}
	}
	if 2*dear > priced {
		warn("for %d of %d items, holding a unit for a year costs more than its price; --holding is the cost of "+
			"one %s, and a share a year is --holding-rate 25%%", dear, priced, r.Demand.Period)
	}
	if r.Supply != nil && listed > 0 {
		warn("for %d of %d items, the listed lead time counts instead of the purchase orders; "+
			"to plan on the orders, clear those cells", listed, len(r.items))
	}
	if r.OpenOrders != nil && !r.tables.hasStock {
		warn("--open-orders is not used, because no item has a figure for its stock on hand; give --stock too")
	}
	if share := r.Demand.LastShare; share > 0 && share < 1 {
		treatment := "scaled up to a whole one"
		if share < leastShare {
			treatment = "left out"
		}
		warn("the file covers only %.0f%% of its last %s, %s, which is %s",
			100*share, r.Demand.Period.Noun(), r.Demand.Labels[len(r.Demand.Labels)-1], treatment)
	}
	return warnings
}

// OrdersAreFree reports whether nothing in a prepared request speaks for ordering in lots.
func (r *Request) OrdersAreFree() bool {
	costsToOrder := func(it *Item) bool { return it.Model.Costs.Order > 0 }
	return len(r.Defaults.Model.Terms) == 0 && !slices.ContainsFunc(r.items, costsToOrder)
}
