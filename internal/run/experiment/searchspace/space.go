// Package searchspace owns what a search looks at: the policies that it tries, the box and the starts of each, and how
// far its scans reach. It lays out each buyer's parameters by themselves, and joins them.
package searchspace

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Space is where to search for the settings of all buyers together.
type Space struct {
	search.Space
	Policy *binding.Policy
	parts  []*buyerSpace // of the buyers that have parameters of their own

	formulas func() []formula // solves them once
}

// Of returns the space of a policy.
func Of(ctx context.Context, p *binding.Policy) (_ *Space, err error) {
	s := &Space{Space: search.Space{Fixed: sdk.Params{}}, Policy: p}
	plain := p.IsPlain()
	standIns := analytic.StandIns(p.Model())
	s.formulas = sync.OnceValue(func() []formula { return solveNetwork(p.Model()) })
	for i, buyer := range p.Buyers {
		if buyer.Shares() {
			continue
		}
		part := &buyerSpace{
			Buyer: buyer, bounds: p.BoundsOf(buyer), setup: p.Setup, model: &p.Points[buyer.Point].Model,
			guide: buyer.Policy, standIn: standIns[i], hasPeers: len(p.Buyers) > 1,
		}
		if buyer.Item.Supplier.OrderCost > 0 && !buyer.Policy.Joint {
			part.commonReview = s.commonReview(buyer)
		}
		if !plain {
			part.guide, err = p.Fit(ctx, buyer.Choice, part.standIn)
		}
		if _, refused := errors.AsType[binding.Misfit](err); refused {
			part.guide = buyer.Policy
		} else if err != nil {
			return nil, err
		}
		if err := part.layOut(ctx); err != nil {
			return nil, withPrefix(p.Scenario.Search.Bounds, buyer.Choice.Prefix, err)
		}
		s.add(part)
	}
	return s, nil
}

// withPrefix gives an error about a buyer's bound the path that the user has written.
func withPrefix(bounds map[string]scenario.Bound, prefix string, err error) error {
	const section = "search.bounds."
	input, ok := errors.AsType[*fault.Input](err)
	if !ok {
		return err
	}
	rest, isBound := strings.CutPrefix(input.Field, section)
	name, _, _ := strings.Cut(rest, ".")
	if _, written := bounds[prefix+name]; isBound && written {
		return fault.Field(section+prefix+rest, "%s", input.Message)
	}
	return err
}

func (s *Space) add(part *buyerSpace) {
	s.parts = append(s.parts, part)
	for _, d := range part.Dimensions {
		for _, name := range []*string{&d.Name, &d.Follows, &d.NotBelow} {
			if *name != "" {
				*name = part.Choice.Prefix + *name
			}
		}
		s.Dimensions = append(s.Dimensions, d)
	}
	addWithPrefix(s.Fixed, part.Choice.Prefix, part.Fixed)
}

func addWithPrefix[Map ~map[string]Value, Value any](all Map, prefix string, own Map) {
	for name, value := range own {
		all[prefix+name] = value
	}
}

// joined returns the settings that have one of each part's.
func (s *Space) joined(of func(*buyerSpace) sdk.Params) sdk.Params {
	all := sdk.Params{}
	for _, part := range s.parts {
		addWithPrefix(all, part.Choice.Prefix, of(part))
	}
	return all
}

// Subject returns the box as the search driver sees it.
func (s *Space) Subject() *search.Subject {
	subject := &search.Subject{
		Space: s.Space, Starts: s.starts(), Constraints: len(s.Policy.Goals.Constraints),
		Simulate: estimate.NewSampler(s.Policy).Sample, Scans: map[string]search.Scan{}, Complexity: s.Complexity(),
	}
	for _, part := range s.parts {
		addWithPrefix(subject.Scans, part.Choice.Prefix, part.scans())
	}
	return subject
}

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

// commonReview returns the period at which the formulas have the points of a buyer's supplier review together, or 0.
// A policy with a reorder point can skip a review, and so has another than one without.
func (s *Space) commonReview(buyer *binding.Buyer) (period float64) {
	const reorderPoint = "reorder_point"
	skips := slices.Contains(sdk.ParameterNames(buyer.Policy.Parameters), reorderPoint)
	prefix := scenario.PrefixOf(buyer.Buyer)
	for _, formula := range s.formulas() {
		if _, formulaSkips := formula.params[prefix+reorderPoint]; formulaSkips == skips {
			period = max(period, formula.params[prefix+sdk.ReviewPeriodName])
		}
	}
	return period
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

// Complexity ranks policies for a tie.
func (s *Space) Complexity() (complexity int) {
	for _, part := range s.parts {
		complexity += part.complexity()
	}
	return complexity
}

// GridPoints returns the combinations of the steps that the user gave, and whether every axis has one.
func (s *Space) GridPoints() (points float64, whole bool) {
	points = 1
	whole = len(s.Dimensions) > 0
	for _, d := range s.Dimensions {
		whole = whole && d.UserStep
		if d.UserStep {
			points *= math.Round((d.Max-d.Min)/d.Step) + 1
		}
	}
	return points, whole
}
