package searchspace

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

const (
	// unbounded stands for no limit, and lies within the largest number that a scenario may hold.
	unbounded = 1e14
	// stepTolerance forgives the rounding error of a division that should give a whole number of steps.
	stepTolerance = 1e-9
	// tinyShare is the part of a range or a step that is too small to matter.
	tinyShare = 1e-6
	// guessedSteps is the least number of steps across a range that neither the policy nor the user divides.
	guessedSteps = 100
)

// A buyerSpace is where to search for one buyer's settings: its policy's suggestions, within the user's bounds.
// Its names have no prefix.
type buyerSpace struct {
	search.Space
	*binding.Buyer
	start   sdk.Params   // the policy's own guess
	offered []sdk.Params // the starts that the policy offers
	bounds  map[string]scenario.Bound

	setup *binding.Setup
	model *inventory.Model // of its stock point
	// The guide is the policy as it is fitted to a plain item that stands in for the buyer's, and says where to search.
	guide    *host.Policy
	standIn  inventory.Item
	hasPeers bool // the scenario has other buyers
	// commonReview is the period of all points that share its supplier's cost, or 0.
	commonReview float64
}

// layOut adds each of the policy's parameters, and asks for its starts.
func (s *buyerSpace) layOut(ctx context.Context) error {
	s.Fixed = sdk.Params{}
	s.start = sdk.Params{}
	for _, parameter := range s.Policy.Parameters {
		if err := s.add(parameter); err != nil {
			return err
		}
	}
	return s.askForStarts(ctx)
}

func (s *buyerSpace) parameter(name string) sdk.Parameter {
	return s.Policy.Parameters[slices.Index(sdk.ParameterNames(s.Policy.Parameters), name)]
}

func (s *buyerSpace) fix(name string, value float64) { s.Fixed[name], s.start[name] = value, value }

func (s *buyerSpace) add(parameter sdk.Parameter) error {
	name := parameter.Name
	bound, bounded := s.bounds[name]
	if err := checkBound(parameter, bound); err != nil {
		return err
	}
	least, most := s.limits(parameter)
	if least > most {
		return fault.Field("search.bounds."+name,
			"leaves no value: with the other bounds it must be at least %v, but at most %v", least, most)
	}
	r, suggested := s.suggestion(parameter)
	given, isGiven := s.Choice.Params[name]
	review := s.settledReview(r)
	switch {
	case least == most:
		s.fix(name, least)
		return nil
	case name == sdk.ReviewPeriodName && s.watches(parameter, r):
		s.fix(name, 0)
		return nil
	case name == sdk.ReviewPeriodName && review > 0 && least <= review && most >= review:
		s.fix(name, review)
		return nil
	case suggested || bounded || parameter.Required():
	case isGiven:
		s.fix(name, given)
		return fault.Under(s.Choice.Field+".params", parameter.Check(given))
	default:
		defaults, err := sdk.ResolveParams([]sdk.Parameter{parameter}, nil)
		maps.Copy(s.Fixed, defaults)
		maps.Copy(s.start, defaults)
		return err
	}

	if name == sdk.ReviewPeriodName && least == 0 {
		parameter.Positive = true // 0 is another way to review, and not the end of a range
		if s.shortestReview() < most {
			least = s.shortestReview()
		}
	}
	if rules := s.Item.Rules; binding.IsOrderSize(name) && binding.LeastOrder(rules) <= most {
		least = max(least, binding.LeastOrder(rules))
		r.Step = cmp.Or(rules.PackSize, r.Step)
	}
	d := search.Dimension{
		Axis: search.Axis{Name: name, Floor: least, Ceiling: most, Step: r.Step}, Least: least, Most: most,
		NotBelow: parameter.NotBelow,
	}
	offset := r.Slope * s.start[r.Follows]
	isGap := r.Follows == parameter.NotBelow && r.Slope == 1
	_, leaderFixed := s.Fixed[r.Follows]
	_, known := s.start[r.Follows]
	if known && !leaderFixed && !bounded && most == unbounded && (isGap || least <= 0) {
		d.Follows = r.Follows
		d.Slope = r.Slope
		d.Floor = -unbounded
		if isGap {
			d.Floor = 0
		}
	} else {
		r.Min += offset
		r.Start += offset
		r.Max += offset
		offset = 0
	}
	if !layOutAxis(&d.Axis, r, parameter, bound) {
		s.fix(name, d.Min)
		return nil
	}
	s.Dimensions = append(s.Dimensions, d)
	s.start[name] = min(max(d.Snap(r.Start)+offset, least), most)
	return nil
}

func checkBound(parameter sdk.Parameter, bound scenario.Bound) error {
	for _, end := range []*float64{bound.Min, bound.Max} {
		// A range from 0 of a positive parameter simply starts at its first step.
		if end != nil && (*end != 0 || !parameter.Positive || end == bound.Max || bound.Fixed()) {
			if err := parameter.Check(*end); err != nil {
				return fault.Under("search.bounds", err)
			}
		}
	}
	if step := bound.Step; step != nil && parameter.Type == sdk.Whole && *step != math.Floor(*step) {
		return fault.Field("search.bounds."+parameter.Name+".step", "is %v; it must be a whole number", *step)
	}
	return nil
}

// limits returns the hard limits of a parameter: its own, the user's, and those that follow from a
// parameter that it must not be below or above.
func (s *buyerSpace) limits(parameter sdk.Parameter) (least, most float64) {
	least, most = s.ownLimits(parameter)
	for _, other := range s.Policy.Parameters {
		otherLeast, otherMost := s.ownLimits(other)
		if other.NotBelow == parameter.Name {
			most = min(most, otherMost)
		} else if other.Name == parameter.NotBelow {
			if fixed, ok := s.Fixed[other.Name]; ok {
				otherLeast = fixed
			}
			least = max(least, otherLeast)
		}
	}
	return least, most
}

func (s *buyerSpace) ownLimits(parameter sdk.Parameter) (least, most float64) {
	bound := s.bounds[parameter.Name]
	least, most = -unbounded, unbounded
	if parameter.Positive {
		least = 0
	}
	if parameter.Name == sdk.ReviewPeriodName && bound.Max == nil && bound.Min == nil {
		most = float64(s.model.Periods + s.model.Warmup)
	}
	for _, low := range []*float64{parameter.Min, bound.Min} {
		if low != nil {
			least = max(least, *low)
		}
	}
	for _, high := range []*float64{parameter.Max, bound.Max} {
		if high != nil {
			most = min(most, *high)
		}
	}
	return least, most
}

// suggestion returns the policy's range for a parameter, or else a guess of our own: around the
// scenario's value, or on the scale of the demand.
func (s *buyerSpace) suggestion(parameter sdk.Parameter) (r sdk.Range, suggested bool) {
	name := parameter.Name
	if i := slices.IndexFunc(s.guide.Ranges, func(r sdk.Range) bool { return r.Name == name }); i >= 0 {
		return s.guide.Ranges[i], true
	}
	item := s.standIn
	if name == sdk.ReviewPeriodName {
		return sdk.ReviewRange(item), false
	}
	cover, _ := item.DemandOver(1)
	r = sdk.Range{Name: name, Min: 0, Start: cover, Max: 2*cover + item.Lot() + 1}
	if given, ok := s.Choice.Params[name]; ok && given != 0 {
		r.Min, r.Start, r.Max = given-math.Abs(given)/2, given, given+math.Abs(given)/2
	}
	if least, most := s.ownLimits(parameter); least > -unbounded && most < unbounded {
		r.Min, r.Max = least, most
		if r.Start < least || r.Start > most {
			r.Start = (least + most) / 2
		}
	}
	r.Step = math.Pow10(int(math.Floor(math.Log10((r.Max - r.Min) / guessedSteps))))
	return r, false
}

// layOutAxis sets an axis's box and lattice within its floor and ceiling. It reports false if that leaves
// only one value, which is then Min.
func layOutAxis(a *search.Axis, r sdk.Range, parameter sdk.Parameter, bound scenario.Bound) bool {
	// A suggestion that lies outside the limits moves in and keeps its width.
	width := max(r.Max-r.Min, r.Step, tinyShare)
	low, high := max(a.Floor, min(r.Min, a.Ceiling-width)), min(a.Ceiling, max(r.Max, r.Min+width, a.Floor+width))
	if bound.Min != nil {
		low = a.Floor
	}
	if bound.Max != nil {
		high = a.Ceiling
	}

	origin := 0.0
	switch {
	case bound.Step != nil:
		a.Step = *bound.Step
		a.UserStep = true
		if bound.Min != nil {
			origin = *bound.Min
		} else if bound.Max != nil {
			origin = *bound.Max
		}
	case parameter.Type == sdk.Whole:
		a.Step = max(1, math.Round(a.Step))
	default:
		holdsNoStep := func() bool {
			return math.Floor(high/a.Step+stepTolerance) < math.Ceil(low/a.Step-stepTolerance) ||
				parameter.Positive && high > 0 && high < a.Step
		}
		for a.Step > 0 && holdsNoStep() {
			a.Step /= 10 // the user's range lies between two of the policy's steps
		}
	}
	if parameter.Positive && a.Floor == 0 {
		a.Floor = max(a.Step, (high-low)*tinyShare) / 2
	}
	if parameter.Name == sdk.ReviewPeriodName && bound.Min == nil && a.Step > 0 {
		a.Floor = min(high, max(a.Floor, a.Step))
	}
	lattice := *a
	lattice.Min = origin
	a.Min, a.Max = lattice.Snap(low), lattice.Snap(high)
	return a.Max > a.Min
}
