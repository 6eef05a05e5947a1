package plan

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Basis is what all the items of a plan share. With an Item, it settles that item's Answer.
type Basis struct {
	Defaults string // a scenario that names no file
	Period   calendar.Period
	Pools    []Pool
}

// An Answer is an item's plan, or why it has none.
type Answer struct {
	Planned       *result.PlannedItem `json:",omitempty"`
	Refusal       *fault.Input        `json:",omitempty"`       // the item or the scenario is at fault
	PluginFailure string              `json:"Defeat,omitempty"` // a plugin is
}

// A Planner plans items on one basis. A local run and a worker use it alike.
type Planner struct {
	host     *host.Host
	basis    Basis
	defaults scenario.Defaults
	floors   map[string]float64 // the fill-rate targets among the defaults' constraints, by their text
	workers  int
	tried    map[*Item]*trial // those that the pools were learnt from here, so as not to try them again
}

// NewPlanner returns a planner that uses so many cores, or with 0, all.
func NewPlanner(plugins *host.Host, basis Basis, workers int) (*Planner, error) {
	defaults, err := scenario.ParseDefaults("the plan's defaults", basis.Defaults, basis.Period)
	if err != nil {
		return nil, err
	}
	return newPlanner(plugins, basis, defaults, workers), nil
}

func newPlanner(plugins *host.Host, basis Basis, defaults scenario.Defaults, workers int) *Planner {
	return &Planner{host: plugins, basis: basis, defaults: defaults, floors: fillRateTargets(defaults), workers: cmp.Or(workers, runtime.GOMAXPROCS(0))}
}

// Plan returns an answer for each item, and tells of its progress.
func (p *Planner) Plan(ctx context.Context, items []*Item, advance func(int)) ([]Answer, error) {
	planned := make([]result.PlannedItem, len(items))
	answers, err := p.each(ctx, items, advance, func(ctx context.Context, i int) (err error) {
		planned[i], err = p.planItem(ctx, items[i])
		return err
	})
	for i := range answers {
		if answers[i] == (Answer{}) {
			answers[i].Planned = &planned[i]
		}
	}
	return answers, err
}

// each works on the items side by side. The answers hold only the failures that are an item's own.
func (p *Planner) each(ctx context.Context, items []*Item, advance func(int), work func(context.Context, int) error) ([]Answer, error) {
	answers := make([]Answer, len(items))
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(p.workers)
	for i := 0; i < len(items) && inner.Err() == nil; i++ {
		group.Go(func() error {
			defer advance(1)
			err := p.host.Persist(func() error { return work(inner, i) })
			if input, ok := errors.AsType[*fault.Input](err); ok {
				answers[i].Refusal = input
			} else if failure, ok := errors.AsType[*host.PluginFailure](err); ok {
				answers[i].PluginFailure = failure.Error()
			} else {
				return err
			}
			return nil
		})
	}
	return answers, cmp.Or(group.Wait(), ctx.Err())
}

func chosenPolicies(d scenario.Defaults) []scenario.Policy {
	if len(d.Search.Policies) == 0 && d.Policy != nil {
		return []scenario.Policy{*d.Policy}
	}
	return d.Search.Policies
}

// adapts reports whether the items get the adaptive policy, which they do unless another is asked for.
func adapts(d scenario.Defaults) bool {
	return !slices.ContainsFunc(chosenPolicies(d), func(c scenario.Policy) bool { return c.Name != adaptive })
}

// Components returns the names of the components that the planner may use, by kind.
func (p *Planner) Components() map[sdk.Kind][]string {
	// The formula of the backtest and the current settings take the first three.
	used := map[sdk.Kind][]string{sdk.PolicyKind: {"order-up-to", "reorder-point", "min-max", adaptive}}
	for _, choice := range chosenPolicies(p.defaults) {
		used[sdk.PolicyKind] = append(used[sdk.PolicyKind], choice.Name)
	}
	if search := p.defaults.Search; !adapts(p.defaults) {
		used[sdk.OptimizerKind], used[sdk.SelectorKind] = []string{search.Optimizer.Name}, []string{search.Selector.Name}
	}
	return used
}

// Basis returns what the planner's items share.
func (p *Planner) Basis() Basis { return p.basis }
