package experiment

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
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
		if policy.Unsuitable != "" && !chosen {
			continue
		}
		if r.reviewsAreSpaced() && !slices.Contains(sdk.ParameterNames(policy.Parameters), sdk.ReviewPeriodName) {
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
		notes = append(notes, space.guessNotes(len(choices) > 1)...)
		spaces = append(spaces, space)
		parameters = append(parameters, policy.Parameters...)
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
			parameters = append(parameters, component.Parameters...)
		}
	}
	return spaces, notes, fault.Under("search.bounds", sdk.CheckNames(parameters, r.Scenario.Search.Bounds))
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
	if len(listed) == 0 && s.Policy == nil {
		listed = s.Policies
	}
	for _, choice := range listed {
		bare := len(choice.Options)+len(choice.Params) == 0
		needsOptions := func(c host.Component) bool {
			return c.Name == choice.Name && slices.ContainsFunc(c.Options, sdk.Parameter.Required)
		}
		// A bare name, as from --policy, keeps the options and settings that the scenario gives that policy.
		if bare && s.Policy != nil && s.Policy.Name == choice.Name {
			choice = *s.Policy
		} else if bare && slices.ContainsFunc(r.Host.Components(sdk.PolicyKind), needsOptions) {
			choice.Field = "policy" // which is where to give the options that it lacks
		}
		same := func(c scenario.Policy) bool { return c.Name == choice.Name && maps.Equal(c.Options, choice.Options) }
		if !slices.ContainsFunc(choices, same) {
			choices = append(choices, choice)
		}
	}
	switch {
	case len(choices) > 0:
		return choices, true
	case s.Policy != nil:
		return []scenario.Policy{*s.Policy}, true
	}
	for _, component := range r.Host.Components(sdk.PolicyKind) {
		if !slices.ContainsFunc(component.Options, sdk.Parameter.Required) {
			choices = append(choices, scenario.Policy{Choice: scenario.Choice{Name: component.Name, Field: "policy"}})
		}
	}
	return choices, false
}

// subject returns the box as the search driver sees it.
func (s *searchSpace) subject() *search.Subject {
	starts := append(slices.Clone(s.offered), s.start)
	if given := s.policy.choice.Params; len(given) > 0 {
		starts = append(starts, maps.Clone(s.start))
		maps.Copy(starts[len(starts)-1], given)
	}
	return &search.Subject{
		Space: s.Space, Starts: starts, Constraints: len(s.policy.constraints), Simulate: s.policy.samples,
		Scans: s.scans(), Complexity: s.complexity(),
	}
}

// hasOwnCosts reports whether the search minimizes anything that the policies' formulas do not know.
func hasOwnCosts(s *scenario.Scenario) bool {
	return len(s.Model.Terms)+len(s.RunTerms) > 0 || s.Objective != ""
}
