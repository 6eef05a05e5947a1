package report

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
)

func labels(ticks []plot.Tick) string {
	var texts []string
	for _, tick := range ticks {
		texts = append(texts, tick.Label)
	}
	return strings.Join(texts, " ")
}

func rowLabels(c *Chart) string { return labels(c.plot.Y.Tick.Marker.Ticks(0, 0)) }

func estimate(mean float64) stats.Estimate {
	return stats.Estimate{Mean: mean, StdErr: 0.5, CI95: [2]float64{mean - 1, mean + 1}}
}

func simulation(label string, cost, fillRate float64) *result.Simulation {
	return &result.Simulation{
		Label: label, Policy: result.Policy{Name: "order-up-to"}, Cost: estimate(cost), Objective: estimate(cost),
		Terms:   result.Named[stats.Estimate]{{Name: "holding", Value: estimate(cost)}, {Name: "order"}},
		Metrics: result.Named[stats.Estimate]{{Name: "fill_rate", Value: stats.Estimate{Mean: fillRate}}},
	}
}

func TestTicksAreRoundAndLeaveRoomForTheirLabels(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		want      string
	}{
		{0, 10, "0 2 4 6 8 10"},
		{-7, 18, "-5 0 5 10 15"},
		{0.01, 0.5, "0.1 0.2 0.3 0.4 0.5"},
		{0, 10_000_000, "0 5000000 10000000"},
	} {
		if got := labels(roundTicks{}.Ticks(c.low, c.high)); got != c.want {
			t.Errorf("from %v to %v: got %q, want %q", c.low, c.high, got, c.want)
		}
	}
}

func TestOnlyAWidePositiveAxisIsLogarithmic(t *testing.T) {
	for ends, want := range map[[2]float64]string{
		{1, 20}:    "",
		{0, 1000}:  "",
		{2, 200}:   "3 10 30 100",
		{2, 20000}: "10 100 1000 10000",
	} {
		axis := plot.Axis{Min: ends[0], Max: ends[1]}
		logarithmic(&axis)
		got := ""
		if axis.Scale == (plot.LogScale{}) {
			got = labels(axis.Tick.Marker.Ticks(0, 0))
		}
		if got != want {
			t.Errorf("%v: got %q, want %q", ends, got, want)
		}
	}
}

func TestRowsHoldWhatMattersInOrder(t *testing.T) {
	policies := []*result.Simulation{simulation("dear", 30, 1), simulation(strings.Repeat("é", 40), 10, 1)}
	got := rowLabels(objectives(policies))
	want := strings.Repeat("é", 21) + "… dear"
	if got != want {
		t.Errorf("the policies are %q, want %q", got, want)
	}
	if got := rowLabels(costByTerm(policies[0])); got != "holding" {
		t.Errorf("the terms are %q", got)
	}
	tree := &result.Comparison{
		Policies: []*result.Simulation{simulation("a", 1, 1), simulation("b", 9, 1), simulation("c", 2, 1)},
		Merges:   []stats.Merge{{Left: 0, Right: 2, Height: 1}, {Left: 3, Right: 1, Height: 8}},
		Clusters: [][]string{{"a", "c"}, {"b"}},
	}
	if got := rowLabels(dendrogram("", tree)); got != "a c b" {
		t.Errorf("the leaves are %q", got)
	}
}

func TestTheTradeOffNamesOnlyPoliciesThatNoOtherBeats(t *testing.T) {
	diverging := simulation("diverging", 1, 1)
	diverging.Diverging = true
	svg, err := tradeOff([]*result.Simulation{
		simulation("cheapest", 10, 0.8), simulation("beaten", 25, 0.9), simulation("safest", 20, 0.99), diverging,
	}).SVG()
	if err != nil {
		t.Fatal(err)
	}
	for label, want := range map[string]bool{"cheapest": true, "safest": true, "beaten": false, "diverging": false} {
		if strings.Contains(string(svg), ">"+label+"<") != want {
			t.Errorf("that %s is named is not %v", label, want)
		}
	}
}

func TestTheTimelineMarksAnOrderThatIsOvertaken(t *testing.T) {
	for secondDue, want := range map[float64]bool{4: true, 5: false} {
		chart := timeline([]inventory.Event{
			{Kind: inventory.Ordered, Time: 0, Due: 5}, {Kind: inventory.Ordered, Time: 1, Due: secondDue},
		})
		marked := slices.ContainsFunc(chart.Legend, func(key Key) bool {
			return strings.Contains(key.Text, "overtakes")
		})
		if marked != want {
			t.Errorf("with a second order due at %v, the legend is %v", secondDue, chart.Legend)
		}
	}
}
