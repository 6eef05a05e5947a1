package experiment

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// searchSpaces returns the policies to search: those under search.policies, or else the scenario's policy or
// policies, or else all that fit. The notes name those that were left out, and the boxes that are guesses.
func (r *Runner) searchSpaces(ctx context.Context) (spaces []*searchSpace, notes []string, err error) {
	choices, chosen := r.searchedPolicies()
	var misfit error
	var parameters []sdk.Parameter
	for _, choice := range choices {
		policy, err := r.bind(ctx, choice)
		if left, isMisfit := errors.AsType[misfitError](err); isMisfit && !chosen {
			if misfit == nil {
				misfit = err
			}
			notes = append(notes, fmt.Sprintf("%s was left out: %s.", choice.Name, left.reason))
			continue
		} else if err != nil {
			return nil, nil, err
		}
		if !chosen && policy.unsuitable() {
			continue
		}
		if r.reviewsAreSpaced() && slices.ContainsFunc(policy.buyers, (*boundBuyer).watches) {
			notes = append(notes,
				choice.Name+" watches the stock all the time, so the bound on review_period cannot hold for it.")
			if !chosen {
				notes[len(notes)-1] += " It was left out."
				continue
			}
		}
		space, err := policy.searchSpace(ctx)
		if err != nil {
			return nil, nil, err
		}
		guesses := space.eachPart(func(part *buyerSpace) []string { return part.guessNotes(len(choices) > 1) })
		notes = append(notes, guesses...)
		spaces = append(spaces, space)
		parameters = append(parameters, policy.boundable(nil)...)
	}
	if len(spaces) == 0 && misfit != nil {
		return nil, nil, misfit
	} else if len(spaces) == 0 {
		_, err := r.Host.Find(sdk.PolicyKind, "order-up-to")
		return nil, nil, fault.Under("policy", err)
	}
	// A list of policies, as from --policy, may leave out one that the file's bounds are for.
	if len(r.Scenario.Search.Policies) > 0 {
		for _, component := range r.Host.Components(sdk.PolicyKind) {
			parameters = append(parameters, spaces[0].policy.boundable(component.Parameters)...)
		}
	}
	return spaces, notes, fault.Under("search.bounds", sdk.CheckNames(parameters, r.Scenario.Search.Bounds))
}

// unsuitable reports whether a policy that the search has put where the scenario names none says that it is unsuitable.
func (p *boundPolicy) unsuitable() bool {
	own := p.runner.Scenario.Policy
	for i, buyer := range p.buyers {
		if buyer.policy.Unsuitable != "" && (own == nil || own.Parts[i].Name == "") {
			return true
		}
	}
	return false
}

// watches reports whether a main policy looks at the stock all the time.
func (b *boundBuyer) watches() bool {
	return !b.Expedite && !slices.Contains(sdk.ParameterNames(b.policy.Parameters), sdk.ReviewPeriodName)
}

// boundable returns the parameters under each name that a bound may have: those of the buyers' policies or, if any
// are given, those in their place.
func (p *boundPolicy) boundable(instead []sdk.Parameter) (all []sdk.Parameter) {
	bare := map[string]bool{}
	for _, buyer := range p.buyers {
		parameters := instead
		if instead == nil {
			parameters = buyer.policy.Parameters
		}
		for _, parameter := range parameters {
			if buyer.choice.Prefix != "" && !buyer.Expedite && !bare[parameter.Name] {
				bare[parameter.Name] = true
				all = append(all, parameter)
			}
			parameter.Name = buyer.choice.Prefix + parameter.Name
			if !buyer.shares() {
				all = append(all, parameter)
			}
		}
	}
	return all
}

// reviewsAreSpaced reports whether the bounds forbid watching the stock all the time.
func (r *Runner) reviewsAreSpaced() bool {
	least := r.Scenario.Search.Bounds[sdk.ReviewPeriodName].Min
	return least != nil && (*least > 1 || r.Scenario.Model.Demand.Continuous() && *least > 0)
}

// searchedPolicies returns the policies to search, and whether the user chose them.
func (r *Runner) searchedPolicies() (choices []scenario.Policy, chosen bool) {
	s := r.Scenario
	listed := s.Search.Policies
	if len(listed) == 0 && !s.NamesPolicy() {
		listed = s.Policies
	}
	for _, choice := range listed {
		bare := len(choice.Options)+len(choice.Params)+len(choice.Parts) == 0
		needsOptions := func(c host.Component) bool {
			return c.Name == choice.Name && slices.ContainsFunc(c.Options, sdk.Parameter.Required)
		}
		// A bare name, as from --policy, keeps the options and settings that the scenario gives that policy.
		if bare && s.Policy != nil && s.Policy.Name == choice.Name {
			choice = *s.Policy
		} else if bare && slices.ContainsFunc(r.Host.Components(sdk.PolicyKind), needsOptions) {
			choice.Field = "policy" // which is where to give the options that it lacks
		}
		if !slices.ContainsFunc(choices, func(c scenario.Policy) bool { return sameChoice(c, choice) }) {
			choices = append(choices, choice)
		}
	}
	switch {
	case len(choices) > 0:
		return choices, true
	case s.Policy != nil && !s.Policy.HasBlanks():
		return []scenario.Policy{*s.Policy}, true
	}
	for _, component := range r.Host.Components(sdk.PolicyKind) {
		switch {
		case slices.ContainsFunc(component.Options, sdk.Parameter.Required):
		case s.Composite():
			choices = append(choices, s.Policy.Filled(component.Name))
		default:
			choices = append(choices, scenario.Policy{Choice: scenario.Choice{Name: component.Name, Field: "policy"}})
		}
	}
	return choices, false
}

// sameChoice reports whether two policies differ in nothing but their settings.
func sameChoice(a, b scenario.Policy) bool {
	return a.Name == b.Name && maps.Equal(a.Options, b.Options) && a.Prefix == b.Prefix &&
		slices.EqualFunc(a.Parts, b.Parts, sameChoice)
}

// hasOwnCosts reports whether the search minimizes anything that the policies' formulas do not know.
func hasOwnCosts(s *scenario.Scenario) bool {
	hasTerms := func(point inventory.Point) bool { return len(point.Model.Terms) > 0 }
	return len(s.Model.Terms)+len(s.RunTerms) > 0 || s.Objective != "" || slices.ContainsFunc(s.Model.Points, hasTerms)
}
