package sdk

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// A Type is the kind of value that a parameter takes.
type Type string

// The types. A policy's parameters are Number or Whole; options may be any.
const (
	Number Type = "number" // also the meaning of ""
	Whole  Type = "whole"
	Amount Type = "amount" // a number, or a percentage such as 0.5%
	Text   Type = "text"
)

// A Parameter describes one parameter or option. The host checks users' values against it.
type Parameter struct {
	Name     string   `json:"name"`
	Meaning  string   `json:"meaning"`
	Type     Type     `json:"type"`
	Min      *float64 `json:"min,omitempty"`
	Max      *float64 `json:"max,omitempty"`
	Positive bool     `json:"positive,omitempty"`  // it must be above 0
	NotBelow string   `json:"not_below,omitempty"` // an earlier parameter that it must not be below
	Default  string   `json:"default,omitempty"`   // as a user would write it
	Optional bool     `json:"optional,omitempty"`  // it may be left out although it has no default
	Choices  []string `json:"choices,omitempty"`   // of a Text, if they are few
	Example  string   `json:"example,omitempty"`   // of a required option, for the conformance kit to try
}

// ReviewPeriodName is the parameter that makes a policy periodic.
const ReviewPeriodName = "review_period"

// ReviewPeriod describes the time between reviews.
func ReviewPeriod() Parameter {
	return Parameter{Name: ReviewPeriodName, Meaning: "the time between reviews", Positive: true, Default: "1"}
}

// Required reports whether the user must give a value.
func (p Parameter) Required() bool { return p.Default == "" && !p.Optional }

// Check returns an input error unless the parameter can take the value.
func (p Parameter) Check(value float64) error {
	switch {
	case p.Positive && value <= 0:
		return fault.Field(p.Name, "is %v; it must be above 0", value)
	case p.Min != nil && value < *p.Min:
		return fault.Field(p.Name, "is %v; it must be %v or more", value, *p.Min)
	case p.Max != nil && value > *p.Max:
		return fault.Field(p.Name, "is %v; it must be %v or less", value, *p.Max)
	case p.Type == Whole && value != math.Floor(value):
		return fault.Field(p.Name, "is %v; it must be a whole number", value)
	}
	return random.CheckNumber(p.Name, value)
}

func (p Parameter) checkText(text string) error {
	if p.Type == Text {
		if len(p.Choices) > 0 && !slices.Contains(p.Choices, text) {
			return fault.Field(p.Name, "is %q; %s", text, fault.Suggest(text, p.Choices))
		}
		return nil
	}
	number, wanted := text, "a number"
	if p.Type == Amount {
		number, wanted = strings.TrimSpace(strings.TrimSuffix(text, "%")), "a number or a percentage, such as 0.5%"
	}
	value, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return fault.Field(p.Name, "is %q; it must be %s", text, wanted)
	}
	return p.Check(value)
}

// ParameterNames returns the names of the parameters.
func ParameterNames(parameters []Parameter) (names []string) {
	for _, parameter := range parameters {
		names = append(names, parameter.Name)
	}
	return names
}

// CheckNames returns an input error for the first given name that is not described.
func CheckNames[Value any](described []Parameter, given map[string]Value) error {
	known := ParameterNames(described)
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(known, name) {
			return fault.Field(name, "is unknown; %s", fault.Suggest(name, known))
		}
	}
	return nil
}

// ResolveParams checks a policy's parameters and adds their defaults.
func ResolveParams(described []Parameter, given Params) (Params, error) {
	if err := CheckNames(described, given); err != nil {
		return nil, err
	}
	params := Params{}
	for _, p := range described {
		value, ok := given[p.Name]
		switch {
		case !ok && p.Required():
			return nil, fault.Field(p.Name, "is missing; give %s", p.Meaning)
		case !ok && p.Default == "":
			continue
		case !ok:
			value, _ = strconv.ParseFloat(p.Default, 64)
		}
		if err := p.Check(value); err != nil {
			return nil, err
		}
		if lower, ok := params[p.NotBelow]; ok && value < lower {
			return nil, fault.Field(p.Name, "is %v; it must be at least %s, %v", value, p.NotBelow, lower)
		}
		params[p.Name] = value
	}
	return params, nil
}

// Options are the values of a component's options, as text. A component gets them checked and with
// their defaults.
type Options map[string]string

// ResolveOptions checks options and adds their defaults.
func ResolveOptions(described []Parameter, given Options) (Options, error) {
	if err := CheckNames(described, given); err != nil {
		return nil, err
	}
	options := Options{}
	for _, p := range described {
		text, ok := given[p.Name]
		switch {
		case !ok && p.Required():
			return nil, fault.Field(p.Name, "is missing; give %s", p.Meaning)
		case !ok && p.Default == "":
			continue
		case !ok:
			text = p.Default
		}
		if err := p.checkText(text); err != nil {
			return nil, err
		}
		options[p.Name] = text
	}
	return options, nil
}

// Number returns a numeric option, or 0 if it was left out.
func (o Options) Number(name string) float64 {
	value, _ := strconv.ParseFloat(o[name], 64)
	return value
}

// Int returns a Whole option, or 0 if it was left out.
func (o Options) Int(name string) int { return int(o.Number(name)) }

// Amount returns an Amount option. A percentage is taken of the size of base.
func (o Options) Amount(name string, base float64) float64 {
	text, relative := strings.CutSuffix(o[name], "%")
	value, _ := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if relative {
		return value / 100 * math.Abs(base)
	}
	return value
}
