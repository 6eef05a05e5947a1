package promises

import (
	"encoding/json"
	"path"
	"slices"
	"strings"
	"testing"
)

// The keys are read from the JSON Schema, which the tests of the package scenario hold equal to the parser.
func TestScenarioKeys(t *testing.T) {
	var top schema
	check(t, json.Unmarshal(restock(t, "schema"), &top))
	s := surface{}
	s.addKeys(t, "", top, top.Definitions, nil)
	checkKept(t, "scenario-keys.txt", s)
}

type schema struct {
	Ref                     string `json:"$ref"`
	Type, Enum              []string
	Items                   *schema
	Properties, Definitions map[string]schema
	AdditionalProperties    json.RawMessage // false, or a schema
	AllOf, AnyOf, OneOf     []schema
}

// addKeys adds the types and the words that a key takes, and then the keys below it. In a key, [] stands for the
// entries of a list, and * for a name that the user chooses. Within holds the definitions that lead to the key.
func (s surface) addKeys(t *testing.T, key string, form schema, definitions map[string]schema, within []string) {
	t.Helper()
	if form.Ref != "" && !slices.Contains(within, form.Ref) {
		within = append(slices.Clone(within), form.Ref)
		form = definitions[path.Base(form.Ref)]
	}
	if key != "" {
		s.addValues(strings.TrimPrefix(key, "."), form)
	}
	for _, alternative := range slices.Concat(form.AllOf, form.AnyOf, form.OneOf) {
		s.addKeys(t, key, alternative, definitions, within)
	}
	for name, child := range form.Properties {
		s.addKeys(t, key+"."+name, child, definitions, within)
	}
	if form.Items != nil {
		s.addKeys(t, key+"[]", *form.Items, definitions, within)
	}
	if strings.HasPrefix(string(form.AdditionalProperties), "{") {
		var entry schema
		check(t, json.Unmarshal(form.AdditionalProperties, &entry))
		s.addKeys(t, key+".*", entry, definitions, within)
	}
}

func (s surface) addValues(key string, form schema) {
	for _, word := range form.Enum {
		s.add(key, "=", word)
	}
	if len(form.Enum) == 0 {
		for _, kind := range form.Type {
			s.add(key, "takes", kind)
		}
	}
	if slices.Contains(form.Type, "number") {
		s.add(key, "takes", "integer") // so that a key that took only whole numbers may come to take any
	}
}
