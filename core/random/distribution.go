package random

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/fault"
)

// A Family is a kind of distribution.
type Family string

// The families, under their names in a scenario.
const (
	Constant         Family = "constant"
	Normal           Family = "normal"
	Gamma            Family = "gamma"
	Lognormal        Family = "lognormal"
	NegativeBinomial Family = "negative-binomial"
	Poisson          Family = "poisson"
	Exponential      Family = "exponential"
	Uniform          Family = "uniform"
	Triangular       Family = "triangular"
	Discrete         Family = "discrete"
)

// Families lists the names of the families.
func Families() []string {
	return []string{
		string(Constant), string(Normal), string(Gamma), string(Lognormal), string(NegativeBinomial),
		string(Poisson), string(Exponential), string(Uniform), string(Triangular), string(Discrete),
	}
}

// Parameters lists the parameters that the family takes, or nothing if it is unknown.
func (f Family) Parameters() []string {
	switch f {
	case Constant:
		return []string{"value"}
	case Normal, Gamma, Lognormal, NegativeBinomial:
		return []string{"mean", "sd"}
	case Poisson, Exponential:
		return []string{"mean"}
	case Uniform:
		return []string{"min", "max"}
	case Triangular:
		return []string{"min", "mode", "max"}
	case Discrete:
		return []string{"values", "weights"}
	}
	return nil
}

// A Distribution is a family with its parameters. Negative draws count as zero.
//
// Mean and SD are always those of the variable itself, also for the lognormal.
type Distribution struct {
	Family  Family    `json:"distribution"`
	Value   float64   `json:"value,omitempty"`
	Mean    float64   `json:"mean,omitempty"`
	SD      float64   `json:"sd,omitempty"`
	Min     float64   `json:"min,omitempty"`
	Mode    float64   `json:"mode,omitempty"`
	Max     float64   `json:"max,omitempty"`
	Values  []float64 `json:"values,omitempty"`
	Weights []float64 `json:"weights,omitempty"` // none makes the values equally likely
}

// MaxMagnitude bounds every quantity, time and cost rate, so that no sum over a run can overflow.
const MaxMagnitude = 1e15

const (
	// maxVariation bounds the ratio of sd to mean. Beyond it nearly every draw is 0, and no run would find the mean.
	maxVariation = 1e4
	// roundingError is the relative difference below which two figures count as equal.
	roundingError = 1e-9
	// poissonExcess is the relative excess of variance over mean below which a negative binomial is drawn as Poisson.
	poissonExcess = 1e-6
)

// CheckNumber returns an input error unless the value is finite and within MaxMagnitude.
func CheckNumber(field string, value float64) error {
	if !(math.Abs(value) <= MaxMagnitude) {
		return fault.Field(field, "is %v; it must be a number of size %g at most", value, MaxMagnitude)
	}
	return nil
}

// CheckAmount is CheckNumber for a value that must not be negative.
func CheckAmount(field string, value float64) error {
	if value < 0 {
		return fault.Field(field, "is %v; it must be 0 or more", value)
	}
	return CheckNumber(field, value)
}

// Validate returns an input error that names the first parameter that is wrong.
func (d Distribution) Validate() error {
	takes := d.Family.Parameters()
	isSet := []bool{
		d.Value != 0, d.Mean != 0, d.SD != 0, d.Min != 0, d.Mode != 0, d.Max != 0, d.Values != nil, d.Weights != nil,
	}
	for i, name := range []string{"value", "mean", "sd", "min", "mode", "max", "values", "weights"} {
		if takes != nil && isSet[i] && !slices.Contains(takes, name) {
			return fault.Field(name, "is not a parameter of the %s distribution, which takes %s", d.Family,
				strings.Join(takes, " and "))
		}
	}
	switch d.Family {
	case Constant:
		return CheckAmount("value", d.Value)
	case Normal, Gamma, Lognormal, NegativeBinomial, Poisson, Exponential:
		return d.validateMoments()
	case Uniform, Triangular:
		return d.validateRange()
	case Discrete:
		return d.validateTable()
	}
	return fault.Field("distribution", "is %q, which is unknown; %s", d.Family,
		fault.Suggest(string(d.Family), Families()))
}

func (d Distribution) validateMoments() error {
	if err := CheckAmount("mean", d.Mean); err != nil {
		return err
	}
	if err := CheckAmount("sd", d.SD); err != nil {
		return err
	}
	switch {
	case d.Family == Normal || d.Family == Poisson || d.Family == Exponential:
	case d.SD > 0 && d.Mean == 0:
		return fault.Field("mean", "is 0; a %s distribution with an sd needs a mean above 0", d.Family)
	case d.SD > maxVariation*d.Mean:
		return fault.Field("sd", "is %v; it must be at most 10,000 times the mean", d.SD)
	case d.Family == NegativeBinomial && d.SD*d.SD < d.Mean*(1-roundingError):
		return fault.Field("sd",
			"is %v; a negative binomial needs at least %.6g, the root of its mean (for less, use normal or discrete)",
			d.SD, math.Sqrt(d.Mean))
	}
	return nil
}

func (d Distribution) validateRange() error {
	if err := CheckNumber("min", d.Min); err != nil {
		return err
	}
	if err := CheckAmount("max", d.Max); err != nil {
		return err
	}
	if d.Max < d.Min {
		return fault.Field("max", "is %v; it must be at least min, %v", d.Max, d.Min)
	}
	if d.Family == Triangular && !(d.Min <= d.Mode && d.Mode <= d.Max) {
		return fault.Field("mode", "is %v; it must lie between min and max, %v and %v", d.Mode, d.Min, d.Max)
	}
	return nil
}

func (d Distribution) validateTable() error {
	if len(d.Values) == 0 {
		return fault.Field("values", "is empty; list at least one value")
	}
	for _, value := range d.Values {
		if err := CheckNumber("values", value); err != nil {
			return err
		}
	}
	if d.Weights == nil {
		return nil
	}
	if len(d.Weights) != len(d.Values) {
		return fault.Field("weights", "has %d entries for %d values; give one weight a value", len(d.Weights),
			len(d.Values))
	}
	for _, weight := range d.Weights {
		if err := CheckAmount("weights", weight); err != nil {
			return err
		}
	}
	if floats.Sum(d.Weights) == 0 {
		return fault.Field("weights", "are all 0; at least one must be above 0")
	}
	return nil
}

// simplified replaces a family at the edge of its range by the family that it becomes there.
func (d Distribution) simplified() Distribution {
	switch d.Family {
	case Normal, Gamma, Lognormal:
		if d.SD <= roundingError*d.Mean {
			return Distribution{Family: Constant, Value: d.Mean}
		}
	case NegativeBinomial:
		if d.SD*d.SD <= d.Mean*(1+poissonExcess) {
			return Distribution{Family: Poisson, Mean: d.Mean}.simplified()
		}
	case Poisson, Exponential:
		if d.Mean == 0 {
			return Distribution{Family: Constant}
		}
	case Uniform, Triangular:
		if d.Min == d.Max {
			return Distribution{Family: Constant, Value: d.Max}
		}
	}
	return d
}
