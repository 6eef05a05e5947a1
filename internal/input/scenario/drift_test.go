package scenario_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// These tests hold the schema to the parser. They change one value at a time in scenarios that use every
// key, and ask both.

// A sampleValue is one value of a sample, with the form of the schema that it fits.
type sampleValue struct {
	path   string
	value  any
	schema *jsonschema.Schema
	with   func(other any) string // the sample's text, with another value in this place
}

func parseSample(text string) error {
	_, err := scenario.Parse(context.Background(), "testdata/item.yaml", text)
	return err
}

func encode(t *testing.T, document any) string {
	t.Helper()
	text, err := json.Marshal(document)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// formOf follows references and alternatives to the one form that a value fits.
func formOf(s *jsonschema.Schema, value any) *jsonschema.Schema {
	if s.Ref != nil {
		return formOf(s.Ref, value)
	}
	for _, form := range slices.Concat(s.AllOf, s.AnyOf) {
		if s.Types == nil && form.Validate(value) == nil {
			return formOf(form, value)
		}
	}
	return s
}

func sampleValues(t *testing.T, schema *jsonschema.Schema) (all []sampleValue) {
	t.Helper()
	for _, sample := range strings.Split(read(t, "testdata/every-key.yaml"), "\n---\n") {
		document := decode(t, sample)
		parserErr := parseSample(sample)
		schemaErr := schema.Validate(document)
		if parserErr != nil || schemaErr != nil {
			t.Fatalf("%s\nthe parser says %v\nthe schema says %v", sample, parserErr, schemaErr)
		}
		var visit func(path string, value any, s *jsonschema.Schema, put func(any))
		visit = func(path string, value any, s *jsonschema.Schema, put func(any)) {
			s = formOf(s, value)
			all = append(all, sampleValue{strings.TrimPrefix(path, "."), value, s, func(other any) string {
				put(other)
				defer put(value)
				return encode(t, document)
			}})
			switch value := value.(type) {
			case []any:
				for i, entry := range value {
					visit(path+"."+strconv.Itoa(i+1), entry, s.Items.(*jsonschema.Schema), func(other any) {
						value[i] = other
					})
				}
			case map[string]any:
				for key, entry := range value {
					child, named := s.Properties[key]
					if !named {
						child = s.AdditionalProperties.(*jsonschema.Schema)
					}
					visit(path+"."+key, entry, child, func(other any) { value[key] = other })
				}
			}
		}
		visit("", document, schema, func(other any) { document = other })
	}
	return all
}

// eachSection visits every form of the schema that names keys.
func eachSection(s *jsonschema.Schema, visit func(*jsonschema.Schema)) {
	if s == nil {
		return
	}
	if len(s.Properties) > 0 {
		visit(s)
	}
	items, _ := s.Items.(*jsonschema.Schema)
	others, _ := s.AdditionalProperties.(*jsonschema.Schema)
	properties := slices.Collect(maps.Values(s.Properties))
	for _, next := range slices.Concat(s.AllOf, s.AnyOf, properties, []*jsonschema.Schema{s.Ref, items, others}) {
		eachSection(next, visit)
	}
}

func TestEveryKeyOfTheSchemaIsDescribedAndSampled(t *testing.T) {
	schema := compileSchema(t)
	sampled := map[string]bool{}
	for _, at := range sampleValues(t, schema) {
		section, _ := at.value.(map[string]any)
		for key := range section {
			sampled[at.schema.Location+"/"+key] = true
			sampled[key] = true
		}
	}
	// A lone entry in place of a list is the same shape as the list's entries, which stand for it.
	lone := regexp.MustCompile(`/(published|initial_orders)/anyOf/1$`)
	// The demand's families are made by the code that makes the others, so each key needs only one sample.
	family := regexp.MustCompile(`/demand/anyOf/0/anyOf/\d+$`)
	eachSection(schema, func(s *jsonschema.Schema) {
		for key, property := range s.Properties {
			isSampled := sampled[s.Location+"/"+key] || family.MatchString(s.Location) && sampled[key]
			if !isSampled && !lone.MatchString(s.Location) {
				t.Errorf("%s/%s is in no scenario of testdata/every-key.yaml; add it there", s.Location, key)
			}
			if property.Description == "" {
				t.Errorf("%s/%s has no description", s.Location, key)
			}
		}
	})
}

// vocabulary is every word that the parser could take for a key: those in quotes in its source, and the
// options of a history.
func vocabulary(t *testing.T) []string {
	t.Helper()
	words := []string{"unheard_of"}
	quoted := regexp.MustCompile(`"([$a-z][a-z0-9_]*)"`)
	sources, _ := filepath.Glob("*.go")
	for _, source := range append(sources, "../../../core/random/distribution.go") {
		if !strings.HasSuffix(source, "_test.go") {
			for _, match := range quoted.FindAllStringSubmatch(read(t, source), -1) {
				words = append(words, match[1])
			}
		}
	}
	for _, option := range new(reading.Options).Fields() {
		words = append(words, strings.ReplaceAll(option.Name, "-", "_"))
	}
	slices.Sort(words)
	return slices.Compact(words)
}

func TestTheSchemaAndTheParserKnowTheSameKeys(t *testing.T) {
	if testing.Short() {
		t.Skip("this test parses thousands of scenarios")
	}
	words := vocabulary(t)
	for _, at := range sampleValues(t, compileSchema(t)) {
		section, ok := at.value.(map[string]any)
		if !ok {
			continue
		}
		for _, word := range words {
			if _, present := section[word]; present {
				continue
			}
			// The parser passes over a known key without a value, or asks for one, and refuses an unknown key.
			changed := maps.Clone(section)
			changed[word] = nil
			parserErr := parseSample(at.with(changed))
			known := at.schema.Properties[word] != nil || at.schema.AdditionalProperties != false
			needsValue := parserErr != nil && strings.Contains(parserErr.Error(), "."+word+" is missing")
			if known != (parserErr == nil || needsValue) {
				t.Errorf("%q in %q: known to the schema: %v; the parser says %v", word, at.path, known, parserErr)
			}
		}
	}
}

func TestTheSchemaAndTheParserKnowTheSameChoices(t *testing.T) {
	listed := regexp.MustCompile(
		`(?:is "unheardofunheardof"|--[a-z-]+: "unheardofunheardof" is unknown); choose from (.*)`)
	compared := 0
	for _, at := range sampleValues(t, compileSchema(t)) {
		namesPoint := strings.HasSuffix(at.path, ".supplier") || strings.HasSuffix(at.path, ".same_as")
		if strings.HasSuffix(at.path, "distribution") || namesPoint ||
			at.value == "none" && at.schema.Enum != nil && len(at.schema.Enum.Values) == 1 {
			continue // the families come from one list, and `none` stands for a number
		}
		var ours, theirs []string
		if at.schema.Enum != nil {
			for _, choice := range at.schema.Enum.Values {
				ours = append(ours, choice.(string))
			}
		}
		// An expression or a column is also met with a list, of the names that this scenario has.
		parserErr := parseSample(at.with("unheardofunheardof"))
		if match := listed.FindStringSubmatch(fmt.Sprint(parserErr)); match != nil {
			theirs = strings.Split(match[1], ", ")
			compared++
		}
		if !slices.Equal(ours, theirs) {
			t.Errorf("%s: the schema offers %q, and the parser says %v", at.path, ours, parserErr)
		}
	}
	if compared < 10 {
		t.Errorf("only %d lists of choices were compared", compared)
	}
}

func TestTheSchemaAndTheParserWantTheSameValues(t *testing.T) {
	if testing.Short() {
		t.Skip("this test parses thousands of scenarios")
	}
	schema := compileSchema(t)
	others := []any{-1e16, -1, 0, 0.5, 201, 1e7, 1e16, "two words", []any{}, []any{[]any{1}}, map[string]any{}}
	// The parser takes a number for a component's name, which then no plugin serves.
	name := regexp.MustCompile(`(policy|policies(\.\d+)?|optimizer|selector|name)$`)
	for _, at := range sampleValues(t, schema) {
		// These are the parser's complaints about one value's kind or size.
		plain := regexp.MustCompile(regexp.QuoteMeta(at.path) +
			` is [^;]*; it must be (a finite number|a whole number|a single value|a section|true or false|` +
			`0 or more|above 0|a number of size)`)
		for _, other := range others {
			text := at.with(other)
			parserErr := parseSample(text)
			schemaErr := schema.Validate(decode(t, text))
			switch {
			case schemaErr != nil && parserErr == nil && !name.MatchString(at.path):
				t.Errorf("%s: only the schema refuses %v: %v", at.path, other, schemaErr)
			case schemaErr == nil && parserErr != nil && plain.MatchString(parserErr.Error()):
				t.Errorf("%s: only the parser refuses %v: %v", at.path, other, parserErr)
			}
		}
	}
}
