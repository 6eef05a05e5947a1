package plan

import (
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
)

func TestSilenceIsMoreThanChance(t *testing.T) {
	zeros := func(count int) []float64 { return make([]float64, count) }
	steady, sparse := slices.Repeat([]float64{4}, 30), slices.Repeat([]float64{0, 0, 0, 0, 1}, 6)
	for name, c := range map[string]struct {
		demand []float64
		want   int
	}{
		"it sells":              {steady, 0},
		"a steady item stops":   {slices.Concat(steady, zeros(4)), 4},
		"a holiday":             {slices.Concat(steady, zeros(2)), 0},
		"a slow item pauses":    {slices.Concat(sparse, zeros(12)), 0}, // 0.78¹² is 5%
		"a slow item stops":     {slices.Concat(sparse, zeros(30)), 30},
		"it is between seasons": {slices.Concat(steady, zeros(20), steady, zeros(20)), 0},
		"it has never sold":     {zeros(40), 0},
	} {
		if got := silence(c.demand); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestAnyConstraintMissedInTheReplayIsAnException(t *testing.T) {
	planner := newPlanner(nil, Basis{}, scenario.Defaults{Scenario: &scenario.Scenario{}}, 1)
	for name, c := range map[string]struct {
		slack    float64
		feasible bool
		want     string
	}{
		"met":                       {0.01, true, ""},
		"missed by a rounding":      {-0.004, true, ""},
		"missed on its own history": {-0.05, true, "on its own history it misses a constraint"},
		"out of reach":              {-0.05, false, "no setting was found to meet the constraints"},
	} {
		d := decision{feasible: c.feasible, replayed: experiment.Means{Slack: []float64{0.2, c.slack}}}
		got := strings.Join(planner.verdicts(&Item{Training: []float64{1, 2}}, d, result.PlannedItem{}), "; ")
		if !strings.HasPrefix(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
