// Package plan sets a policy for every item of a catalogue, backtests the choices, and says what to order today.
//
// Data flows one way: tables → items → a pool of what the items share → each item's forecast → its policy, tuned on
// demand drawn from that forecast → levels → today's order.
package plan

import (
	"context"
	"errors"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/forecaster"
	"github.com/restock-sim/restock/internal/run/host"
)

// A Request is what to plan from. All its tables but the demand may be nil.
type Request struct {
	Demand     *history.Demand
	Items      *itemlist.List
	Supply     *fit.Supply
	Stock      *itemlist.List
	OpenOrders *purchases.OpenOrders
	Forecast   *history.UserForecast

	Defaults    scenario.Defaults
	HoldingRate *float64 // a share of the price, a year, for the items that have no holding cost of their own
	Holdout     int      // the last periods, which only the backtest sees
	Workers     int      // 0 is one a core
	Progress    experiment.Progress

	tables tables
	items  []*Item // those that are fit to plan
	unfit  []error // for each series, why it is not
}

// A Runner gets the work of a plan done.
type Runner interface {
	// Remember returns the pool of a sample: the one that learn gave for the same before, if it can.
	Remember(ctx context.Context, planner *Planner, sample Sample, learn Learn) (*forecaster.Pool, error)
	// Plan returns what the planner's Plan would.
	Plan(ctx context.Context, planner *Planner, items []*Item, advance func(int)) ([]Answer, error)
}

// Learn works out a pool.
type Learn func() (*forecaster.Pool, error)

// Local is the Runner that does all the work in this process, and keeps nothing.
type Local struct{}

// Remember learns anew.
func (Local) Remember(_ context.Context, _ *Planner, _ Sample, learn Learn) (*forecaster.Pool, error) {
	return learn()
}

// Plan plans the items here.
func (Local) Plan(ctx context.Context, planner *Planner, items []*Item, advance func(int)) ([]Answer, error) {
	return planner.Plan(ctx, items, advance)
}

// Prepare puts the items together. If none can be planned, it returns an input error that says what is lacking.
func (r *Request) Prepare() error {
	if r.Holdout < 0 || r.Holdout >= len(r.Demand.Labels) {
		return fault.At("--holdout", "is %d, but the history has %d periods; leave some to plan from",
			r.Holdout, len(r.Demand.Labels))
	}
	if err := r.joinTables(); err != nil {
		return err
	}
	for place := range r.Demand.Items {
		item, err := r.item(place)
		r.unfit = append(r.unfit, err)
		if err == nil {
			r.items = append(r.items, item)
		}
	}
	if len(r.items) > 0 || len(r.unfit) == 0 {
		return nil
	}
	for i, err := range r.unfit {
		if needs, ok := errors.AsType[missingInputs](err); ok {
			return fault.Field("",
				"to plan %q and the other items, Restock also needs:\n  - %s\nA --scenario file can give these too.",
				r.Demand.Items[i].Name, strings.Join(needs, "\n  - "))
		}
	}
	return nothingPlanned(result.Skipped{Item: r.Demand.Items[0].Name, Reason: r.unfit[0].Error()})
}

// Rows returns the most rows that the plan of a prepared request can have.
func (r *Request) Rows() int { return len(r.Demand.Items) + len(r.tables.listed.Unused) }

func nothingPlanned(first result.Skipped) error {
	return fault.At("no item can be planned", "for the first, %q: %s", first.Item, first.Reason)
}

// Run plans every item of a request that has passed Prepare. A bad item is skipped with its reason.
func Run(ctx context.Context, plugins *host.Host, request *Request, runner Runner) (*result.Plan, error) {
	basis := Basis{Defaults: request.Defaults.Portable(), Period: request.Demand.Period, Holdout: request.Holdout}
	planner, err := NewPlanner(plugins, basis, request.Workers)
	if err != nil {
		return nil, err
	}
	sample := request.sample(planner)
	planner.basis.Pool, err = runner.Remember(ctx, planner, sample, func() (*forecaster.Pool, error) {
		request.Progress.Begin("learning from the catalogue", len(request.Demand.Labels))
		return forecaster.Learn(ctx, sample.Seasons, sample.series(), planner.workers, request.Progress.Advance)
	})
	if err != nil {
		return nil, err
	}
	request.Progress.Begin("planning", len(request.items))
	answers, err := runner.Plan(ctx, planner, request.items, request.Progress.Advance)
	if err != nil {
		return nil, err
	}
	return request.collect(answers)
}
