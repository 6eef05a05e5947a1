// Package searchspace owns what a search looks at: the policies that it tries, the box and the starts of each, and how
// far its scans reach. It lays out each buyer's parameters by themselves, and joins them.
package searchspace

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/fault"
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

// complexity ranks policies for a tie, by the parameters that they set. A review period counts half. The size
// of an order counts least where the supplier sets it, so that a policy that names its packs comes first.
func (s *buyerSpace) complexity() (complexity int) {
	const parameter, reviewPeriod, suppliedSize = 4, 2, 1
	supplierSetsSize := binding.LeastOrder(s.Item.Rules) > 0
	for name := range s.start {
		switch {
		case name == sdk.ReviewPeriodName:
			complexity += reviewPeriod
		case binding.IsOrderSize(name) && supplierSetsSize:
			complexity += suppliedSize
		default:
			complexity += parameter
		}
	}
	return complexity
}
