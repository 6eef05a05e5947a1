// Package orders is the stage of a plan that looks at an item's real stock. One projection of that stock by date gives
// today's order, its reason, the day on which the item runs out, and the chart.
//
// Today's order covers each day from its own arrival to that of the next. A policy knows no dates, so it is shown the
// position that leaves it as far from its level as the stock is from its safety stock on the tightest of those days.
package orders

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// An Order is the work on one item's order of today.
type Order struct {
	choices.Line
	study    *options.Study
	decision *options.Decision
	window   options.Window
	path     options.Path
	beneath  choices.Beneath

	lots     []lot
	stock    projection // without today's order
	tightest moment     // within the window
	reason   result.Reason
}

// Propose asks the policy for its order from today's real state. The choices across items then set its quantity.
func Propose(ctx context.Context, study *options.Study, d *options.Decision, beneath choices.Beneath) (*Order, error) {
	o := &Order{
		Line:  choices.Line{Item: study.Item, WholeUnits: d.Forecast.WholeUnits},
		study: study, decision: d, window: study.Window(study.Item), path: study.Path(d), beneath: beneath,
	}
	o.lots = lotsOf(o.Item, o.window)
	chance := study.Window(study.Given).Next // of the next order that could be placed, however soon it will be
	o.stock = project(o.Item, o.path, o.lots, beneath, o.window.Arrival, o.window.Next, chance)
	o.tightest = o.tightestUntil(o.window.Next)
	if o.Item.NotOrdered != "" {
		return o, nil
	}
	state := o.state()
	asked, err := d.Order(ctx, state)
	if err != nil {
		return nil, err
	}
	o.Wanted = asked
	o.explain(state.Position())
	o.limit()
	o.Accept()
	if o.Item.Terms != (result.Terms{}) || o.Item.Depot != "" {
		o.offerForChoice(chance)
	}
	if !o.CanBePlaced() {
		o.CutTo(0, result.NoOrderDay)
	}
	return o, nil
}

// CanBePlaced reports whether the item can be ordered today.
func (o *Order) CanBePlaced() bool {
	return o.Item.NotOrdered == "" && o.study.Clock.FirstOrder(o.Item.Schedule).Equal(o.study.Clock.Today)
}

// offerForChoice gives the line what a choice across items needs to know, where the next order could arrive at a time.
func (o *Order) offerForChoice(chance float64) {
	o.Usual = o.study.Costing(len(o.Item.Demand))
	o.Usual.LeadMean, o.Usual.Review = o.decision.Covers.Arrival, o.decision.Covers.Next-o.decision.Covers.Arrival
	o.Costing = o.Usual
	o.Costing.LeadMean, o.Costing.Review = o.window.Arrival, chance-o.window.Arrival
	o.Floor, o.UpTo = o.floor(), max(o.floor(), o.decision.StartingStock())

	beforeArrival := o.lostBeforeArrival() - o.beneath.Safety
	untilChance := o.tightestUntil(chance).balance()
	o.Position = untilChance + beforeArrival + o.Costing.Forecast.Mean(chance)
	o.reason.Later = o.rounded(max(0, untilChance-o.tightest.balance()))
	sellable := o.stock.at(o.window.Arrival + o.study.LongestStock())
	o.Most = min(-sellable.balance()-beforeArrival, o.untilDemandEnds(), o.withinBestPeriod())
}

// floor returns the level that the policy stays at or above. One without levels is taken to hold no safety stock.
func (o *Order) floor() float64 {
	if levels := o.decision.Levels; levels != nil {
		return forecast.Floor(levels.ReorderLevel, o.WholeUnits)
	}
	return o.covered()
}

// covered returns the demand that the policy's levels allow for.
func (o *Order) covered() float64 {
	return o.decision.Forecast.Mean(o.decision.Covers.Next * float64(o.study.Steps))
}

// sd returns the error of the forecast up to a moment. The customers' own orders have none.
func (o *Order) sd(m moment) float64 {
	stretch := *o.decision.Forecast
	stretch.Demand = []float64{o.path.Until(m.time)}
	return stretch.SD(1)
}

// safety returns the policy's safety stock, scaled to the error of the forecast up to a moment.
func (o *Order) safety(m moment) float64 {
	safety := o.floor() - o.covered()
	if usual := o.decision.Forecast.SD(o.decision.Covers.Next * float64(o.study.Steps)); usual > 0 {
		safety *= o.sd(m) / usual
	}
	return safety + o.beneath.Safety
}

// shortfall returns how far the stock is below its safety stock at a moment.
func (o *Order) shortfall(m moment) float64 { return o.safety(m) - m.balance() }

// tightestUntil returns the moment with the greatest shortfall, from the arrival of today's order up to a time.
func (o *Order) tightestUntil(end float64) moment {
	tightest := o.stock.at(end)
	greatest := o.shortfall(tightest)
	for i := 0; i+1 < len(o.stock) && o.stock[i].time < end; i++ {
		m := o.stock[i]
		if m.time > o.window.Arrival && o.stock[i+1].received > m.received && o.shortfall(m) > greatest {
			tightest = m // only a delivery ends a fall of the stock
			greatest = o.shortfall(m)
		}
	}
	return tightest
}

// state returns what the policy is shown: the goods that are there within the window, without what expires in it.
func (o *Order) state() *inventory.State {
	steps := float64(o.study.Steps)
	beforeArrival := o.stock.at(o.window.Arrival)
	beyondForecast := max(0, beforeArrival.forecast+beforeArrival.firm-o.path.Until(o.window.Arrival))
	snapshot := inventory.Snapshot{
		NetStock: -o.Item.Stock.Backlog - o.Item.Stock.Reserved - beyondForecast, Forecast: o.decision.Forecast,
	}
	snapshot.NetStock += o.beneath.Stock - o.beneath.Held()
	for _, lot := range o.lots {
		if lot.expires < o.window.Next {
			lot.quantity -= lot.wasted
		}
		switch {
		case lot.quantity <= 0 || lot.arrives >= o.window.Next:
		case lot.arrives > 0:
			age := max(0, o.decision.Covers.Arrival-lot.arrives) * steps
			snapshot.OpenOrders = append(snapshot.OpenOrders, inventory.OpenOrder{Quantity: lot.quantity, Age: age})
		default:
			snapshot.NetStock += lot.quantity
			age := max(0, math.Round((o.Item.ShelfLife-lot.expires)*steps))
			if o.Item.ShelfLife > 0 {
				snapshot.StockByAge = append(snapshot.StockByAge,
					inventory.Batch{Quantity: lot.quantity, Age: int(age)})
			}
		}
	}
	snapshot.StockByAge = newest(snapshot.StockByAge, snapshot.NetStock)
	snapshot.Position = new(o.rounded(o.floor() - o.shortfall(o.tightest) + o.lostBelow()))
	switch o.Item.Model.Rules.DecideOn {
	case inventory.OnNetStock:
		snapshot.Level = &snapshot.NetStock
	case inventory.OnStockOnHand:
		snapshot.Level = new(max(0, snapshot.NetStock))
	}
	return snapshot.State()
}

// newest returns the last of some batches that hold a quantity. The others are spoken for.
func newest(batches []inventory.Batch, quantity float64) []inventory.Batch {
	for i := len(batches) - 1; i >= 0; i-- {
		batches[i].Quantity = min(batches[i].Quantity, max(0, quantity))
		quantity -= batches[i].Quantity
	}
	return slices.DeleteFunc(batches, func(batch inventory.Batch) bool { return batch.Quantity == 0 })
}

// rounded returns a quantity in the item's units, and without the residue of arithmetic.
func (o *Order) rounded(quantity float64) float64 {
	const decimals = 1e6
	if o.WholeUnits {
		return math.Round(quantity) + 0 // which turns -0 into 0
	}
	return math.Round(quantity*decimals)/decimals + 0
}

// explain records the figures of the tightest moment, and what the policy has made of them.
func (o *Order) explain(position float64) {
	r := result.Reason{
		Until:          result.Round(o.tightest.time),
		CustomerOrders: o.rounded(o.tightest.firm),
		Forecast:       o.rounded(o.tightest.forecast + o.beneath.Onward),
		SD:             result.Round(o.sd(o.tightest)),
		Expiring:       o.rounded(o.tightest.wasted),
		Free:           o.rounded(o.Item.Stock.Free()),
		Below:          o.rounded(o.beneath.Stock),
		Arriving:       o.rounded(o.tightest.received),
	}
	r.Safety = o.rounded(o.floor() - position + o.lostBelow() - r.Need())
	r.Lost = min(o.lostBelow(), max(0, r.Need()))
	if clock := o.study.Clock; clock.HasDates() {
		r.UntilDate = clock.Date(o.tightest.time).Format(time.DateOnly)
	}
	levels := o.decision.Levels
	if levels != nil && o.Item.Model.Rules.LostSales && r.Need() > 0 && o.stock.at(o.window.Arrival).lost > 0 {
		r.Lost = o.rounded(min(max(0, levels.OrderUpTo-position-o.Wanted), r.Need()))
	}
	r.Policy = o.rounded(o.Wanted - max(0, r.Need()-r.Lost))
	o.reason = r
}
