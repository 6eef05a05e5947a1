package catalogue

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/wording"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// This file finds what a planner should look at in the files, before trusting an item's levels or a whole plan.

// flagDoubts adds the exceptions that an item's own files give rise to. It has so many periods to plan from.
func (b *builder) flagDoubts(it *Item, place, periods int, a itemlist.Attributes) {
	noun := b.Demand.Period.Noun()
	known := b.Demand.Items[place].Values[:len(it.Demand)-b.Holdout]
	if last := len(known) - 1; math.IsNaN(known[last]) && !it.IsDepot && !b.calendar.isClosed(last) {
		it.flag("its latest periods are blank, so its levels rest on older demand")
	}
	switch listed := b.listed.Of[place]; {
	case b.Items == nil || listed == nil && it.IsDepot: // the locations below it say so
	case listed == nil:
		it.flag("%s", b.unlisted(it.Name))
	case listed.Price == nil && a.Price != nil && b.listHasPrices:
		it.flag("the item list has no price for it, so it takes the %v of the demand's file", *a.Price)
	}
	lead, _ := it.Model.LeadTime.Moments()
	if took, ok := b.observedLeadTime(it.Name, a); ok && it.SuppliedBy == "" &&
		math.Abs(took-lead) > max(leadTolerance*lead, leastLeadGap) {
		it.flag("its purchase orders took %.3g %ss, but it is planned on the listed %.3g", took, noun, lead)
	}
	if lead > float64(periods) {
		it.flag("its lead time of %.3g %ss is longer than its history of %d, so its levels are a rough guess",
			lead, noun, periods)
	}
	if period, next, found := spike(known); found && !it.Conditions.Explain(period) {
		it.flag("it sold %v in %s, and never more than %v otherwise; if that will not come again, leave the cell blank",
			known[period], b.Demand.Labels[period], next)
	}
	if b.Forecast != nil && it.Forecast == nil && !it.IsDepot {
		it.flag("it is not in --forecast, so it has the built-in forecast")
	}
}

// Purchase orders contradict a listed lead time if they differ from it by a fifth, and by half a period.
const (
	leadTolerance = 0.2
	leastLeadGap  = 0.5
)

// observedLeadTime returns the mean of an item's own purchase orders, where a listed lead time overrides them.
func (b *builder) observedLeadTime(name string, a itemlist.Attributes) (periods float64, ok bool) {
	if b.Supply == nil || a.LeadTime == nil || b.Demand.Period == calendar.Unknown {
		return 0, false
	}
	orders := b.Supply.For(name, a.Supplier)
	return orders.Mean / b.Demand.Calendar().PeriodDays(), orders.Basis == fitted.OwnOrders
}

// unlisted says that the item list lacks an item, and whether a spreadsheet may have dropped its zeros.
func (b *builder) unlisted(name string) string {
	if like, ok := b.listedCodes[withoutZeros(name)]; ok && like != name {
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
	var sales int
	var largest float64
	for at, quantity := range demand {
		if quantity == 0 || math.IsNaN(quantity) {
			continue
		}
		sales++
		next = max(next, min(largest, quantity))
		if quantity > largest {
			largest = quantity
			period = at
		}
	}
	return period, next, sales >= spikeSales && largest > spikeFactor*next
}

// warnings returns what looks wrong in the tables as a whole.
func (b *builder) warnings(items []*Item) []string {
	warnings := append(b.doubts.Messages(), b.supplierWarnings()...)
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if b.Locations != nil && len(b.depots) == 0 {
		warn(`no location is supplied by another, so each buys outside; name its depot in a column "supplied by"`)
	}
	var priced, dear, listed int
	year := b.calendar.Seasons().PeriodsInYear
	for _, it := range items {
		if it.Price != nil && *it.Price > 0 && year > 0 {
			priced++
			if result.Round(it.Model.Costs.Holding*year) > *it.Price {
				dear++
			}
		}
		if it.isLeadTimeListed {
			listed++
		}
	}
	if 2*dear > priced {
		warn("for %d of %d items, holding a unit for a year costs more than its price; --holding is the cost of "+
			"one %s, and a share a year is --holding-rate 25%%", dear, priced, b.Demand.Period)
	}
	if b.Supply != nil && listed > 0 {
		warn("for %d of %d items, the listed lead time counts instead of the purchase orders; "+
			"to plan on the orders, clear those cells", listed, len(items))
	}
	isUnpriced := func(it *Item) bool { return it.Price == nil && it.NotOrdered == "" }
	if at := slices.IndexFunc(items, isUnpriced); at >= 0 && b.Goals.StockLimit+b.Goals.SpendLimit > 0 {
		warn("the limit does not count the items that have no price, such as %q", items[at].Name)
	}
	if b.OpenOrders != nil && !b.hasStock {
		warn("--open-orders is not used, because no item has a figure for its stock on hand; give --stock too")
	}
	if (b.CustomerOrders != nil || b.Demand.AheadDates != nil) && !b.hasStock {
		warn("the customers' orders are not used, because no item has a figure for its stock on hand; give --stock too")
	}
	days := b.calendar
	weekAfter := b.Demand.End.AddDate(0, 0, daysAWeek)
	if days.HasDates() && days.Until(b.Demand.End) < -1 && days.Today.After(weekAfter) {
		warn("the sales end on %s, so the forecast knows nothing of the time from then until today, %s",
			b.Demand.End.AddDate(0, 0, -1).Format(time.DateOnly), days.Today.Format(time.DateOnly))
	}
	if share := b.Demand.LastShare; share > 0 && share < 1 {
		treatment := "scaled up to a whole one"
		if share < leastShare {
			treatment = "left out"
		}
		warn("the file covers only %.0f%% of its last %s, %s, which is %s",
			100*share, b.Demand.Period.Noun(), b.Demand.Labels[len(b.Demand.Labels)-1], treatment)
	}
	return warnings
}

// notes returns what the plan takes for granted, which the user may not expect.
func (c *Catalogue) notes() (notes []string) {
	if shut := c.Calendar.shutdowns; shut != nil {
		notes = append(notes, fmt.Sprintf("nothing at all sold in %s, the last of them %s; those count as closed, so "+
			"nothing is learnt from them", wording.Counted(len(shut), c.Calendar.Period.Noun()),
			c.Calendar.Label(shut[len(shut)-1])))
	}
	costsToOrder := func(it *Item) bool { return it.Model.Costs.Order+it.Terms.OrderCost > 0 }
	if len(c.Defaults.Model.Terms) == 0 && !slices.ContainsFunc(c.Items, costsToOrder) {
		notes = append(notes, "no order cost is given, so the plan orders as often as it can; --order-cost gives one")
	}
	if slices.ContainsFunc(c.Items, func(it *Item) bool { return it.ShelfLife > 0 && !it.Model.Rules.LostSales }) {
		notes = append(notes, "customers are taken to wait, even for items with a shelf life, so orders also cover "+
			"the demand that is missed until they arrive; if customers do not wait, add --lost-sales")
	}
	return notes
}
