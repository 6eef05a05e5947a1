// Package options is the stage of a plan that finds what an item would cost and serve at each level. It tunes the
// item's policy on demand that is drawn from the forecast, and states the levels and what to expect of them.
package options

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Basis is what all the items of a plan share. With a group of items, it settles their answers.
type Basis struct {
	Defaults string // a scenario that names no file
	Period   calendar.Period
	Clock    calendar.Clock
	Holdout  int
	Pool     *forecasts.Pool

	Overall float64 `json:",omitempty"` // the catalogue's one target, or 0
	// Prices are today's, and EarlierPrices those at the start of the held-out periods.
	Prices, EarlierPrices Prices `json:",omitzero"`
}

// A Tuner tunes the policies of items on one basis.
type Tuner struct {
	Basis
	host *host.Host
	goals
	policies []scenario.Policy // those to choose from
	kept     map[*catalogue.Item]madeForecasts
}

// NewTuner returns a tuner that runs its policies in some plugins.
func NewTuner(plugins *host.Host, basis Basis) (*Tuner, error) {
	defaults, err := scenario.ParseDefaults("the plan's defaults", basis.Defaults, basis.Period)
	if err != nil {
		return nil, err
	}
	return &Tuner{Basis: basis, host: plugins, goals: goalsOf(defaults), policies: policiesOf(defaults, plugins)}, nil
}

// Components returns the names of the components that the tuner may use, by kind.
func (t *Tuner) Components() map[sdk.Kind][]string {
	policies := catalogue.CurrentPolicies()
	for _, choice := range t.policies {
		policies = append(policies, choice.Name)
	}
	return map[sdk.Kind][]string{
		sdk.PolicyKind:    policies,
		sdk.OptimizerKind: {t.defaults.Search.Optimizer.Name},
		sdk.SelectorKind:  {t.defaults.Search.Selector.Name},
	}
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
		return []scenario.Policy{catalogue.Policy(formerDefault, nil)}
	}
	return []scenario.Policy{catalogue.Policy(defaultPolicy, nil)}
}
