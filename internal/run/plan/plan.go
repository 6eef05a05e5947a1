// Package plan sets a policy for every item of a catalogue, and backtests the choices.
package plan

import (
	"context"
	"errors"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
)

// A Request is what to plan from.
type Request struct {
	Demand      *history.Demand
	Items       *itemlist.List // may be nil
	Supply      *fit.Supply    // may be nil
	Defaults    scenario.Defaults
	HoldingRate *float64 // a share of the price, a year, for the items that have no holding cost of their own
	Holdout     int      // the last periods, which only the backtest sees
	Workers     int      // 0 is one a core
	Progress    experiment.Progress

	items []*Item // those that are fit to plan
	unfit []error // for each series, why it is not

	listHasPrices bool
	listedCodes   map[string]string // the item list's names, by their form without leading zeros
}

// A Runner gets the work of a plan done.
type Runner interface {
	// Remember returns the pools of some items: those that learn gave for the same before, if it can.
	Remember(ctx context.Context, planner *Planner, items []*Item, learn func() ([]Pool, error)) ([]Pool, error)
	// Plan returns what the planner's Plan would.
	Plan(ctx context.Context, planner *Planner, items []*Item, advance func(int)) ([]Answer, error)
}

// Local is the Runner that does all the work in this process, and keeps nothing.
type Local struct{}

// Remember learns anew.
func (Local) Remember(_ context.Context, _ *Planner, _ []*Item, learn func() ([]Pool, error)) ([]Pool, error) {
	return learn()
}

// Plan plans the items here.
func (Local) Plan(ctx context.Context, planner *Planner, items []*Item, advance func(int)) ([]Answer, error) {
	return planner.Plan(ctx, items, advance)
}

// Prepare puts the items together. If none can be planned, it returns an input error that says what is lacking.
func (r *Request) Prepare() error {
	if r.Holdout < 0 || r.Holdout >= len(r.Demand.Labels) {
		return fault.At("--holdout", "is %d, but the history has %d periods; leave some to plan from", r.Holdout, len(r.Demand.Labels))
	}
	if r.listedCodes = map[string]string{}; r.Items != nil {
		for _, listed := range r.Items.Items {
			r.listedCodes[strings.TrimLeft(listed.Name, "0")], r.listHasPrices = listed.Name, r.listHasPrices || listed.Price != nil
		}
	}
	for _, series := range r.Demand.Items {
		it, err := r.item(series)
		if r.unfit = append(r.unfit, err); err == nil {
			r.items = append(r.items, it)
		}
	}
	if len(r.items) > 0 || len(r.unfit) == 0 {
		return nil
	}
	for i, err := range r.unfit {
		if lacks, ok := errors.AsType[lack](err); ok {
			return fault.Field("", "to plan %q and the other items, Restock also needs:\n  - %s\nA --scenario file can give these too.",
				r.Demand.Items[i].Name, strings.Join(lacks, "\n  - "))
		}
	}
	return nothingPlanned(result.Skipped{Item: r.Demand.Items[0].Name, Reason: r.unfit[0].Error()})
}

func nothingPlanned(first result.Skipped) error {
	return fault.At("no item can be planned", "for the first, %q: %s", first.Item, first.Reason)
}

// Run plans every item of a request that has passed Prepare. A bad item is skipped with its reason.
func Run(ctx context.Context, plugins *host.Host, request *Request, runner Runner) (*result.Plan, error) {
	planner, err := NewPlanner(plugins, Basis{Defaults: request.Defaults.Portable(), Period: request.Demand.Period}, request.Workers)
	if err != nil {
		return nil, err
	}
	items := request.items
	if teachers := sample(items); adapts(request.Defaults) {
		planner.basis.Pools, err = runner.Remember(ctx, planner, teachers, func() ([]Pool, error) {
			request.Progress.Begin("learning from similar items", len(teachers))
			return planner.learn(ctx, teachers, request.Progress.Advance)
		})
		if err != nil {
			return nil, err
		}
	}
	request.Progress.Begin("planning", len(items))
	answers, err := runner.Plan(ctx, planner, items, request.Progress.Advance)
	if err != nil {
		return nil, err
	}
	return request.collect(answers)
}
