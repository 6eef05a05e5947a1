// Package plan takes a catalogue through the stages of a plan, each of which is a package below this one:
//
//	settings → tables → catalogue → forecasts → options → choices → orders
//
// The package backtest replays the held-out periods through them.
package plan

import (
	"context"
	"slices"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// Means are what a plan is worked out with.
type Means struct {
	Plugins  *host.Host
	Runner   Runner
	Workers  int // 0 is one a core
	Progress experiment.Progress
	// DrawsCurve asks for the curve of service against stock, even if no target or limit needs it.
	DrawsCurve bool
	// IsLast says that nothing more will be asked of the request, and that no Inspector is wanted. The items can then
	// be let go as they are planned, which halves the memory.
	IsLast bool
}

// Run plans every item of a catalogue. A bad item is skipped with its reason. The Inspector works for as long as the
// plugins stay open.
func (r *Request) Run(ctx context.Context, with Means) (*result.PlanOutput, *Inspector, error) {
	if with.IsLast {
		r.Tables = nil
	}
	basis := options.Basis{
		Defaults: r.Defaults.Portable(), Period: r.Calendar.Period, Clock: r.Calendar.Clock, Holdout: r.Holdout,
		Overall: r.Goals.FillRate,
	}
	planner, err := NewPlanner(with.Plugins, basis, with.Workers)
	if err != nil {
		return nil, nil, err
	}
	sample := sampleOf(r.Catalogue)
	planner.Pool, err = with.Runner.Remember(ctx, planner, sample, func() (*forecasts.Pool, error) {
		with.Progress.Begin("learning from the catalogue", r.Calendar.Length)
		return forecasts.Learn(ctx, sample.Seasons, sample.Items, planner.workers, with.Progress.Advance)
	})
	if err != nil {
		return nil, nil, err
	}
	if len(r.Items) > manySamples*sampleSize {
		planner.Pool.ForgetSample()
	}
	if err := planner.chooseOffers(ctx, r.Catalogue); err != nil {
		return nil, nil, err
	}
	whole, err := r.newOverall(ctx, planner, with)
	if err != nil {
		return nil, nil, err
	}
	groups := r.Groups()
	answered, err := r.answer(ctx, planner, groups, whole, with)
	planner.KeepForecasts(nil)
	if err != nil {
		return nil, nil, err
	}
	output := &result.PlanOutput{Demand: r.Name, Command: r.Command, Scenario: r.Defaults.YAML()}
	output.Plan, err = answered.plan()
	if err != nil {
		return nil, nil, err
	}
	if whole != nil {
		r.tell(nil, whole.report(output))
	}
	r.spend(output.Plan, planner.Prices)
	isSearched := func(answer Answer) bool { return answer.Searched }
	if r.Defaults.Search.Budget > 0 && !slices.ContainsFunc(answered.answers, isSearched) {
		r.tell(nil, []string{"--budget counts the replications of a search, and no item is searched; " +
			"for a limit in money, give --spend-limit or --stock-limit"})
	}
	output.Plan.PurchaseOrders = output.Plan.Purchases(output.Plan.Items)
	output.Plan.Transfers = result.TransfersOf(output.Plan.Items)
	output.Plan.Moves = result.MovesOf(output.Plan.Items)
	output.Plan.Warnings = r.doubts
	return output, &Inspector{r.Catalogue, planner, groups, output.Plan}, nil
}

// answer plans the groups. A target or a limit may take several rounds, which are planned here and not stored.
func (r *Request) answer(
	ctx context.Context, planner *Planner, groups []catalogue.Group, whole *overall, with Means,
) (*collection, error) {
	plan := func(runner Runner) (*collection, error) {
		with.Progress.Begin("planning", itemsIn(groups))
		answers, err := runner.Plan(ctx, planner, groups, with.Progress.Advance)
		if err != nil {
			return nil, err
		}
		answered := newCollection(r.Catalogue, groups)
		answered.add(answers)
		return answered, nil
	}
	_, isLocal := with.Runner.(Local)
	if r.Goals.SetLevels() {
		answered, err := whole.settle(func() (*collection, error) { return plan(Local{}) })
		if isLocal || err != nil {
			return answered, err
		}
	}
	if isLocal && with.IsLast && r.Goals.SpendLimit == 0 {
		return r.useUp(ctx, planner, groups, with)
	}
	return plan(with.Runner)
}

// useUp plans the groups here, some at a time, and lets go of those that are done.
func (r *Request) useUp(
	ctx context.Context, planner *Planner, groups []catalogue.Group, with Means,
) (*collection, error) {
	const groupsForEachCore = 1024 // few enough to free their memory early, and enough to keep the cores busy
	with.Progress.Begin("planning", itemsIn(groups))
	answered := newCollection(r.Catalogue, groups)
	for some := range slices.Chunk(groups, groupsForEachCore*planner.workers) {
		answers, err := planner.Plan(ctx, some, with.Progress.Advance)
		if err != nil {
			return nil, err
		}
		answered.forget(answered.add(answers))
		clear(some)
	}
	return answered, nil
}
