// Package pluginview owns what `restock plugin` shows: the components, and the findings of the conformance kit.
package pluginview

import (
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Components returns the view of what the plugins serve. In full, it describes every parameter.
func Components(components []result.Component, full bool) render.View {
	view := render.View{
		Value:   map[string]any{"components": append([]result.Component{}, components...)},
		Records: [][]string{{"kind", "name", "summary", "parameters", "options", "file"}},
	}
	headings := map[sdk.Kind]string{
		sdk.PolicyKind: "Policies", sdk.OptimizerKind: "Optimizers", sdk.SelectorKind: "Selectors",
	}
	for i, c := range components {
		parameters := strings.Join(sdk.ParameterNames(c.Parameters), ", ")
		options := strings.Join(sdk.ParameterNames(c.Options), ", ")
		view.Records = append(view.Records, []string{string(c.Kind), c.Name, c.Summary, parameters, options, c.File})
		if full {
			view.Document = append(view.Document, description(c))
			continue
		}
		if i == 0 || c.Kind != components[i-1].Kind || c.File != components[i-1].File {
			view.Document = append(view.Document,
				render.Section{Heading: headings[c.Kind] + " from " + c.File, Table: &render.Table{}})
		}
		table := view.Document[len(view.Document)-1].Table
		table.Add(c.Name, c.Summary)
		if parameters != "" {
			table.Add("", "  parameters: "+parameters)
		}
	}
	if !full {
		const hint = "`restock plugin list NAME` describes a component's parameters and options."
		view.Document = append(view.Document, render.Section{Text: []string{hint}})
	}
	return view
}

func description(c result.Component) render.Section {
	table := &render.Table{Header: []string{"", "name", "values", "default", "meaning"}}
	addRows := func(role string, list []sdk.Parameter) {
		for _, p := range list {
			fallback := p.Default
			if p.Required() {
				fallback = "required"
			}
			table.Add(role, p.Name, allowedValues(p), fallback, p.Meaning)
		}
	}
	addRows("parameter", c.Parameters)
	addRows("option", c.Options)
	section := render.Section{Heading: c.Name + ", " + string(c.Kind) + " from " + c.File, Text: []string{c.Summary}}
	if len(table.Rows) > 0 {
		section.Table = table
	}
	return section
}

func allowedValues(p sdk.Parameter) string {
	if len(p.Choices) > 0 {
		return strings.Join(p.Choices, " | ")
	}
	text := string(p.Type)
	if p.Positive {
		text += " > 0"
	}
	if p.Min != nil {
		text += " ≥ " + format.Exact(*p.Min)
	}
	if p.NotBelow != "" {
		text += " ≥ " + p.NotBelow
	}
	if p.Max != nil {
		text += " ≤ " + format.Exact(*p.Max)
	}
	return text
}

// Findings returns the view of the conformance kit's results, with the line that pins the plugin.
func Findings(findings []result.Finding, checksum string) render.View {
	table := &render.Table{}
	records := [][]string{{"component", "check", "passed", "problem"}}
	var problems []string
	passed := 0
	for _, f := range findings {
		records = append(records, format.Record(f.Component, f.Check, f.Passed, f.Problem))
		if f.Passed {
			table.Add("ok", f.Component, f.Check)
			passed++
		} else {
			table.Add("FAILED", f.Component, f.Check)
			problems = append(problems, strings.Split(f.Component+", "+f.Check+": "+f.Problem, "\n")...)
		}
	}
	closing := render.Section{Text: problems}
	if problems == nil {
		closing = render.Section{
			Heading: "To pin this build, add this line to the checksums file",
			Table:   &render.Table{Rows: [][]string{{checksum}}},
		}
	}
	return render.View{
		Value: map[string]any{"passed": problems == nil, "checks": findings, "checksum": checksum},
		Document: render.Document{
			{Heading: fmt.Sprintf("%d of %d checks pass", passed, len(findings)), Table: table}, closing,
		},
		Records: records,
	}
}
