package orders

import (
	"math"
	"slices"
	"sort"

	"github.com/restock-sim/restock/internal/result"
)

// limit holds the policy's order to what can make sense, where the policy cannot know that.
func (o *Order) limit() {
	for _, limit := range []struct {
		cause result.Limit
		most  func() float64
	}{
		{result.LaterOrders, o.besideLaterOrders},
		{result.DemandEnds, o.untilDemandEnds},
		{result.NoRecentSales, o.withinBestPeriod},
	} {
		if o.Wanted == 0 {
			return
		}
		if most := o.rounded(max(0, limit.most())); most < o.rounded(o.Wanted) {
			o.reason.Cut = o.rounded(o.reason.Cut + o.Wanted - most)
			o.reason.Limit = limit.cause
			o.Wanted = most
		}
	}
}

// need returns what the window lacks, without the sales that are lost before it. A policy may put up with a shortage
// to space its lots, but an order that is placed anyway covers that too.
func (o *Order) need() float64 { return o.reason.Need() - o.reason.Lost - min(0, o.reason.Safety) }

// besideLaterOrders shortens a lot by the open orders that arrive while it lasts, but not below the window's need.
func (o *Order) besideLaterOrders() float64 {
	beyondNeed := o.Wanted - o.need()
	later := 0.0
	for _, lot := range o.laterOrders() {
		if o.path.Until(lot.arrives)-o.path.Until(o.tightest.time) < beyondNeed {
			later += lot.quantity
		}
	}
	return o.Wanted - min(later, max(0, beyondNeed))
}

// laterOrders returns the open orders that come too late for the tightest moment.
func (o *Order) laterOrders() []lot {
	return o.lots[sort.Search(len(o.lots), func(i int) bool { return o.lots[i].arrives >= o.tightest.time }):]
}

const quarters = 4 // of a year

// untilDemandEnds returns the need up to the time when the forecast ends, or pauses for a quarter of a year.
func (o *Order) untilDemandEnds() float64 {
	horizon := o.path.Horizon()
	for _, m := range o.stock {
		if m.time < o.window.Next || m.time >= horizon {
			continue
		}
		if o.path.Until(min(horizon, m.time+horizon/quarters)) == o.path.Until(m.time) {
			if o.path.Until(m.time) == 0 {
				break // with no demand to come there is no lot, and the levels have said what to hold
			}
			// A safety stock is left over at the end, so it stays that of the window, and within reach of the demand.
			const furthestSDs = 3
			lacking := o.tightestUntil(m.time)
			return min(max(0, o.reason.Safety), furthestSDs*o.sd(lacking)) - lacking.balance() - o.reason.Lost
		}
	}
	return math.Inf(1)
}

// withinBestPeriod keeps an item that has not sold for two years to the sales of its best period. If its smallest order
// would take it beyond that, it is ordered only for customers who wait.
func (o *Order) withinBestPeriod() float64 {
	if !o.study.IsDormant() {
		return math.Inf(1)
	}
	left := o.reason.Free + o.reason.Below + o.reason.Arriving - o.reason.CustomerOrders - o.reason.Expiring
	most := slices.Max(o.Item.Training(0)) - left
	if o.Item.Model.Rules.Accepted(min(o.Wanted, max(0, most))) > most {
		return -left
	}
	return most
}
