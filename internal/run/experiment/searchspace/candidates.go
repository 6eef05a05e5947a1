package searchspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Candidates returns the policies to search: those under search.policies, or else the scenario's policy or
// policies, or else all that fit. The notes name those that were left out, and the boxes that are guesses.
func Candidates(ctx context.Context, r *binding.Setup) (spaces []*Space, notes []string, err error) {
	choices, chosen := searchedPolicies(r)
	var misfit error
	var parameters []sdk.Parameter
	for _, choice := range choices {
		policy, err := r.Bind(ctx, choice)
		if left, isMisfit := errors.AsType[binding.Misfit](err); isMisfit && !chosen {
			misfit = cmp.Or(misfit, err)
			notes = append(notes, fmt.Sprintf("%s was left out: %s.", choice.Name, left.Reason))
			continue
		} else if err != nil {
			return nil, nil, err
		}
		if left, onlySlow := unsuitable(policy, chosen); left {
			if onlySlow {
				notes = append(notes, fmt.Sprintf("%s suits this scenario and may do better, but was left out because "+
					"it is slow to simulate. To try it, name it with --policy.", choice.Name))
			}
			continue
		}
		if reviewsAreSpaced(r) && slices.ContainsFunc(policy.Buyers, reviewsContinuously) {
			notes = append(notes,
				choice.Name+" watches the stock all the time, so the bound on review_period cannot hold for it.")
			if !chosen {
				notes[len(notes)-1] += " It was left out."
				continue
			}
		}
		space, err := Of(ctx, policy)
		if err != nil {
			return nil, nil, err
		}
		guesses := space.eachPart(func(part *buyerSpace) []string { return part.guessNotes(len(choices) > 1) })
		notes = append(notes, guesses...)
		spaces = append(spaces, space)
		parameters = append(parameters, boundable(policy, nil)...)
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
			parameters = append(parameters, boundable(spaces[0].Policy, component.Parameters)...)
		}
	}
	return spaces, notes, fault.Under("search.bounds", sdk.CheckNames(parameters, r.Scenario.Search.Bounds))
}

// unsuitable reports whether a policy that the search has put where the scenario names none says that it is unsuitable,
// and whether that is only for being slow. A joint one must say so everywhere, since a network may have a use for it
// at only some points.
func unsuitable(p *binding.Policy, chosen bool) (left, onlySlow bool) {
	if chosen {
		return false, false
	}
	own := p.Scenario.Policy
	suits := false
	for i, buyer := range p.Buyers {
		if own != nil && own.Parts[i].Name != "" {
			continue
		}
		fits := buyer.Policy.Unsuitable == "" || buyer.Policy.Slow
		if !fits && !buyer.Policy.Joint {
			return true, false
		}
		suits = suits || fits
		onlySlow = onlySlow || buyer.Policy.Slow
	}
	return !suits || onlySlow, onlySlow
}

// reviewsContinuously reports whether a main policy looks at the stock all the time.
func reviewsContinuously(b *binding.Buyer) bool {
	return !b.Expedite && !slices.Contains(sdk.ParameterNames(b.Policy.Parameters), sdk.ReviewPeriodName)
}

// boundable returns the parameters under each name that a bound may have: those of the buyers' policies or, if any
// are given, those in their place.
func boundable(p *binding.Policy, instead []sdk.Parameter) (all []sdk.Parameter) {
	bare := map[string]bool{}
	for _, buyer := range p.Buyers {
		parameters := instead
		if instead == nil {
			parameters = buyer.Policy.Parameters
		}
		for _, parameter := range parameters {
			if buyer.Choice.Prefix != "" && !buyer.Expedite && !bare[parameter.Name] {
				bare[parameter.Name] = true
				all = append(all, parameter)
			}
			parameter.Name = buyer.Choice.Prefix + parameter.Name
			if !buyer.Shares() {
				all = append(all, parameter)
			}
		}
	}
	return all
}

// reviewsAreSpaced reports whether the bounds forbid watching the stock all the time.
func reviewsAreSpaced(r *binding.Setup) bool {
	least := r.Scenario.Search.Bounds[sdk.ReviewPeriodName].Min
	return least != nil && (*least > 1 || r.Scenario.Model.Demand.Continuous() && *least > 0)
}

// searchedPolicies returns the policies to search, and whether the user chose them.
func searchedPolicies(r *binding.Setup) (choices []scenario.Policy, chosen bool) {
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
