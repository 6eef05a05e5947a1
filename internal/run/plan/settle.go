package plan

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A decision is an item's policy as it stands today, and what it did on the item's history.
type decision struct {
	policy                  result.Policy
	reorderLevel, orderUpTo *float64
	replayed                experiment.Means
	feasible                bool
}

// planItem is the whole work on one item.
func (p *Planner) planItem(ctx context.Context, it *Item) (result.PlannedItem, error) {
	decide := p.optimize
	if adapts(p.defaults) {
		decide = p.tune
	}
	d, err := decide(ctx, it)
	if err != nil {
		return result.PlannedItem{}, err
	}
	r := result.PlannedItem{
		Item: it.Name, Policy: d.policy, ReorderLevel: d.reorderLevel, OrderUpTo: d.orderUpTo, Expected: outcome(d.replayed), Exceptions: it.Exceptions,
	}
	if it.Price != nil {
		r.StockValue = new(*it.Price * r.Expected.OnHand)
	}
	if it.Current != nil {
		means, err := p.evaluate(ctx, p.replay(it, it.Training, it.runIn()), *it.Current, topLevel(it.Current.Params))
		if fault.IsInput(err) {
			r.Exceptions = append(r.Exceptions, "its current settings cannot be simulated: "+err.Error())
		} else if r.Current = new(outcome(means)); err != nil {
			return r, err
		}
	}
	r.Exceptions = slices.Concat(r.Exceptions, p.verdicts(it, d, r))
	if it.HeldOut != nil {
		r.Backtest, err = p.backtest(ctx, it, d, r.Current != nil)
	}
	return r, err
}

func outcome(m experiment.Means) (o result.Outcome) {
	o.Add(result.Outcome{Cost: m.Cost, Demand: m.Demand, Unmet: m.Unmet, OnHand: m.OnHand})
	return o
}

// topLevel returns the level that a policy with the usual names restores, or nil.
func topLevel(params sdk.Params) *float64 {
	if level, ok := params["order_up_to"]; ok {
		return &level
	}
	if point, ok := params["reorder_point"]; ok {
		return new(point + params["order_quantity"])
	}
	return nil
}

// below returns the highest level at which a policy that keeps to a floor orders.
func (it *Item) below(floor float64) float64 {
	if it.wholeUnits() {
		return math.Ceil(floor) - 1
	}
	return floor
}
