// Package backtest replays a plan's held-out periods, as a planner would have gone through them by planning again in
// each, and sets the outcome against those of the usual methods.
package backtest

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A random lead time takes replications: about so many periods in all, in so many at most.
const (
	backtestPeriods      = 2000
	backtestReplications = 20
)

// An Entrant is an item as it was planned at the start of the held-out periods. A backtest adds to its results.
type Entrant struct {
	*options.Study
	Decision  *options.Decision
	Planned   *result.PlannedItem
	Opponents *[]Opponent

	// A location in a chain has its Place there, and a study of it by itself. A depot with customers has a Shelf.
	Place, Shelf *choices.Place
	Alone        *options.Study
}

// Replay takes an item through its held-out periods under the decision, its opponents and the current settings, each
// from its own level. The policy is shown each period's forecast as a new plan would have made it then.
func Replay(ctx context.Context, e *Entrant) (err error) {
	s := e.Study
	heldOut, marked := e.heldOut()
	if len(marked) == len(heldOut) {
		return nil
	}
	model := e.heldOutModel(s.Steps)
	replications := min(backtestReplications, 1+backtestPeriods/len(heldOut))
	replay := options.WithoutGoals(s.Runner(model, replications))
	replay.Known = &e.Decision.Future.Scenario.Model // not even the held-out mean may reach a policy

	*e.Opponents, err = replayOpponents(ctx, e, replay)
	if err != nil {
		return err
	}
	var current experiment.Means
	if e.Planned.Current != nil {
		current, err = s.EvaluateCurrent(ctx, replay)
		if err != nil {
			return err
		}
	}
	d, shown := s.Replanned(e.Decision, len(heldOut))
	replay.Scenario.Model.Forecasts = shown
	planned, err := d.Evaluate(ctx, replay)
	if err == nil {
		e.record(s.Steps.Outcome(planned), s.Steps.Outcome(current))
	}
	return err
}

// record gives an item its backtest, once its opponents have been replayed.
func (e *Entrant) record(planned, current result.Outcome) {
	opponents := *e.Opponents
	_, marked := e.heldOut()
	backtest := &result.Backtest{
		Periods: e.Holdout, Items: 1, Uncosted: len(marked), Plan: planned, Formula: opponents[0].Outcome,
	}
	if opponents[1].Name == withLotsName {
		backtest.WithLots = new(opponents[1].Outcome)
	}
	if planned.FillRate < e.Target(e.Given) {
		backtest.BelowTarget = 1
	}
	if e.Planned.Current != nil {
		backtest.Current = &result.Versus{Items: 1, Plan: planned, Current: current}
	}
	e.Planned.Backtest = backtest
}

// heldOut returns an item's last sales, and the places of those whose demand is not known: the blanks, which count as
// 0, and the stockouts. The stock goes through these periods too, but they are not costed.
func (e *Entrant) heldOut() (sales []float64, marked []int) {
	item := e.Item.Selling()
	if item == nil {
		return make([]float64, e.Holdout), nil
	}
	first := len(item.Demand) - e.Holdout
	sales = slices.Clone(item.Demand[first:])
	for _, stockout := range item.Conditions.Stockouts {
		if at := stockout.Period - first; at >= 0 && !math.IsNaN(sales[at]) {
			marked = append(marked, at)
		}
	}
	for at, quantity := range sales {
		if math.IsNaN(quantity) {
			sales[at] = 0
			marked = append(marked, at)
		}
	}
	slices.Sort(marked)
	return sales, marked
}

// heldOutModel returns an item's model of the held-out periods, in some steps.
func (e *Entrant) heldOutModel(steps options.Steps) inventory.Model {
	sales, marked := e.heldOut()
	model := e.GivenModel(steps)
	model.Demand = inventory.Demand{Sequence: steps.Demand(sales)}
	model.Periods = len(model.Demand.Sequence)
	for _, period := range marked[:len(marked)%len(sales)] { // a run needs a period that counts
		for step := range int(steps) {
			model.Uncounted = append(model.Uncounted, period*int(steps)+step)
		}
	}
	return model
}
