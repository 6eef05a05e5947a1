package scenario

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// An Override sets one value from the command line.
type Override struct {
	Flag, Path string
	Value      string // YAML; null removes the key
}

// parseValue reads an override's value as YAML. Text without brackets that is not a plain value in YAML is an
// expression, such as `a ? b : c`.
func (o Override) parseValue() (*value, error) {
	parsed, err := parse(o.Flag, o.Value)
	text := strings.TrimSpace(o.Value)
	bracketed := strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[")
	isPlainValue := err == nil && parsed.kind != mapping
	if bracketed || isPlainValue {
		return parsed, err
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
