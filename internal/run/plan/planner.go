package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/forecaster"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Basis is what all the items of a plan share. With an Item, it settles that item's Answer.
type Basis struct {
	Defaults string // a scenario that names no file
	Period   calendar.Period
	Holdout  int
	Pool     *forecaster.Pool
}

// An Answer is an item's plan, or why it has none.
type Answer struct {
	Planned       *result.PlannedItem `json:",omitempty"`
	Follows       bool                `json:",omitempty"` // its levels follow the forecast
	Opponents     []Opponent          `json:",omitempty"` // of its backtest
	Refusal       *fault.Input        `json:",omitempty"` // the item or the scenario is at fault
	PluginFailure string              `json:"Defeat,omitempty"`
}

// A Planner plans items on one basis. A local run and a worker use it alike.
type Planner struct {
	host     *host.Host
	basis    Basis
	defaults scenario.Defaults
	policies []scenario.Policy  // those to choose from
	floors   map[string]float64 // the fill-rate targets among the defaults' constraints, by their text
	workers  int
}

// NewPlanner returns a planner that uses so many cores, or with 0, all.
func NewPlanner(plugins *host.Host, basis Basis, workers int) (*Planner, error) {
	defaults, err := scenario.ParseDefaults("the plan's defaults", basis.Defaults, basis.Period)
	if err != nil {
		return nil, err
	}
	planner := newPlanner(basis, defaults)
	planner.host = plugins
	planner.policies = policiesOf(defaults, plugins)
	planner.workers = cmp.Or(workers, runtime.GOMAXPROCS(0))
	return planner, nil
}

func newPlanner(basis Basis, defaults scenario.Defaults) *Planner {
	return &Planner{basis: basis, defaults: defaults, floors: fillRateTargets(defaults)}
}

// chosenPolicies returns the policies that the user has named.
func chosenPolicies(d scenario.Defaults) []scenario.Policy {
	if d.Policy == nil {
		return d.Search.Policies
	}
	if len(d.Search.Policies) == 0 {
		return []scenario.Policy{*d.Policy}
	}
	// A bare name, as from --policy, keeps the options and settings that the scenario gives that policy.
	var policies []scenario.Policy
	for _, choice := range d.Search.Policies {
		if choice.Name == d.Policy.Name && len(choice.Options)+len(choice.Params) == 0 {
			choice = *d.Policy
		}
		policies = append(policies, choice)
	}
	return policies
}

// A plan's default policy, and the one that was the default of earlier releases.
const (
	defaultPolicy = "forecast"
	formerDefault = "adaptive"
)

// policiesOf returns the policies that the user has named, or else the default. That is the former one for a scenario
// that bounds its parameters, and where the plugins are of a release that has no other.
func policiesOf(d scenario.Defaults, plugins *host.Host) []scenario.Policy {
	if chosen := chosenPolicies(d); len(chosen) > 0 {
		return chosen
	}
	serves := func(name string) bool {
		return slices.ContainsFunc(plugins.Components(sdk.PolicyKind),
			func(c host.Component) bool { return c.Name == name })
	}
	isBounded := func(name string) bool {
		_, bounded := d.Search.Bounds[name]
		return bounded
	}
	formerParameters := []string{"smoothing", "service", "initial_mean", "initial_sd"}
	if slices.ContainsFunc(formerParameters, isBounded) || !serves(defaultPolicy) && serves(formerDefault) {
		return []scenario.Policy{*choose(formerDefault, nil)}
	}
	return []scenario.Policy{*choose(defaultPolicy, nil)}
}

// Plan returns an answer for each item, and tells of its progress. An answer holds only a failure that is the
// item's own; any other ends the work.
func (p *Planner) Plan(ctx context.Context, items []*Item, advance func(int)) ([]Answer, error) {
	answers := make([]Answer, len(items))
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(p.workers)
	for i := 0; i < len(items) && inner.Err() == nil; i++ {
		group.Go(func() (err error) {
			defer advance(1)
			defer func() {
				// Nothing above this goroutine can recover, so a bug would end a server with all that it holds.
				if cause := recover(); cause != nil {
					err = fmt.Errorf("a bug in Restock stopped the plan of %q: %v\n%s",
						items[i].Name, cause, debug.Stack())
				}
			}()
			err = p.host.Persist(func() (err error) {
				answers[i], err = p.planItem(inner, items[i])
				return err
			})
			if input, ok := errors.AsType[*fault.Input](err); ok {
				answers[i] = Answer{Refusal: input}
			} else if failure, ok := errors.AsType[*host.PluginFailure](err); ok {
				answers[i] = Answer{PluginFailure: failure.Error()}
			} else {
				return err
			}
			return nil
		})
	}
	err := group.Wait()
	return answers, cmp.Or(err, ctx.Err())
}

// Components returns the names of the components that the planner may use, by kind.
func (p *Planner) Components() map[sdk.Kind][]string {
	policies := currentPolicies()
	for _, choice := range p.policies {
		policies = append(policies, choice.Name)
	}
	return map[sdk.Kind][]string{
		sdk.PolicyKind:    policies,
		sdk.OptimizerKind: {p.defaults.Search.Optimizer.Name},
		sdk.SelectorKind:  {p.defaults.Search.Selector.Name},
	}
}

// Basis returns what the planner's items share.
func (p *Planner) Basis() Basis { return p.basis }
