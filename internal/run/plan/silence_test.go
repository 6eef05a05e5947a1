package plan

import (
	"math"
	"strings"
	"testing"
)

// Every item but the first two sells 60 in one month of twenty. The first sold 40 once, and the second nothing.
func TestASilentItemIsStockedNoHigherThanItsBestPeriod(t *testing.T) {
	const months, holdout = 72, 6
	demand := sales(month, 42, months, func(item, t int) float64 {
		switch {
		case item == 0 && t == 30:
			return 40
		case item > 1 && (t+item)%(14+item/2) == 0:
			return 60
		}
		return 0
	})
	for _, policy := range []string{"forecast", "min-max"} {
		scenario := "lead_time: 6\ncosts: {holding: 1}\nconstraints: [fill_rate >= 0.99]\npolicy: " + policy
		items := files{demand: demand, scenario: scenario, holdout: holdout}.plan(t).Items
		once, never := items[0], items[1]
		if *once.OrderUpTo != 40 || !strings.Contains(notesOf(once), "best month") || *never.OrderUpTo != 0 {
			t.Errorf("%s stocks up to %v and %v: %s", policy, *once.OrderUpTo, *never.OrderUpTo, notesOf(once))
		}
		if held := once.Backtest.Plan.OnHand; math.Abs(held-40) > 0.01 {
			t.Errorf("%s holds %v in the backtest", policy, held)
		}
	}
}
