package searchspace

import (
	"context"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// starts returns the network's formulas, the policies' offers, their ranges' starts and the scenario's own setting.
func (s *Space) starts() []sdk.Params {
	starts := s.networkStarts()
	offers := 0
	for _, part := range s.parts {
		offers = max(offers, len(part.offered))
	}
	for i := range offers + 1 {
		starts = append(starts, s.joined(func(part *buyerSpace) sdk.Params { return part.offer(i) }))
	}
	if given := s.Policy.Choice.Params; len(given) > 0 {
		own := maps.Clone(starts[len(starts)-1])
		maps.Copy(own, given)
		starts = append(starts, own)
	}
	return starts
}

// A formula is the setting that a recipe for a network gives its policy.
type formula struct {
	policy string
	params sdk.Params
}

func solveNetwork(model *inventory.Model) (formulas []formula) {
	if len(model.Points) < 2 {
		return nil
	}
	for _, recipe := range analytic.RecipesFor(model) {
		if solution, err := recipe.Solve(model); err == nil {
			formulas = append(formulas, formula{recipe.Policy, solution.Params})
		}
	}
	return formulas
}

// networkStarts returns the setting of each formula for a network. A point with another policy than the formula's, or
// that reviews less often, takes its own first offer.
func (s *Space) networkStarts() (starts []sdk.Params) {
	for _, formula := range s.formulas() {
		start := s.joined(func(part *buyerSpace) sdk.Params {
			own := part.Own(formula.params)
			if part.Choice.Name != formula.policy || part.offer(0)[sdk.ReviewPeriodName] > own[sdk.ReviewPeriodName] {
				return part.offer(0)
			}
			return completed(own, part.start)
		})
		if !slices.ContainsFunc(starts, func(other sdk.Params) bool { return maps.Equal(other, start) }) {
			starts = append(starts, start)
		}
	}
	return starts
}

// askForStarts keeps the settings that the policy offers, each completed by the start of the ranges.
func (s *buyerSpace) askForStarts(ctx context.Context) error {
	offers, err := s.guide.Starts(ctx, s.Fixed)
	// An optional parameter that is neither searched nor given takes the value that the first offer has for it.
	for _, parameter := range s.Policy.Parameters {
		if _, settled := s.start[parameter.Name]; settled || len(offers) == 0 {
			continue
		}
		if value, ok := offers[0][parameter.Name]; ok {
			s.fix(parameter.Name, value)
		}
	}
	for _, offer := range offers {
		s.offered = append(s.offered, completed(offer, s.start))
	}
	return err
}

// offer returns one of the policy's offers or, past the last, the start of the ranges.
func (s *buyerSpace) offer(number int) sdk.Params {
	if number < len(s.offered) {
		return s.offered[number]
	}
	return s.start
}

// completed returns the defaults with the values that an offer has for them. Its other names are passed over.
func completed(offer, defaults sdk.Params) sdk.Params {
	setting := maps.Clone(defaults)
	for name := range defaults {
		if value, ok := offer[name]; ok {
			setting[name] = value
		}
	}
	return setting
}
