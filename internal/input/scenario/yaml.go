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

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/database"
)

// Limits of a scenario file.
const (
	maxBytes  = 4 << 20
	maxDepth  = 32
	maxValues = 1_000_000 // with every alias written out
)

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
		at := value{source: source, line: second.Line}
		return nil, at.fail("a second document starts here; keep one scenario in a file")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(source, text, err)
	}
	c := &converter{source: source, marks: findMarks(text), aliased: map[*yaml.Node]bool{}}
	c.findAliased(&document)
	return c.convert(document.Content[0], 0)
}

func syntaxError(source, text string, err error) error {
	problem := strings.TrimPrefix(err.Error(), "yaml: ")
	at := value{source: source}
	if match := regexp.MustCompile(`line (\d+)(?:, column \d+)?: (.*)`).FindStringSubmatch(problem); match != nil {
		at.line, _ = strconv.Atoi(match[1]) // the library tells its line in no other way
		problem = match[2]
	}
	mend := "check the indentation and the brackets, and put quotes around an expression that holds ? or : " +
		"or starts with !"
	lineOf := func(offset int) int { return 1 + strings.Count(text[:offset], "\n") }
	if tab := regexp.MustCompile(`(?m)^ *\t`).FindStringIndex(text); tab != nil {
		at.line = lineOf(tab[0])
		mend = "indent with spaces, not tabs"
	}
	if fence := regexp.MustCompile("(?m)^ *```").FindStringIndex(text); fence != nil {
		at.line = lineOf(fence[0])
		mend = "remove the lines of ```, which belong to a Markdown page"
	}
	if strings.Contains(problem, "max depth") {
		mend = fmt.Sprintf("the limit of nesting is %d levels", maxDepth)
	}
	return at.fail("this is not valid YAML (%s); %s", problem, mend)
}

// A converter turns the nodes of the YAML library into values, and counts them.
type converter struct {
	source  string
	values  int
	marks   map[position]bool // where the text has a !
	aliased map[*yaml.Node]bool
}

func (c *converter) convert(node *yaml.Node, depth int) (*value, error) {
	v := &value{source: c.source, line: node.Line}
	c.values++
	if c.values > maxValues {
		return nil, v.fail("with its aliases written out, the file holds more than the limit of %d values", maxValues)
	}
	if depth > maxDepth {
		return nil, v.fail("the nesting is deeper than the limit of %d levels; does an alias refer to itself?",
			maxDepth)
	}
	if err := c.checkProperties(v, node); err != nil {
		return nil, err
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
			v.kind = scalar
			v.text = strings.TrimSpace(node.Value)
			v.comment = node.LineComment
		}
	}
	return v, nil
}

// maxKeys keeps the search for a repeated key quick.
const maxKeys = 4000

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
		if err := c.checkProperties(&value{source: c.source, line: child.line}, pair[0]); err != nil {
			return err
		}
		switch earlier := v.child(key); {
		case pair[0].Tag == "!!merge" && child.kind == list:
			merged = append(merged, child.children...)
		case pair[0].Tag == "!!merge":
			merged = append(merged, child)
		case earlier != nil:
			return child.fail("%s is given twice, here and on line %d; keep one", key, earlier.line)
		case len(v.keys) >= maxKeys:
			return child.fail("a section has more than the limit of %d keys; that of stock_points is %d",
				maxKeys, inventory.MaxPoints)
		default:
			v.put(key, child)
		}
	}
	for _, other := range merged {
		if other.kind != mapping {
			return other.fail("<< merges a section into this one, as in `<<: *defaults`, but is given none")
		}
		for i, key := range other.keys {
			if v.child(key) == nil && len(v.keys) < maxKeys {
				v.put(key, other.children[i])
			}
		}
	}
	return nil
}

func (v *value) yaml(depth int) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: database.WithoutPasswords(v.text)}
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
	isFlat := !slices.ContainsFunc(v.children, func(child *value) bool { return child.kind > scalar })
	if depth > 0 && isFlat || depth > 1 && v.kind == mapping {
		node.Style = yaml.FlowStyle
	}
	for i, child := range v.children {
		if v.kind == list {
			node.Content = append(node.Content, child.yaml(depth+1))
		} else if child.kind != null {
			key := &yaml.Node{Kind: yaml.ScalarNode, Value: v.keys[i]}
			node.Content = append(node.Content, key, child.yaml(depth+1))
		}
	}
	return node
}

// YAML returns the scenario with the command line's changes and the run's defaults written in, so that
// it gives the same result again. It holds no password.
func (s *Scenario) YAML() string {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = encoder.Encode(s.root.yaml(0)) // a tree of text, into memory
	return text.String()
}
