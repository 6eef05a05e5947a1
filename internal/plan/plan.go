// Package plan sets a policy for every item of a catalogue, and backtests the choices.
package plan

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/experiment"
	"github.com/restock-sim/restock/internal/fit"
	"github.com/restock-sim/restock/internal/history"
	"github.com/restock-sim/restock/internal/host"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/scenario"
)

// A Request is what to plan from.
type Request struct {
	Demand      *history.Demand
	Items       *history.ItemList // may be nil
	Supply      *fit.Supply       // may be nil
	Defaults    scenario.Defaults
	HoldingRate *float64 // a share of the price, a year, for the items that have no holding cost of their own
	Holdout     int      // the last periods, which only the backtest sees
	Workers     int      // 0 is one a core
	Progress    experiment.Progress
}

// planner is a request with what all its items share.
type planner struct {
	*Request
	host  *host.Host
	pools pools
}

// Check returns an input error if no item can be planned from what the request holds, and says what it lacks.
func (r *Request) Check() error {
	if r.Holdout < 0 || r.Holdout >= len(r.Demand.Labels) {
		return fault.At("--holdout", "is %d, but the history has %d periods; leave some to plan from", r.Holdout, len(r.Demand.Labels))
	}
	var first error
	for _, series := range r.Demand.Items {
		_, err := r.item(series)
		if err == nil {
			return nil
		}
		if lacks, ok := errors.AsType[lack](err); ok && first == nil {
			first = fault.Field("", "to plan %q and the other items, Restock also needs:\n  - %s\nA --scenario file can give these too.",
				series.Name, strings.Join(lacks, "\n  - "))
		}
	}
	if first == nil && len(r.Demand.Items) > 0 {
		_, err := r.item(r.Demand.Items[0])
		return nothingPlanned(result.Skipped{Item: r.Demand.Items[0].Name, Reason: err.Error()})
	}
	return first
}

func nothingPlanned(first result.Skipped) error {
	return fault.At("no item can be planned", "for the first, %q: %s", first.Item, first.Reason)
}

// Run plans every item of a request that has passed Check. A bad item is skipped with its reason.
func Run(ctx context.Context, plugins *host.Host, request *Request) (*result.Plan, error) {
	p := &planner{Request: request, host: plugins}
	if p.adapts() {
		if err := p.fillPools(ctx); err != nil {
			return nil, err
		}
	}
	series := request.Demand.Items
	planned, reasons := make([]result.PlannedItem, len(series)), make([]string, len(series))
	err := p.each(ctx, "planning", len(series), func(ctx context.Context, i int) error {
		it, err := p.item(series[i])
		if err == nil {
			if planned[i], err = p.planItem(ctx, it); !fault.IsInput(err) {
				return err
			}
		}
		reasons[i] = p.Defaults.Locate(err).Error()
		return nil
	})
	if err != nil {
		return nil, err
	}

	r := &result.Plan{Period: request.Demand.Period.Noun(), Skipped: []result.Skipped{}, Items: planned[:0]}
	if request.Holdout > 0 {
		r.Backtest = &result.Backtest{Periods: request.Holdout}
	}
	for i, reason := range reasons {
		if reason != "" {
			r.Skipped = append(r.Skipped, result.Skipped{Item: series[i].Name, Reason: reason})
		} else {
			count(r, planned[i])
		}
	}
	if r.Planned == 0 {
		return nil, nothingPlanned(r.Skipped[0])
	}
	r.Skipped = append(r.Skipped, request.unsold()...)
	return r, nil
}

// each calls a function for the numbers below a count, on all the workers.
func (p *planner) each(ctx context.Context, task string, count int, call func(context.Context, int) error) error {
	p.Progress.Begin(task, count)
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(p.Workers, runtime.GOMAXPROCS(0)))
	for i := 0; i < count && inner.Err() == nil; i++ {
		group.Go(func() error {
			defer p.Progress.Advance(1)
			return call(inner, i)
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func count(r *result.Plan, item result.PlannedItem) {
	r.Planned, r.Items = r.Planned+1, append(r.Items, item)
	r.Total.Add(item.Expected)
	add := func(total *float64, amount float64) *float64 { return new(*cmp.Or(total, new(0.0)) + amount) }
	if item.StockValue != nil {
		r.StockValue = add(r.StockValue, *item.StockValue)
	}
	if item.Current != nil {
		r.Saving = add(r.Saving, item.Current.Cost-item.Expected.Cost)
	}
	if item.Backtest != nil {
		r.Backtest.Items++
		r.Backtest.Plan.Add(item.Backtest.Plan)
		r.Backtest.Formula.Add(item.Backtest.Formula)
	}
}

// unsold returns the items of the list that the history lacks. A code may have lost its leading zeros
// in one of the files, so they are reported rather than taken to have no demand.
func (r *Request) unsold() (skipped []result.Skipped) {
	if r.Items == nil {
		return nil
	}
	matched := map[string]bool{}
	for _, series := range r.Demand.Items {
		if listed, ok := r.Items.Find(series.Name); ok {
			matched[listed.Name] = true
		}
	}
	for _, listed := range r.Items.Items {
		if !matched[listed.Name] {
			skipped = append(skipped, result.Skipped{Item: listed.Name, Reason: "it is in the item list, but not in the demand history; if it does not sell, order nothing"})
		}
	}
	return skipped
}

// adapts reports whether the items get the adaptive policy, which they do unless another is asked for.
func (r *Request) adapts() bool {
	choices := r.Defaults.Search.Policies
	if len(choices) == 0 && r.Defaults.Policy != nil {
		choices = []scenario.Policy{*r.Defaults.Policy}
	}
	return !slices.ContainsFunc(choices, func(c scenario.Policy) bool { return c.Name != adaptive })
}
