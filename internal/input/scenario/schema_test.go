package scenario_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/restock-sim/restock/internal/input/scenario"
)

// compileSchema also checks the schema against that of its draft.
func compileSchema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	var text bytes.Buffer
	if err := scenario.WriteSchema(&text); err != nil {
		t.Fatal(err)
	}
	document, err := jsonschema.UnmarshalJSON(&text)
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("restock.schema.json", document); err != nil {
		t.Fatal(err)
	}
	schema, err := compiler.Compile("restock.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func decode(t *testing.T, text string) (document any) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return document
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestTheSchemaPassesEveryScenarioThatShips(t *testing.T) {
	schema := compileSchema(t)
	validate := func(source, text string) {
		if err := schema.Validate(decode(t, text)); err != nil {
			t.Errorf("%s: %v", source, err)
		}
	}
	validate("the starter", read(t, "../../cli/starter.yaml"))

	examples := 0
	err := filepath.WalkDir("../../../examples", func(path string, _ fs.DirEntry, err error) error {
		if err == nil && filepath.Ext(path) == ".yaml" {
			validate(path, read(t, path))
			examples++
		}
		return err
	})
	blocks := 0
	pages, _ := filepath.Glob("../../../docs/*/*.md")
	showsNoScenario := func(page string) bool { return filepath.Base(page) == "projects.md" }
	pages = slices.DeleteFunc(pages, showsNoScenario)
	for _, page := range append(pages, "../../../README.md") {
		for _, block := range regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(read(t, page), -1) {
			// A block may show only some keys, which are then laid over a whole scenario.
			whole := decode(t, item).(map[string]any)
			if part, ok := decode(t, block[1]).(map[string]any); ok {
				for key, value := range part {
					whole[key] = value
				}
			}
			validate(page, encode(t, whole))
			blocks++
		}
	}
	if err != nil || examples < 10 || blocks < 5 {
		t.Errorf("only %d examples and %d blocks were found: %v", examples, blocks, err)
	}
}

func TestTheSchemaAndTheParserJudgeAlike(t *testing.T) {
	schema := compileSchema(t)
	for _, c := range []struct {
		valid    bool
		old, new string
	}{
		{true, "# Preço", "rules:\nsearch:\nterms:\nconstraints:\n"},
		{true, "# Preço", "policies: min-max"},
		{true, "# Preço", "run: {periods: 1e4}"},
		{true, "costs: {order: 3, holding: 0.062, backorder: 0.29}", "terms: {rent: {per_period: on_hand}}"},
		{false, item, "just words"},
		{false, "demand:", "# demand:"},
		{false, "costs:", "# costs:"},
		{false, "lead_time", "leadtime"},
		{false, "  sd: 1\n", ""},
		{false, "sd: 1", "sd: -1"},
		{false, "normal, mean", "poisson, mean"},
		{false, "normal, mean", "nromal, mean"},
		{false, "distribution: normal, mean", "mean"},
		{false, "distribution: normal, mean: 220, sd: 28", "arrivals: 1"},
		{false, "distribution: normal, mean: 220, sd: 28", "sequence: []"},
		{false, "distribution: normal, mean: 220, sd: 28", "sequence: [1], history: sales.csv"},
		{false, "0.062", "0,062"},
		{false, "# Preço", "rules: {unmet: lose}"},
		{false, "# Preço", "policy: {params: {cap: 1}}"},
		{false, "# Preço", "policies: [" + strings.Repeat("a, ", 201) + "]"},
		{false, "# Preço", "search: {bounds: {cap: [1, 5]}}"},
		{false, "# Preço", "terms: {rent: {}}"},
		{false, "# Preço", "terms: {rent: {per_period: on_hand, per_order: quantity}}"},
		{false, "# Preço", "terms: {rent: {per_order: quantity, every: 2}}"},
		{false, "# Preço", "study: {published: [{name: min-max}]}"},
	} {
		text := strings.Replace(item, c.old, c.new, 1)
		_, parserErr := scenario.Parse(t.Context(), "item.yaml", text)
		schemaErr := schema.Validate(decode(t, text))
		if (schemaErr == nil) != c.valid || (parserErr == nil) != c.valid {
			t.Errorf("%q for %q:\nthe schema says %v\nthe parser says %v", c.new, c.old, schemaErr, parserErr)
		}
	}
}
