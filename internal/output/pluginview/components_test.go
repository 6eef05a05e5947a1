package pluginview

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/output/render/rendertest"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/plugins/sdk"
)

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
	rendertest.WantWords(t, view, "table",
		"Policies from stock a works b works Policies from mine c works Selectors from mine d works")
	rendertest.WantWords(t, view, "csv", "selector,d,works,,,mine")
	rendertest.WantWords(t, Components(nil, false), "json", `"components": []`)
}

func TestAComponentInFullGivesItsLimitsAndDefaults(t *testing.T) {
	description := sdk.Description{
		Kind: sdk.PolicyKind, Name: "capped",
		Parameters: []sdk.Parameter{{Name: "cap", Type: sdk.Whole, Min: new(1.0), Max: new(9.0), Meaning: "a limit"}},
		Options:    []sdk.Parameter{{Name: "mode", Choices: []string{"fast", "slow"}, Default: "fast"}},
	}
	rendertest.WantWords(t, Components([]result.Component{{Description: description, File: "mine"}}, true), "table",
		"capped, policy from mine", "parameter cap whole ≥ 1 ≤ 9 required a limit", "option mode fast | slow fast")
}

func TestOnlyAPluginThatPassesGetsALineToPin(t *testing.T) {
	const pin = "abc123 restock-plugin-mine"
	findings := []result.Finding{{Component: "mine", Check: "description", Passed: true}}
	rendertest.WantWords(t, Findings(findings, pin), "table", "1 of 1 checks pass", pin)
	rendertest.WantWords(t, Findings(findings, pin), "json", `"passed": true }`)

	failed := Findings(append(findings, result.Finding{Component: "mine", Check: "orders", Problem: "NaN"}), pin)
	rendertest.WantWords(t, failed, "table", "1 of 2 checks pass", "FAILED mine orders", "mine, orders: NaN")
	rendertest.WantWords(t, failed, "json", `"passed": false }`)
	if text := rendertest.Written(t, failed, "table"); strings.Contains(text, pin) {
		t.Errorf("a plugin that fails is offered for pinning:\n%s", text)
	}
}
