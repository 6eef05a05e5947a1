package scenario

import (
	"maps"
	"path"
	"slices"
	"strings"
)

// A Key is a path that an Override can set.
type Key struct {
	Path, Meaning string
	Section       bool     // further keys lie under it
	Choices       []string // its values, if they are few
}

// Keys lists the keys in the order of their paths, but for those in lists and those that the user names.
func Keys() []Key {
	root := scenarioShape()
	found := map[string]Key{}
	var visit func(at string, s shape)
	visit = func(at string, s shape) {
		if s.Ref != "" {
			s = root.Definitions[path.Base(s.Ref)]
		}
		key := found[at]
		key.Path = at
		key.Section = key.Section || s.Properties != nil || s.Others != nil
		key.Choices = append(key.Choices, s.Enum...)
		if slices.Equal(s.Type, []string{"boolean"}) {
			key.Choices = []string{"true", "false"}
		}
		if key.Meaning == "" {
			key.Meaning = s.Description
		}
		found[at] = key
		if len(s.AnyOf) > 0 && s.AnyOf[0].Items != nil {
			return
		}
		for _, form := range slices.Concat(s.AllOf, s.AnyOf) {
			visit(at, form)
		}
		for name, child := range s.Properties {
			visit(strings.TrimPrefix(at+"."+name, "."), child)
		}
	}
	visit("", root)
	delete(found, "")
	delete(found, "$schema")
	return slices.SortedFunc(maps.Values(found), func(a, b Key) int { return strings.Compare(a.Path, b.Path) })
}
