package experiment

import (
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
	unbounded = 1e14
	// maxGrid is the most combinations of the user's steps that `grid` may visit.
	maxGrid = 250_000
)

// A box is where to search for a policy's settings: the policy's suggestions, within the user's bounds.
type box struct {
	search.Space
	start  sdk.Params // the policy's own guess
	policy *boundPolicy
	bounds map[string]scenario.Bound
}

func (p *boundPolicy) box() (*box, error) {
	b := &box{Space: search.Space{Fixed: sdk.Params{}}, start: sdk.Params{}, policy: p, bounds: p.runner.Scenario.Search.Bounds}
	for _, parameter := range p.Parameters {
		if err := b.add(parameter); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func (b *box) fix(name string, value float64) { b.Fixed[name], b.start[name] = value, value }

func (b *box) add(parameter sdk.Parameter) error {
	name := parameter.Name
	bound, bounded := b.bounds[name]
	if err := checkBound(parameter, bound); err != nil {
		return err
	}
	least, most := b.limits(parameter)
	if least > most {
		return fault.Field("search.bounds."+name, "leaves no value: with the other bounds it must be at least %v, but at most %v", least, most)
	}
	r, suggested := b.suggestion(parameter)
	switch given, isGiven := b.policy.choice.Params[name]; {
	case least == most:
		b.fix(name, least)
		return nil
	case suggested || bounded || parameter.Required():
	case isGiven:
		b.fix(name, given)
		return fault.Under(b.policy.choice.Field+".params", parameter.Check(given))
	default:
		defaults, err := sdk.ResolveParams([]sdk.Parameter{parameter}, nil)
		maps.Copy(b.Fixed, defaults)
		maps.Copy(b.start, defaults)
		return err
	}

	d := search.Dimension{Axis: search.Axis{Name: name, Floor: least, Ceiling: most, Step: r.Step}, Least: least, Most: most, NotBelow: parameter.NotBelow}
	offset := r.Slope * b.start[r.Follows]
	isGap := r.Follows == parameter.NotBelow && r.Slope == 1
	_, leaderFixed := b.Fixed[r.Follows]
	if _, known := b.start[r.Follows]; known && !leaderFixed && !bounded && most == unbounded && (isGap || least <= 0) {
		d.Follows, d.Slope, d.Floor = r.Follows, r.Slope, -unbounded
		if isGap {
			d.Floor = 0
		}
	} else {
		r.Min, r.Start, r.Max, offset = r.Min+offset, r.Start+offset, r.Max+offset, 0
	}
	if !lay(&d.Axis, r, parameter, bound) {
		b.fix(name, d.Min)
		return nil
	}
	b.Dimensions = append(b.Dimensions, d)
	b.start[name] = min(max(d.Snap(r.Start)+offset, least), most)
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
func (b *box) limits(parameter sdk.Parameter) (least, most float64) {
	least, most = b.ownLimits(parameter)
	for _, other := range b.policy.Parameters {
		otherLeast, otherMost := b.ownLimits(other)
		if other.NotBelow == parameter.Name {
			most = min(most, otherMost)
		} else if other.Name == parameter.NotBelow {
			if fixed, ok := b.Fixed[other.Name]; ok {
				otherLeast = fixed
			}
			least = max(least, otherLeast)
		}
	}
	return least, most
}

func (b *box) ownLimits(parameter sdk.Parameter) (least, most float64) {
	model, bound := &b.policy.runner.Scenario.Model, b.bounds[parameter.Name]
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
func (b *box) suggestion(parameter sdk.Parameter) (r sdk.Range, suggested bool) {
	name := parameter.Name
	if i := slices.IndexFunc(b.policy.Ranges, func(r sdk.Range) bool { return r.Name == name }); i >= 0 {
		return b.policy.Ranges[i], true
	}
	item := b.policy.runner.Scenario.Model.Item()
	if name == sdk.ReviewPeriodName {
		return sdk.ReviewRange(item), false
	}
	cover, _ := item.DemandOver(1)
	r = sdk.Range{Name: name, Min: 0, Start: cover, Max: 2*cover + item.Lot() + 1}
	if given, ok := b.policy.choice.Params[name]; ok && given != 0 {
		r.Min, r.Start, r.Max = given-math.Abs(given)/2, given, given+math.Abs(given)/2
	}
	if least, most := b.ownLimits(parameter); least > -unbounded && most < unbounded {
		if r.Min, r.Max = least, most; r.Start < least || r.Start > most {
			r.Start = (least + most) / 2
		}
	}
	r.Step = math.Pow10(int(math.Floor(math.Log10((r.Max - r.Min) / 100))))
	return r, false
}

// lay sets an axis's box and lattice within its floor and ceiling. It reports false if that leaves
// only one value, which is then Min.
func lay(a *search.Axis, r sdk.Range, parameter sdk.Parameter, bound scenario.Bound) bool {
	// A suggestion that lies outside the limits moves in and keeps its width.
	width := max(r.Max-r.Min, r.Step, 1e-6)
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
		a.Step, a.UserStep = *bound.Step, true
		if bound.Min != nil {
			origin = *bound.Min
		} else if bound.Max != nil {
			origin = *bound.Max
		}
	case parameter.Type == sdk.Whole:
		a.Step = max(1, math.Round(a.Step))
	default:
		for a.Step > 0 && (math.Floor(high/a.Step+1e-9) < math.Ceil(low/a.Step-1e-9) || parameter.Positive && high > 0 && high < a.Step) {
			a.Step /= 10 // the user's range lies between two of the policy's steps
		}
	}
	if parameter.Positive && a.Floor == 0 {
		a.Floor = max(a.Step, (high-low)/1e6) / 2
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
func (b *box) gridPoints() (points float64, whole bool) {
	points, whole = 1, len(b.Dimensions) > 0
	for _, d := range b.Dimensions {
		if whole = whole && d.UserStep; d.UserStep {
			points *= math.Round((d.Max-d.Min)/d.Step) + 1
		}
	}
	return points, whole
}

// edgeNotes says which of the settings lie on a bound that only the user has set.
func (b *box) edgeNotes(settings sdk.Params) (notes []string) {
	perPeriod := !b.policy.runner.Scenario.Model.Demand.Continuous()
	for _, d := range b.Dimensions {
		parameter := b.policy.Parameters[slices.Index(sdk.ParameterNames(b.policy.Parameters), d.Name)]
		bound, value, near := b.bounds[d.Name], settings[d.Name], d.Grain()*(1-1e-6)
		lowest := parameter.Check(value-d.Grain()) != nil || d.Name == sdk.ReviewPeriodName && perPeriod && value <= 1
		side := ""
		if bound.Min != nil && value-*bound.Min < near && !lowest {
			side = "lower"
		} else if bound.Max != nil && *bound.Max-value < near && parameter.Check(value+d.Grain()) == nil {
			side = "upper"
		}
		if side != "" {
			notes = append(notes, fmt.Sprintf("%s = %v lies on the %s edge of search.bounds; a wider bound may find a better setting.", d.Name, value, side))
		}
	}
	return notes
}

// guesses says where the box rests on nothing that the policy or the user has said, which is also how a
// misspelt variable of a formula shows.
func (b *box) guesses(compared bool) (notes []string) {
	whole := b.policy.runner.Scenario.Model.Item().WholeUnits
	var fine []string
	for _, d := range b.Dimensions {
		parameter := b.policy.Parameters[slices.Index(sdk.ParameterNames(b.policy.Parameters), d.Name)]
		_, given := b.policy.choice.Params[d.Name]
		_, bounded := b.bounds[d.Name]
		if _, suggested := b.suggestion(parameter); suggested {
			continue
		}
		if !given && !bounded {
			notes = append(notes, fmt.Sprintf("%s has no value and no bounds, so it was searched from %.6g to %.6g. It is %s.", d.Name, d.Min, d.Max, parameter.Meaning))
		}
		if compared && whole && d.Step < 1 && !d.UserStep {
			fine = append(fine, d.Name)
		}
	}
	if fine != nil {
		notes = append(notes, fmt.Sprintf("%s was searched in fractions of %s, and the stock policies in whole units; to compare like with like, give steps in search.bounds.",
			b.policy.Name, strings.Join(fine, " and ")))
	}
	return notes
}
