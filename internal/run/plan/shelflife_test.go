package plan

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"
)

func day(number int) string {
	return time.Date(2024, 1, 1+number, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

// A loaf that keeps for a day is a newsvendor's problem. Waste costs its price of 3 and a lost sale 1, so the level is
// the lower quartile of a Poisson demand of 100, which is 93. Stock that keeps is worth holding far above the mean.
func TestAShelfLifeOfOneDayGivesTheNewsvendorsLevel(t *testing.T) {
	demand := distuv.Poisson{Lambda: 100, Src: rand.NewPCG(1, 1)}
	plan := files{
		demand:   sales(day, 3, 200, func(int, int) float64 { return demand.Rand() }),
		items:    "item,price,shelf life (days)\ni0,3,1\ni1,3,0\ni2,3,400",
		scenario: "lead_time: 0\nrules: {unmet: lost}\ncosts: {holding: 0.01, shortage: 1}",
		holdout:  30,
	}.plan(t)
	loaf := plan.Items[0]
	if math.Abs(*loaf.OrderUpTo-93) > 4 || loaf.Expected.Wasted == 0 || loaf.Backtest.Plan.Wasted == 0 ||
		!strings.Contains(notesOf(loaf), "pass its shelf life") {
		t.Errorf("the loaf has the level %v, expects %+v, and says %q", *loaf.OrderUpTo, loaf.Expected, notesOf(loaf))
	}
	if loaf.Backtest.Plan.Cost > loaf.Backtest.Formula.Cost/2 {
		t.Errorf("the backtest is %+v", loaf.Backtest)
	}
	for _, item := range plan.Items[1:] {
		if *item.OrderUpTo < 115 || item.Expected.Wasted > 0 || item.Policy.Params.Get("safety") != 0 {
			t.Errorf("%s has the level %v under %v", item.Item, *item.OrderUpTo, item.Policy)
		}
	}
}

// It sells 10 a week, and has 70 that keep for three weeks.
func TestStockThatExpiresRunsOutEarly(t *testing.T) {
	item := files{
		demand: sales(week, 1, 60, always(10)), items: "item,price,shelf life (days),on hand\ni0,2,21,70",
	}.plan(t).Items[0]
	if *item.RunsOutIn != 3 || !strings.Contains(notesOf(item), "about 40 units of its stock") {
		t.Errorf("it runs out in %v, and says %q", *item.RunsOutIn, notesOf(item))
	}
}
