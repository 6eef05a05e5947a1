package orders

import (
	"fmt"
	"math"
	"time"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
)

// Describe puts the order, and what a planner should know of it, in the item's result.
func (o *Order) Describe(planned *result.PlannedItem) {
	stock := o.Item.Stock
	today := &result.Today{
		OnHand: stock.OnHand, Backlog: stock.Backlog, Reserved: stock.Reserved, OrderNow: o.Quantity,
		AtRisk: result.Round(o.atRisk()), Dormant: o.study.IsDormant(),
	}
	planned.Today = today
	for _, order := range stock.Orders {
		today.OnOrder += order.Quantity
	}
	if o.Item.IsPassedOn {
		return // its stock counts as that of other items
	}
	if o.Item.NotOrdered == "" {
		today.Reason = new(o.reason)
		today.Reason.Rounding = o.rounded(o.Quantity + o.Cut - o.TopUp - o.Wanted)
		today.Reason.TopUp = o.rounded(o.TopUp)
		if o.Cut > 0 {
			today.Reason.Cut = o.rounded(o.reason.Cut + o.Cut)
			today.Reason.Limit = o.Limit
		}
		if o.Limit == result.DepotIsShort || o.Limit == result.DepotIsUnknown {
			today.Short = o.rounded(o.Cut)
		}
	}
	o.date(today)
	today.Ahead = o.ahead()
	today.Surplus = o.beyondNeed(today.Free())
	if price := o.Item.Price; price != nil {
		today.SurplusValue = new(*price * today.Surplus)
		if o.Item.Depot == "" { // a transfer is no spending
			today.OrderValue = new(o.Item.PriceOf(o.Quantity) * o.Quantity)
		}
	}
	planned.Exceptions = append(planned.Exceptions, o.exceptions(today)...)
}

const (
	mostPeriodsAhead = 31 // a month of days
	hundredths       = 100
)

// ahead returns the forecast of the periods that the order covers and of one more, and of a fortnight at least.
// The next plan sets it against the sales.
func (o *Order) ahead() (demands []float64) {
	const fortnightsAYear = 26
	periods := max(int(o.window.Next)+1, int(math.Round(o.study.Year()/fortnightsAYear)))
	for _, demand := range o.path.Periods[:min(len(o.path.Periods), mostPeriodsAhead, periods)] {
		demands = append(demands, math.Round(demand*hundredths)/hundredths)
	}
	return demands
}

// slack returns the shortage that does not count. An item in whole units is not short until more than half of one is
// expected to be missing.
func (o *Order) slack() float64 {
	if o.WholeUnits {
		return 0.5
	}
	return result.RoundingError * (1 + o.covered())
}

// date finds when the order arrives, when the item runs out without it, and whether an open order could take its place.
func (o *Order) date(today *result.Today) {
	clock := o.study.Clock
	day := func(at float64) string {
		if !clock.HasDates() {
			return ""
		}
		return clock.Date(at).Format(time.DateOnly)
	}
	isOrdered := o.Item.NotOrdered == ""
	if isOrdered {
		today.ArrivesOn = day(o.window.Arrival)
	}
	if isOrdered && !o.CanBePlaced() {
		today.NextOrderOn = clock.FirstOrder(o.Item.Schedule).Format(time.DateOnly)
	}
	if lasts, found := o.stock.runsOut(o.slack()); found {
		// It is rounded down, so that it stays in its period.
		today.RunsOutIn = new(math.Floor(lasts*hundredths+result.RoundingError) / hundredths)
		today.RunsOutOn = day(lasts)
		today.RunsOutPeriod = int(lasts + o.path.Elapsed + result.RoundingError)
		today.TooLate = isOrdered && lasts < o.window.Arrival-result.RoundingError
		if isOrdered && clock.HasDates() {
			needed := clock.Date(lasts - o.Item.Model.Rules.OrderDelay)
			today.OrderBy = clock.OrderBy(o.Item.Lead, o.Item.Schedule, needed).Format(time.DateOnly)
		}
	}
	hurried := 0.0
	for _, lot := range o.laterOrders() {
		hurried += lot.quantity
		if o.Quantity > 0 && hurried >= o.need() {
			today.Hurry = &result.Hurry{Quantity: result.Round(hurried), Due: day(lot.arrives)}
			break
		}
	}
}

// atRisk returns the demand that is expected to go unserved within the window without today's order.
func (o *Order) atRisk() float64 {
	m := o.tightest
	var stock forecast.Projection
	stock.Reset(inventory.Rules{LostSales: true}, max(0, -m.balance()-m.forecast))
	stock.Receive(max(0, m.balance()+m.forecast), math.Inf(1))
	stock.Sell(m.forecast, math.Pow(o.sd(m), 2))
	return stock.Lost
}

// beyondNeed returns the part of a quantity that is far beyond need: all that is above the customers' orders, the
// item's own upper level and its smallest order, if half a year's demand would not use that up.
func (o *Order) beyondNeed(quantity float64) float64 {
	rules := o.Item.Model.Rules
	surplus := quantity - o.decision.StartingStock() - max(0, o.beneath.Held()-o.beneath.Stock)
	for _, order := range firmOrders(o.Item, o.beneath) {
		surplus -= order.Quantity
	}
	if surplus-max(rules.MinOrder, rules.PackSize) <= o.path.Until(math.Ceil(float64(len(o.path.Periods))/2)) {
		return 0
	}
	return result.Round(surplus)
}

func (o *Order) exceptions(today *result.Today) (exceptions []string) {
	flag := func(format string, args ...any) { exceptions = append(exceptions, fmt.Sprintf(format, args...)) }
	var expired, wasted float64
	for _, lot := range o.lots {
		switch {
		case lot.expires == 0:
			expired += lot.wasted
		case today.RunsOutIn == nil || lot.arrives <= *today.RunsOutIn:
			wasted += lot.wasted
		}
	}
	if expired > 0 {
		flag("%v of its stock has passed its expiry date, and does not count", result.Round(expired))
	}
	if wasted > o.slack() {
		flag("about %s units of its stock and open orders will not sell before they expire", roughly(wasted))
	}
	if excess := min(today.OnOrder, o.beyondNeed(today.Free()+today.OnOrder)); excess > 0 {
		flag("%s of the %v on order is far beyond need; consider cancelling it, or putting it off",
			roughly(excess), result.Round(today.OnOrder))
	}
	if sold, isKnown := o.study.LastYear(); isKnown && o.Quantity > sold {
		flag("its order of %v is more than the %v that it sold in the last year", o.Quantity, result.Round(sold))
	}
	if faster := o.fasterSupplier(); today.TooLate && faster != "" {
		flag("%s", faster)
	}
	return exceptions
}

// fasterSupplier says what the quickest of the item's other suppliers could do about its running out, if anything.
func (o *Order) fasterSupplier() string {
	clock := o.study.Clock
	fastest, soonest := "", o.window.Arrival
	for _, other := range o.Item.Alternatives {
		if arrival, _ := clock.Window(other.Lead, o.Item.Review, other.Schedule); arrival < soonest {
			fastest, soonest = other.Supplier, arrival
		}
	}
	if fastest == "" {
		return ""
	}
	lacking := -o.stock.at(o.window.Arrival).balance()
	effect := "shorten"
	if lasts, _ := o.stock.runsOut(o.slack()); soonest <= lasts+result.RoundingError {
		effect = "avert"
	}
	when := ""
	if clock.HasDates() {
		when = ", which would come on " + clock.Date(soonest).Format(time.DateOnly) + ","
	}
	return fmt.Sprintf("about %s from %s%s would %s its stockout", roughly(max(1, lacking)), fastest, when, effect)
}

// roughly writes a quantity in whole units, unless it is so small that its first digits matter.
func roughly(quantity float64) string {
	const fewUnits = 10
	if quantity < fewUnits {
		return fmt.Sprintf("%.2g", quantity)
	}
	return fmt.Sprintf("%.0f", quantity)
}
