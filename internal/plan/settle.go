package plan

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/experiment"
	"github.com/restock-sim/restock/internal/fit"
	"github.com/restock-sim/restock/internal/history"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/scenario"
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
	if slices.Max(it.Training) == 0 {
		r.Exceptions = append(r.Exceptions, "it has had no demand, so it orders nothing")
	} else if !d.feasible {
		r.Exceptions = append(r.Exceptions, "no setting was found to meet its service target; this is the nearest")
	} else if slices.ContainsFunc(d.replayed.Slack, func(slack float64) bool { return slack < -0.005 }) {
		r.Exceptions = append(r.Exceptions, "on its own history it falls short of its service target, which the setting is expected to meet in the long run")
	}
	if it.Current != nil {
		means, err := p.evaluate(ctx, p.replay(it, it.Training, it.runIn()), *it.Current, topLevel(it.Current.Params))
		if fault.IsInput(err) {
			r.Exceptions = append(r.Exceptions, "its current settings cannot be simulated: "+err.Error())
		} else if r.Current = new(outcome(means)); err != nil {
			return r, err
		}
	}
	if it.HeldOut != nil {
		r.Backtest, err = p.backtest(ctx, it, d)
	}
	return r, err
}

func outcome(m experiment.Means) (o result.Outcome) {
	o.Add(result.Outcome{Cost: m.Cost, Demand: m.Demand, Unmet: m.Unmet, OnHand: m.OnHand})
	return o
}

// runIn is the first periods of a replay, which only start the forecast and the pipeline.
func (it *Item) runIn() int { return min(len(it.Training)/4, 90) }

// replay returns the bench that runs through some demand once. Only a random lead time takes replications.
func (p *Planner) replay(it *Item, demand []float64, warmup int) *experiment.Bench {
	model := it.Model
	model.Demand, model.Warmup, model.Periods = inventory.Demand{Sequence: demand}, warmup, len(demand)-warmup
	// Held-out periods that happen to be whole must not make a policy round. This value is never reached.
	if !it.wholeUnits() && model.Demand.Marginal().Whole() {
		model.Demand.Sequence = append(slices.Clone(demand), 0.5)
	}
	return p.bench(it, model, min(20, 1+2000/len(demand)))
}

func (it *Item) wholeUnits() bool { return inventory.Demand{Sequence: it.Training}.Marginal().Whole() }

func (p *Planner) bench(it *Item, model inventory.Model, replications int) *experiment.Bench {
	model.Terms = p.defaults.Model.Terms
	s := p.defaults.For(model, replications)
	if it.Target != nil {
		// The item's own target takes the place of one that the scenario gives for all.
		s.Constraints = slices.DeleteFunc(slices.Clone(s.Constraints), func(c string) bool { return fillRateTarget(c) > 0 })
		s.Constraints = slices.Insert(s.Constraints, 0, fmt.Sprint("fill_rate >= ", *it.Target))
	}
	return &experiment.Bench{Host: p.host, Scenario: s}
}

func (p *Planner) evaluate(ctx context.Context, bench *experiment.Bench, policy scenario.Policy, level *float64) (experiment.Means, error) {
	stock := max(0, *cmp.Or(level, new(scenario.DefaultStock(bench.Scenario.Model.Item()))))
	means, err := bench.Evaluate(ctx, policy, experiment.Setting{Params: policy.Params, InitialStock: stock})
	if err != nil {
		return experiment.Means{}, err
	}
	return means[0], nil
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

// optimize searches a policy with fixed settings, on the history resampled as `fit` advises.
func (p *Planner) optimize(ctx context.Context, it *Item) (d decision, _ error) {
	d = decision{policy: result.Policy{Name: "order-up-to", Params: result.Named[float64]{{Name: "order_up_to"}}}, feasible: true}
	if slices.Max(it.Training) > 0 {
		model := it.Model
		model.Demand = inventory.Demand{PerPeriod: &random.Distribution{Family: random.Discrete, Values: it.Training}}
		if block := fit.Series(history.Series{Values: it.Training}, p.basis.Period).Model.Block; block > 0 {
			model.Demand = inventory.Demand{Sequence: it.Training, Block: block}
		}
		periods, warmup := scenario.DefaultLength(&model)
		model.Periods, model.Warmup = periods/20, warmup/2
		bench := p.bench(it, model, 20)
		search := &bench.Scenario.Search
		if search.Budget = cmp.Or(search.Budget, 600*max(1, len(search.Policies))); it.ReviewPeriod > 0 && p.reviews() {
			search.Bounds = maps.Clone(search.Bounds)
			search.Bounds[sdk.ReviewPeriodName] = scenario.Bound{Min: &it.ReviewPeriod, Max: &it.ReviewPeriod}
		}
		found, err := bench.Optimize(ctx)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return d, err
		}
		d.policy, d.feasible = found.Best.Policy, found.Feasible
	}
	choice := experiment.ChoiceOf(d.policy)
	if d.orderUpTo = topLevel(choice.Params); d.orderUpTo != nil {
		d.reorderLevel = new(it.below(*d.orderUpTo))
	}
	if point, ok := choice.Params["reorder_point"]; ok {
		d.reorderLevel = &point
	}
	var err error
	d.replayed, err = p.evaluate(ctx, p.replay(it, it.Training, it.runIn()), choice, d.orderUpTo)
	return d, err
}

// reviews reports whether any policy to be searched has a review period.
func (p *Planner) reviews() bool {
	return slices.ContainsFunc(chosenPolicies(p.defaults), func(choice scenario.Policy) bool {
		component, _ := p.host.Find(sdk.PolicyKind, choice.Name) // the search reports a wrong name
		return slices.Contains(sdk.ParameterNames(component.Parameters), sdk.ReviewPeriodName)
	})
}

// below returns the highest level at which a policy that keeps to a floor orders.
func (it *Item) below(floor float64) float64 {
	if it.wholeUnits() {
		return math.Ceil(floor) - 1
	}
	return floor
}

// backtest replays the held-out periods under the decision and under the formula, each from its own level.
func (p *Planner) backtest(ctx context.Context, it *Item, d decision) (*result.Backtest, error) {
	bench := p.replay(it, it.HeldOut, 0)
	// Only the cost is compared, and the formula lacks the parameters that these may name.
	bench.Scenario.Objective, bench.Scenario.Constraints = "", nil
	planned, err := p.evaluate(ctx, bench, experiment.ChoiceOf(d.policy), d.orderUpTo)
	if err != nil {
		return nil, err
	}
	mean, sd := stat.Mean(it.Training, nil), 0.0
	if len(it.Training) > 1 {
		sd = stat.StdDev(it.Training, nil)
	}
	cover := bench.Scenario.Model.Item().LeadMean + 1
	level := math.Ceil(mean*cover + distuv.UnitNormal.Quantile(p.criticalRatio(it, 1))*sd*math.Sqrt(cover) - 1e-9)
	formula := result.Policy{Name: "order-up-to", Params: result.Named[float64]{{Name: "order_up_to", Value: level}}}
	usual, err := p.evaluate(ctx, bench, experiment.ChoiceOf(formula), &level)
	return &result.Backtest{Periods: len(it.HeldOut), Items: 1, Plan: outcome(planned), Formula: outcome(usual)}, err
}

// criticalRatio is the newsvendor's chance of not running out, for orders so many periods apart.
// Without a cost for running out, the service target stands in.
func (p *Planner) criticalRatio(it *Item, cycle float64) float64 {
	costs := it.Model.Costs
	if short := it.runningOutCost() - costs.Shortage*(1-1/cycle); short > 0 {
		return min(max(short/(short+costs.Holding), 0.001), 0.9999)
	}
	return min(cmp.Or(p.target(it), 0.95), 0.9999)
}

// target returns the item's fill-rate target, or 0.
func (p *Planner) target(it *Item) (target float64) {
	if it.Target != nil {
		return *it.Target
	}
	for _, constraint := range p.defaults.Constraints {
		target = max(target, fillRateTarget(constraint))
	}
	return target
}

// fillRateTarget returns the limit of a constraint of the form `fill_rate >= 0.98`, or 0.
func fillRateTarget(constraint string) (limit float64) {
	if _, err := fmt.Sscanf(strings.ReplaceAll(constraint, " ", ""), "fill_rate>=%g\n", &limit); err != nil {
		return 0
	}
	return limit
}
