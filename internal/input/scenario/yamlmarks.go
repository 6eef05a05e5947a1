package scenario

import (
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// A position is counted as the YAML library does: from 1, and in characters.
type position struct{ line, column int }

// findMarks returns where a text has a !. The library drops one that stands alone before a value, without a trace.
func findMarks(text string) map[position]bool {
	marks := map[position]bool{}
	at := position{line: 1}
	for _, c := range strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n") {
		at.column++
		switch c {
		case '!':
			marks[at] = true
		case '\n', '\r', '\u0085', '\u2028', '\u2029':
			at = position{line: at.line + 1}
		}
	}
	return marks
}

func (c *converter) findAliased(node *yaml.Node) {
	if node.Kind == yaml.AliasNode {
		c.aliased[node.Alias] = true
	}
	for _, child := range node.Content {
		c.findAliased(child)
	}
}

// checkProperties refuses a tag or an anchor that would take away a part of a value, and notes one that may.
func (c *converter) checkProperties(v *value, node *yaml.Node) error {
	const quote = "put quotes around a value that starts with"
	standardTags := []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq", "!!merge"}
	isTagged := node.Style&yaml.TaggedStyle != 0
	isScalar := node.Kind == yaml.ScalarNode
	isEmpty := isScalar && node.Tag == "!!null" && node.Value == ""
	isUnusedAnchor := node.Anchor != "" && !c.aliased[node]
	switch {
	case isTagged && !slices.Contains(standardTags, node.Tag):
		return v.fail("YAML reads %s as a tag, which is unknown; %s !", node.Tag, quote)
	case !isTagged && isScalar && c.marks[position{node.Line, node.Column}]:
		return v.fail("YAML drops the ! before a value; %s !, or write `not`", quote)
	case isEmpty && isUnusedAnchor:
		return v.fail("YAML reads &%s as an anchor without a value; %s &", node.Anchor, quote)
	case isScalar && isUnusedAnchor && !isNumeral(node.Value):
		v.doubt = "is read without &" + node.Anchor + ", which YAML takes for an anchor; " + quote + " &"
	case isEmpty:
		v.doubt = "has no value, and is left out; give it one, or remove it"
	}
	return nil
}

func isNumeral(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// warnOfSyntax passes on the doubts about the values below one.
func (s *Scenario) warnOfSyntax(f field) {
	if f.doubt != "" {
		s.addWarning(f.path, "%s", f.doubt)
	}
	for i, child := range f.children {
		key := strconv.Itoa(i + 1)
		if f.kind == mapping {
			key = f.keys[i]
		}
		s.warnOfSyntax(field{child, strings.TrimPrefix(f.path+"."+key, "."), f.failure})
	}
}
