package scenario

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/restock-sim/restock/core/fault"
)

// Limits of a scenario file.
const (
	maxBytes  = 4 << 20
	maxDepth  = 32
	maxValues = 1_000_000 // with every alias written out
)

type kind int

const (
	null kind = iota
	scalar
	list
	mapping
)

// A value is a piece of a scenario, with its aliases resolved and its origin kept. Scalars stay text,
// so that an item called 007 or `no` keeps its name.
type value struct {
	kind     kind
	text     string
	keys     []string // of a mapping's children
	children []*value
	source   string // the file, or the flag
	line     int
}

func (v *value) place() string {
	if v.line == 0 {
		return v.source
	}
	return v.source + ":" + strconv.Itoa(v.line)
}

// child returns the entry under a key or, in a list, under a number from 1; or nil.
func (v *value) child(key string) *value {
	if number, err := strconv.Atoi(key); err == nil && v.kind == list && number >= 1 && number <= len(v.children) {
		return v.children[number-1]
	}
	if i := slices.Index(v.keys, key); i >= 0 {
		return v.children[i]
	}
	return nil
}

func (v *value) put(key string, child *value) {
	if old := v.child(key); old != nil {
		*old = *child
		return
	}
	v.keys, v.children = append(v.keys, key), append(v.children, child)
}

func parse(source, text string) (*value, error) {
	// Text pasted from a page or a word processor has no-break spaces, which YAML takes for letters.
	text = strings.ReplaceAll(text, "\u00a0", " ")
	if trimmed := strings.TrimSpace(text); strings.HasPrefix(trimmed, "{") {
		text = strings.ReplaceAll(text, "\t", " ") // JSON may be indented with tabs
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var document, second yaml.Node
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return &value{source: source}, nil
	} else if err != nil {
		return nil, syntaxError(source, text, err)
	}
	if err := decoder.Decode(&second); err == nil && second.Content[0].Tag != "!!null" {
		return nil, fault.At(fmt.Sprintf("%s:%d", source, second.Line), "a second document starts here; keep one scenario in a file")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(source, text, err)
	}
	return (&converter{source: source}).convert(document.Content[0], 0)
}

func syntaxError(source, text string, err error) error {
	problem, place := strings.TrimPrefix(err.Error(), "yaml: "), source
	if match := regexp.MustCompile(`line (\d+)(?:, column \d+)?: (.*)`).FindStringSubmatch(problem); match != nil {
		place, problem = source+":"+match[1], match[2]
	}
	mend := "check the indentation and the brackets, and put quotes around an expression that holds ? or :"
	if tab := regexp.MustCompile(`(?m)^ *\t`).FindStringIndex(text); tab != nil {
		place, mend = fmt.Sprintf("%s:%d", source, 1+strings.Count(text[:tab[0]], "\n")), "indent with spaces, not tabs"
	}
	if fence := regexp.MustCompile("(?m)^ *```").FindStringIndex(text); fence != nil {
		place, mend = fmt.Sprintf("%s:%d", source, 1+strings.Count(text[:fence[0]], "\n")), "remove the lines of ```, which belong to a Markdown page"
	}
	if strings.Contains(problem, "max depth") {
		mend = fmt.Sprintf("the limit of nesting is %d levels", maxDepth)
	}
	return fault.At(place, "this is not valid YAML (%s); %s", problem, mend)
}

type converter struct {
	source string
	values int
}

func (c *converter) convert(node *yaml.Node, depth int) (*value, error) {
	v := &value{source: c.source, line: node.Line}
	if c.values++; c.values > maxValues {
		return nil, fault.At(v.place(), "with its aliases written out, the file holds more than the limit of %d values", maxValues)
	}
	if depth > maxDepth {
		return nil, fault.At(v.place(), "the nesting is deeper than the limit of %d levels; does an alias refer to itself?", maxDepth)
	}
	switch node.Kind {
	case yaml.AliasNode:
		return c.convert(node.Alias, depth+1)
	case yaml.MappingNode:
		return v, c.fillMapping(v, node, depth)
	case yaml.SequenceNode:
		v.kind = list
		for _, item := range node.Content {
			child, err := c.convert(item, depth+1)
			if err != nil {
				return nil, err
			}
			v.children = append(v.children, child)
		}
	default:
		if node.Tag != "!!null" {
			v.kind, v.text = scalar, strings.TrimSpace(node.Value)
		}
	}
	return v, nil
}

// maxKeys keeps the search for a repeated key quick.
const maxKeys = 1000

func (c *converter) fillMapping(v *value, node *yaml.Node, depth int) error {
	v.kind = mapping
	var merged []*value
	for pair := range slices.Chunk(node.Content, 2) {
		child, err := c.convert(pair[1], depth+1)
		if err != nil {
			return err
		}
		key := strings.TrimSpace(pair[0].Value)
		child.line = pair[0].Line
		switch earlier := v.child(key); {
		case pair[0].Tag == "!!merge" && child.kind == list:
			merged = append(merged, child.children...)
		case pair[0].Tag == "!!merge":
			merged = append(merged, child)
		case earlier != nil:
			return fault.At(child.place(), "%s is given twice, here and on line %d; keep one", key, earlier.line)
		case len(v.keys) >= maxKeys:
			return fault.At(child.place(), "a section has more than the limit of %d keys", maxKeys)
		default:
			v.put(key, child)
		}
	}
	for _, other := range merged {
		for i, key := range other.keys {
			if v.child(key) == nil && len(v.keys) < maxKeys {
				v.put(key, other.children[i])
			}
		}
	}
	return nil
}

// An Override sets one value from the command line.
type Override struct {
	Flag, Path string
	Value      string // YAML; null removes the key
}

func (v *value) apply(override Override) error {
	replacement, err := parse(override.Flag, override.Value)
	if trimmed := strings.TrimSpace(override.Value); !strings.HasPrefix(trimmed, "{") && !strings.HasPrefix(trimmed, "[") &&
		(err != nil || replacement.kind == mapping) {
		replacement, err = &value{kind: scalar, text: trimmed, source: override.Flag}, nil // an expression such as a ? b : c
	}
	if err != nil {
		return err
	}
	replacement.forgetLines()
	keys := strings.Split(override.Path, ".")
	for i, key := range keys {
		switch {
		case key == "" || v.kind == list && v.child(key) == nil:
			return fault.At(override.Flag, "%q is not a path in the scenario; write one such as costs.holding, and count the entries of a list from 1", override.Path)
		case v.kind == scalar && slices.Contains([]string{"policy", "optimizer", "selector"}, keys[max(0, i-1)]):
			name := *v
			*v = value{kind: mapping, keys: []string{"name"}, children: []*value{&name}, source: v.source, line: v.line}
		case v.kind == scalar || v.kind == null:
			*v = value{kind: mapping, source: override.Flag}
		}
		if at := slices.Index(v.keys, key); i == len(keys)-1 && replacement.kind == null && at >= 0 {
			v.keys, v.children = slices.Delete(v.keys, at, at+1), slices.Delete(v.children, at, at+1)
		} else if i == len(keys)-1 {
			v.put(key, replacement)
		} else if v.child(key) == nil {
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

func (v *value) yaml(depth int) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: v.text}
	switch v.kind {
	case scalar:
		if slices.Contains([]string{"", "~", "null"}, strings.ToLower(v.text)) {
			node.Style = yaml.DoubleQuotedStyle
		}
		return node
	case null:
		node.Value = "null"
		return node
	case list:
		node.Kind = yaml.SequenceNode
	case mapping:
		node.Kind = yaml.MappingNode
	}
	if depth > 0 && !slices.ContainsFunc(v.children, func(child *value) bool { return child.kind > scalar }) || depth > 1 && v.kind == mapping {
		node.Style = yaml.FlowStyle
	}
	for i, child := range v.children {
		if v.kind == list {
			node.Content = append(node.Content, child.yaml(depth+1))
		} else if child.kind != null {
			node.Content = append(node.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: v.keys[i]}, child.yaml(depth+1))
		}
	}
	return node
}

// YAML returns the scenario with the command line's changes and the run's defaults written in, so that
// it gives the same result again.
func (s *Scenario) YAML() string {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = encoder.Encode(s.root.yaml(0)) // a tree of text, into memory
	return text.String()
}
