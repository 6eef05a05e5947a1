package experiment

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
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
	// maxGrid is the most combinations of the user's steps that `grid` may visit.
	maxGrid = 250_000
)

// A searchSpace is where to search for a policy's settings: the policy's suggestions, within the user's bounds.
type searchSpace struct {
	search.Space
	start   sdk.Params   // the policy's own guess
	offered []sdk.Params // the starts that the policy offers
	policy  *boundPolicy
	bounds  map[string]scenario.Bound
}

func (p *boundPolicy) searchSpace(ctx context.Context) (*searchSpace, error) {
	s := &searchSpace{
		Space: search.Space{Fixed: sdk.Params{}}, start: sdk.Params{}, policy: p,
		bounds: p.runner.Scenario.Search.Bounds,
	}
	for _, parameter := range p.Parameters {
		if err := s.add(parameter); err != nil {
			return nil, err
		}
	}
	return s, s.askForStarts(ctx)
}

func (s *searchSpace) parameter(name string) sdk.Parameter {
	return s.policy.Parameters[slices.Index(sdk.ParameterNames(s.policy.Parameters), name)]
}

func (s *searchSpace) fix(name string, value float64) { s.Fixed[name], s.start[name] = value, value }

func (s *searchSpace) add(parameter sdk.Parameter) error {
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
	given, isGiven := s.policy.choice.Params[name]
	switch {
	case least == most:
		s.fix(name, least)
		return nil
	case suggested || bounded || parameter.Required():
	case isGiven:
		s.fix(name, given)
		return fault.Under(s.policy.choice.Field+".params", parameter.Check(given))
	default:
		defaults, err := sdk.ResolveParams([]sdk.Parameter{parameter}, nil)
		maps.Copy(s.Fixed, defaults)
		maps.Copy(s.start, defaults)
		return err
	}

	if rules := s.policy.runner.Scenario.Model.Rules; isOrderSize(name) && leastOrder(rules) <= most {
		least = max(least, leastOrder(rules))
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
		r.Min = r.Min + offset
		r.Start = r.Start + offset
		r.Max = r.Max + offset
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
func (s *searchSpace) limits(parameter sdk.Parameter) (least, most float64) {
	least, most = s.ownLimits(parameter)
	for _, other := range s.policy.Parameters {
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

func (s *searchSpace) ownLimits(parameter sdk.Parameter) (least, most float64) {
	model := &s.policy.runner.Scenario.Model
	bound := s.bounds[parameter.Name]
	least, most = -unbounded, unbounded
	if parameter.Positive {
		least = 0
	}
	if parameter.Name == sdk.ReviewPeriodName && bound.Max == nil && bound.Min == nil {
		most = float64(model.Periods + model.Warmup)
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
func (s *searchSpace) suggestion(parameter sdk.Parameter) (r sdk.Range, suggested bool) {
	name := parameter.Name
	if i := slices.IndexFunc(s.policy.Ranges, func(r sdk.Range) bool { return r.Name == name }); i >= 0 {
		return s.policy.Ranges[i], true
	}
	item := s.policy.runner.Scenario.Model.Item()
	if name == sdk.ReviewPeriodName {
		return sdk.ReviewRange(item), false
	}
	cover, _ := item.DemandOver(1)
	r = sdk.Range{Name: name, Min: 0, Start: cover, Max: 2*cover + item.Lot() + 1}
	if given, ok := s.policy.choice.Params[name]; ok && given != 0 {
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

// edgeNotes says which of the settings lie on a bound that only the user has set.
func (s *searchSpace) edgeNotes(settings sdk.Params) (notes []string) {
	perPeriod := !s.policy.runner.Scenario.Model.Demand.Continuous()
	for _, d := range s.Dimensions {
		parameter := s.parameter(d.Name)
		bound := s.bounds[d.Name]
		value := settings[d.Name]
		near := d.Grain() * (1 - tinyShare)
		lowest := parameter.Check(value-d.Grain()) != nil || d.Name == sdk.ReviewPeriodName && perPeriod && value <= 1
		side := ""
		if bound.Min != nil && value-*bound.Min < near && !lowest {
			side = "lower"
		} else if bound.Max != nil && *bound.Max-value < near && parameter.Check(value+d.Grain()) == nil {
			side = "upper"
		}
		if side != "" {
			notes = append(notes, fmt.Sprintf(
				"%s = %v lies on the %s edge of search.bounds; a wider bound may find a better setting.", d.Name, value,
				side))
		}
	}
	return notes
}

// guessNotes says where the box rests on nothing that the policy or the user has said, which is also how a
// misspelt variable of a formula shows.
func (s *searchSpace) guessNotes(compared bool) (notes []string) {
	whole := s.policy.runner.Scenario.Model.Item().WholeUnits
	var fine []string
	for _, d := range s.Dimensions {
		parameter := s.parameter(d.Name)
		_, given := s.policy.choice.Params[d.Name]
		_, bounded := s.bounds[d.Name]
		if _, suggested := s.suggestion(parameter); suggested {
			continue
		}
		if !given && !bounded {
			notes = append(notes, fmt.Sprintf(
				"%s has no value and no bounds, so it was searched from %.6g to %.6g. It is %s.", d.Name, d.Min, d.Max,
				parameter.Meaning))
		}
		if compared && whole && d.Step < 1 && !d.UserStep {
			fine = append(fine, d.Name)
		}
	}
	if fine != nil {
		notes = append(notes, fmt.Sprintf(
			"%s was searched in fractions of %s, and the stock policies in whole units; "+
				"to compare like with like, give steps in search.bounds.",
			s.policy.Name, strings.Join(fine, " and ")))
	}
	return notes
}
