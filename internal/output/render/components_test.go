package render

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/plugins/sdk"
)

// wantWords checks that a view holds some phrases, whatever the white space between their words.
func wantWords(t *testing.T, view View, format string, phrases ...string) {
	t.Helper()
	text := written(t, view, format)
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("%q is not in\n%s", phrase, text)
		}
	}
}

func TestComponentsAreGroupedByKindAndFile(t *testing.T) {
	component := func(kind sdk.Kind, name, file string) result.Component {
		return result.Component{Description: sdk.Description{Kind: kind, Name: name, Summary: "works"}, File: file}
	}
	view := Components([]result.Component{
		component(sdk.PolicyKind, "a", "stock"),
		component(sdk.PolicyKind, "b", "stock"),
		component(sdk.PolicyKind, "c", "mine"),
		component(sdk.SelectorKind, "d", "mine"),
	}, false)
	wantWords(t, view, "table",
		"Policies from stock a works b works Policies from mine c works Selectors from mine d works")
	wantWords(t, view, "csv", "selector,d,works,,,mine")
	wantWords(t, Components(nil, false), "json", `"components": []`)
}

func TestAComponentInFullGivesItsLimitsAndDefaults(t *testing.T) {
	description := sdk.Description{
		Kind: sdk.PolicyKind, Name: "capped",
		Parameters: []sdk.Parameter{{Name: "cap", Type: sdk.Whole, Min: new(1.0), Max: new(9.0), Meaning: "a limit"}},
		Options:    []sdk.Parameter{{Name: "mode", Choices: []string{"fast", "slow"}, Default: "fast"}},
	}
	wantWords(t, Components([]result.Component{{Description: description, File: "mine"}}, true), "table",
		"capped, policy from mine", "parameter cap whole ≥ 1 ≤ 9 required a limit", "option mode fast | slow fast")
}

func TestOnlyAPluginThatPassesGetsALineToPin(t *testing.T) {
	const pin = "abc123 restock-plugin-mine"
	findings := []result.Finding{{Component: "mine", Check: "description", Passed: true}}
	wantWords(t, Findings(findings, pin), "table", "1 of 1 checks pass", pin)
	wantWords(t, Findings(findings, pin), "json", `"passed": true }`)

	failed := Findings(append(findings, result.Finding{Component: "mine", Check: "orders", Problem: "NaN"}), pin)
	wantWords(t, failed, "table", "1 of 2 checks pass", "FAILED mine orders", "mine, orders: NaN")
	wantWords(t, failed, "json", `"passed": false }`)
	if text := written(t, failed, "table"); strings.Contains(text, pin) {
		t.Errorf("a plugin that fails is offered for pinning:\n%s", text)
	}
}

func TestStoredPlansAreListedInEachFormat(t *testing.T) {
	view := StoredPlans([]result.StoredPlan{{ID: "f00", Name: "sales.csv", Created: "today", Items: 7, Done: 3}})
	wantWords(t, view, "table", "Plans: 1", "f00 sales.csv today 7 3")
	wantWords(t, view, "csv", "id,demand,created,items,done f00,sales.csv,today,7,3")
	wantWords(t, view, "json", `"plans": [ { "id": "f00"`)
}
