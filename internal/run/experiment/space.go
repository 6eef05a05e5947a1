package experiment

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A searchSpace is where to search for the settings of all buyers together.
type searchSpace struct {
	search.Space
	policy *boundPolicy
	parts  []*buyerSpace // of the buyers that have parameters of their own
}

func (p *boundPolicy) searchSpace(ctx context.Context) (_ *searchSpace, err error) {
	r := p.runner
	s := &searchSpace{Space: search.Space{Fixed: sdk.Params{}}, policy: p}
	plain := p.isPlain()
	standIns := analytic.StandIns(&r.Scenario.Model)
	for i, buyer := range p.buyers {
		if buyer.shares() {
			continue
		}
		part := &buyerSpace{
			boundBuyer: buyer, bounds: r.boundsOf(buyer), runner: r, model: &p.points[buyer.Point].Model,
			guide: buyer.policy, standIn: standIns[i], hasPeers: len(p.buyers) > 1,
		}
		if !plain {
			part.guide, err = r.fit(ctx, buyer.choice, part.standIn)
		}
		if _, refused := errors.AsType[misfitError](err); refused {
			part.guide = buyer.policy
		} else if err != nil {
			return nil, err
		}
		if err := part.layOut(ctx); err != nil {
			return nil, r.withPrefix(buyer.choice.Prefix, err)
		}
		s.add(part)
	}
	return s, nil
}

// isPlain reports whether the scenario is a plain item, even if it is written as a network of one.
func (p *boundPolicy) isPlain() bool { return len(p.points) == 1 && p.points[0].Model.Plain() }

// boundsOf returns the bounds on a buyer's parameters. In a network, one without a path is for every main policy.
func (r *Runner) boundsOf(buyer *boundBuyer) map[string]scenario.Bound {
	bounds := map[string]scenario.Bound{}
	for _, name := range sdk.ParameterNames(buyer.policy.Parameters) {
		if bound, ok := r.Scenario.Search.Bounds[name]; ok && !buyer.Expedite {
			bounds[name] = bound
		}
		if bound, ok := r.Scenario.Search.Bounds[buyer.choice.Prefix+name]; ok {
			bounds[name] = bound
		}
	}
	return bounds
}

// withPrefix gives an error about a buyer's bound the path that the user has written.
func (r *Runner) withPrefix(prefix string, err error) error {
	const section = "search.bounds."
	input, ok := errors.AsType[*fault.Input](err)
	if !ok {
		return err
	}
	rest, isBound := strings.CutPrefix(input.Field, section)
	if _, written := r.Scenario.Search.Bounds[prefix+firstKey(rest)]; isBound && written {
		return fault.Field(section+prefix+rest, "%s", input.Message)
	}
	return err
}

func (s *searchSpace) add(part *buyerSpace) {
	s.parts = append(s.parts, part)
	for _, d := range part.Dimensions {
		for _, name := range []*string{&d.Name, &d.Follows, &d.NotBelow} {
			if *name != "" {
				*name = part.choice.Prefix + *name
			}
		}
		s.Dimensions = append(s.Dimensions, d)
	}
	addWithPrefix(s.Fixed, part.choice.Prefix, part.Fixed)
}

func addWithPrefix[Map ~map[string]Value, Value any](all Map, prefix string, own Map) {
	for name, value := range own {
		all[prefix+name] = value
	}
}

// joined returns the settings that have one of each part's.
func (s *searchSpace) joined(of func(*buyerSpace) sdk.Params) sdk.Params {
	all := sdk.Params{}
	for _, part := range s.parts {
		addWithPrefix(all, part.choice.Prefix, of(part))
	}
	return all
}

// subject returns the box as the search driver sees it.
func (s *searchSpace) subject() *search.Subject {
	subject := &search.Subject{
		Space: s.Space, Starts: s.starts(), Constraints: len(s.policy.constraints), Simulate: s.policy.samples,
		Scans: map[string]search.Scan{}, Complexity: s.complexity(),
	}
	for _, part := range s.parts {
		addWithPrefix(subject.Scans, part.choice.Prefix, part.scans())
	}
	return subject
}

// starts returns the network's formulas, the policies' offers, their ranges' starts and the scenario's own setting.
func (s *searchSpace) starts() []sdk.Params {
	starts := s.networkStarts()
	offers := 0
	for _, part := range s.parts {
		offers = max(offers, len(part.offered))
	}
	for i := range offers + 1 {
		starts = append(starts, s.joined(func(part *buyerSpace) sdk.Params { return part.offer(i) }))
	}
	if given := s.policy.choice.Params; len(given) > 0 {
		own := maps.Clone(starts[len(starts)-1])
		maps.Copy(own, given)
		starts = append(starts, own)
	}
	return starts
}

// networkStarts returns the setting of each formula for a network. A point with another policy than the formula's, or
// that does not order in every period, takes its own first offer.
func (s *searchSpace) networkStarts() (starts []sdk.Params) {
	model := &s.policy.runner.Scenario.Model
	if len(model.Points) < 2 {
		return nil
	}
	for _, recipe := range analytic.NetworkRecipes() {
		solution, err := recipe.Solve(model)
		if err != nil {
			continue
		}
		start := s.joined(func(part *buyerSpace) sdk.Params {
			if part.choice.Name != recipe.Policy || part.offer(0)[sdk.ReviewPeriodName] > 1 {
				return part.offer(0)
			}
			return completed(part.own(solution.Params), part.start)
		})
		if !slices.ContainsFunc(starts, func(other sdk.Params) bool { return maps.Equal(other, start) }) {
			starts = append(starts, start)
		}
	}
	return starts
}

func (s *searchSpace) complexity() (complexity int) {
	for _, part := range s.parts {
		complexity += part.complexity()
	}
	return complexity
}

// eachPart gathers the notes of all parts, of which it keeps the first few.
func (s *searchSpace) eachPart(notesOf func(*buyerSpace) []string) (notes []string) {
	const mostNotes = 10
	for _, part := range s.parts {
		if len(notes) < mostNotes {
			notes = append(notes, notesOf(part)...)
		}
	}
	return notes
}

// gridPoints returns the combinations of the steps that the user gave, and whether every axis has one.
func (s *searchSpace) gridPoints() (points float64, whole bool) {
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
