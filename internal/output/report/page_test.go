package report

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

func markup(t *testing.T, page *Page) string {
	t.Helper()
	var text strings.Builder
	if err := page.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestThePageLeadsWithTheAnswer(t *testing.T) {
	document := render.Document{{Heading: "Answer"}, {Heading: "Details"}}
	page := markup(t, newPage(document, 1, []string{"careful"}, nil, costByTerm(simulation("a", 5, 1))))
	var headings []string
	for _, match := range regexp.MustCompile(`<h2>(.*?)</h2>`).FindAllStringSubmatch(page, -1) {
		headings = append(headings, match[1])
	}
	want := []string{"Answer", "Warnings", "Cost by term", "Details", "To reproduce this"}
	if !slices.Equal(headings, want) {
		t.Errorf("got %q, want %q", headings, want)
	}
}

func TestAUsersTextIsNeverMarkup(t *testing.T) {
	const text = "</text><script>"
	table := &render.Table{Header: []string{text}, Rows: [][]string{{text}}}
	section := render.Section{Heading: text, Text: []string{text}, Table: table, Notes: []string{text}}
	chart := objectives([]*result.Simulation{simulation(text, 5, 1)})
	page := newPage(render.Document{section}, 1, []string{text}, chart)
	page.Title = text
	page.Command = text
	page.Scenario = text
	const places = 11 // the title is shown twice
	written := markup(t, page)
	if escaped := strings.Count(written, "&lt;script&gt;"); strings.Contains(written, "<script") || escaped != places {
		t.Errorf("the text is escaped in %d of %d places:\n%s", escaped, places, written)
	}
}

func TestOnlyAMatrixOfSignsIsColoured(t *testing.T) {
	table := &render.Table{Rows: [][]string{{"+"}}}
	if class := cellClass(table, 0, "+"); class != "number" {
		t.Errorf("in a plain table, the class is %q", class)
	}
	table.Signs = true
	if class := cellClass(table, 0, "+"); class != "above" {
		t.Errorf("in a matrix, the class is %q", class)
	}
}

func TestASimulationHasOnlyTheChartsThatItHasDataFor(t *testing.T) {
	curve := result.Curve{Parameter: "order_up_to", Setting: 2}
	for i, cost := range []float64{6, 5, 7} {
		curve.Points = append(curve.Points, result.CurvePoint{
			Value: float64(i + 1), Objective: estimate(cost), Cost: estimate(cost), FillRate: 0.9 + float64(i)/50,
		})
	}
	for want, closeUp := range map[string]*result.CloseUp{
		"":             nil,
		"Cost by term": {},
		"Cost by term; Around the chosen order_up_to; What service costs": {Curves: []result.Curve{curve}},
	} {
		page := Simulation(simulation("a", 5, 0.92), closeUp)
		var titles []string
		for _, chart := range page.Charts {
			titles = append(titles, chart.Title)
		}
		if got := strings.Join(titles, "; "); got != want || strings.Count(markup(t, page), "<svg") != len(titles) {
			t.Errorf("got the charts %q, want %q", got, want)
		}
	}
}
