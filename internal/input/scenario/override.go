package scenario

import (
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// An Override sets one value from the command line.
type Override struct {
	Flag, Path string
	Value      string // text, or YAML in brackets or quotes; null removes the key

	typed *value // stands in place of Value, and is not parsed
}

// Figure returns the override that sets a path to a number. The scenario shows it in the user's own spelling, if that
// is one of this number.
func Figure(flag, path string, number float64, spelling string) Override {
	if spelt, err := strconv.ParseFloat(spelling, 64); err != nil || spelt != number {
		spelling = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return Override{Flag: flag, Path: path, typed: figure(flag, number, spelling)}
}

// LeastFillRate returns the override that sets Scenario.FillRate, in place of the scenario's constraints. The scenario
// shows it as a constraint.
func LeastFillRate(flag string, share float64) Override {
	floor := figure(flag, share, "fill_rate >= "+strconv.FormatFloat(share, 'f', -1, 64))
	return Override{Flag: flag, Path: "constraints", typed: &value{kind: list, children: []*value{floor}, source: flag}}
}

// LostSales returns the override under which customers do not wait.
func LostSales(flag string) Override {
	return Override{Flag: flag, Path: "rules.unmet", typed: figure(flag, 0, "lost")}
}

func figure(flag string, number float64, text string) *value {
	return &value{kind: scalar, text: text, source: flag, isFigure: true, figure: number}
}

// Changes are what a command changes in its scenario. Each is written as it would be there, and "" changes nothing.
type Changes struct {
	Policies                    string // with commas between them
	Optimizer, Selector, Budget string
	Correction, Clusters        string
	Repeats                     string
	Seed                        string
	Sets                        []string // each is path=value
}

// Overrides returns the Sets last, so that they can add options to a component that another change names.
func (c Changes) Overrides() ([]Override, error) {
	if c.Policies != "" {
		c.Policies = "[" + c.Policies + "]"
	}
	overrides := slices.DeleteFunc([]Override{
		{Flag: "--policy", Path: "search.policies", Value: c.Policies},
		{Flag: "--optimizer", Path: "search.optimizer", Value: c.Optimizer},
		{Flag: "--selector", Path: "search.selector", Value: c.Selector},
		{Flag: "--budget", Path: "search.budget", Value: c.Budget},
		{Flag: "--correction", Path: "compare.correction", Value: c.Correction},
		{Flag: "--clusters", Path: "compare.clusters", Value: c.Clusters},
		{Flag: "--repeats", Path: "study.repeats", Value: c.Repeats},
		{Flag: "--seed", Path: "run.seed", Value: c.Seed},
	}, func(o Override) bool { return o.Value == "" })
	for _, set := range c.Sets {
		path, value, ok := strings.Cut(set, "=")
		if !ok {
			return nil, fault.At("--set", "%q has no =; write path=value, as in costs.holding=0.1", set)
		}
		overrides = append(overrides, Override{Flag: "--set", Path: strings.TrimSpace(path), Value: value})
	}
	return overrides, nil
}

// parseValue takes an override's value literally, so that # and ! mean nothing in it. Only a list, a section and a
// value that is wholly in quotes are YAML.
func (o Override) parseValue() (*value, error) {
	if o.typed != nil {
		return o.typed, nil
	}
	text := strings.TrimSpace(strings.ReplaceAll(o.Value, "\u00a0", " "))
	if text == "" {
		return nil, fault.At(o.Flag, "gives %s no value; write one after the =, or null to remove the key", o.Path)
	}
	switch first, last := text[0], text[len(text)-1]; {
	case slices.Contains([]string{"null", "Null", "NULL", "~"}, text):
		return &value{source: o.Flag}, nil
	case first == '[' && last != ']' && strings.Contains(text, "]"): // a name such as Desk
	case first == '{' || first == '[' || strings.HasPrefix(text, "- ") && strings.Contains(text, "\n"):
		return parse(o.Flag, o.Value)
	case (first == '"' || first == '\'') && last == first:
		if parsed, err := parse(o.Flag, text); err == nil && parsed.kind == scalar && parsed.comment == "" {
			return parsed, nil
		}
	}
	return &value{kind: scalar, text: text, source: o.Flag}, nil
}

// apply sets the value at an override's path, and creates the sections on the way to it.
func (v *value) apply(override Override) error {
	replacement, err := override.parseValue()
	if err != nil {
		return err
	}
	replacement.forgetLines()
	keys := v.keysOf(override.Path)
	for i, key := range keys {
		switch {
		case key == "" || v.kind == list && v.child(key) == nil:
			return fault.At(override.Flag, "%q is not a path in the scenario; "+
				"write one such as costs.holding, and count the entries of a list from 1", override.Path)
		case v.kind == scalar && slices.Contains([]string{"policy", "optimizer", "selector"}, keys[max(0, i-1)]):
			// The short form `optimizer: genetic` becomes `optimizer: {name: genetic}`.
			name := *v
			*v = value{kind: mapping, keys: []string{"name"}, children: []*value{&name}, source: v.source, line: v.line}
		case v.kind == scalar || v.kind == null:
			*v = value{kind: mapping, source: override.Flag}
		}
		isLast := i == len(keys)-1
		switch at := slices.Index(v.keys, key); {
		case isLast && replacement.kind == null && at >= 0:
			v.keys = slices.Delete(v.keys, at, at+1)
			v.children = slices.Delete(v.children, at, at+1)
		case isLast:
			v.put(key, replacement)
		case v.child(key) == nil:
			v.put(key, &value{source: override.Flag})
		}
		v = v.child(key)
	}
	return nil
}

func (v *value) forgetLines() {
	v.line = 0
	for _, child := range v.children {
		child.forgetLines()
	}
}
