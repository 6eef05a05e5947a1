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
	digits := text
	wanted := "a number"
	if p.Type == Amount {
		digits = strings.TrimSpace(strings.TrimSuffix(text, "%"))
		wanted = "a number or a percentage, such as 0.5%"
	}
	value, err := strconv.ParseFloat(digits, 64)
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

// resolve checks the given values, and adds the defaults. The check also sees the values before its own.
func resolve[Value any](
	described []Parameter, given map[string]Value, fromText func(string) Value,
	check func(Parameter, Value, map[string]Value) error,
) (map[string]Value, error) {
	if err := CheckNames(described, given); err != nil {
		return nil, err
	}
	resolved := map[string]Value{}
	for _, p := range described {
		value, ok := given[p.Name]
		switch {
		case !ok && p.Required():
			return nil, fault.Field(p.Name, "is missing; give %s", p.Meaning)
		case !ok && p.Default == "":
			continue
		case !ok:
			value = fromText(p.Default)
		}
		if err := check(p, value, resolved); err != nil {
			return nil, err
		}
		resolved[p.Name] = value
	}
	return resolved, nil
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return value
}

// ResolveParams checks a policy's parameters and adds their defaults.
func ResolveParams(described []Parameter, given Params) (Params, error) {
	return resolve(described, given, number, func(p Parameter, value float64, earlier map[string]float64) error {
		if lower, ok := earlier[p.NotBelow]; ok && value < lower {
			return fault.Field(p.Name, "is %v; it must be at least %s, %v", value, p.NotBelow, lower)
		}
		return p.Check(value)
	})
}
