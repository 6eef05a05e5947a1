package plan

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/result"
)

func itemName(item int) string { return fmt.Sprint("i", item) }

// poisson returns demand that is the same whenever an item's period is asked for.
func poisson(mean func(item, t int) float64) func(item, t int) float64 {
	return func(item, t int) float64 {
		return distuv.Poisson{Lambda: mean(item, t), Src: random.NewStream(1, itemName(item), int64(t))}.Rand()
	}
}

func seasonal(item, t int) float64 { return float64(1+item*item) * (1 + 2*float64(t%12/10)) / 2 }

func TestABacktestIsPlanningAgainInEachPeriod(t *testing.T) {
	const items, periods, holdout, lead = 12, 30, 7, 2
	demand := poisson(seasonal)
	net := make([]float64, items)
	position := make([]float64, items)
	var arriving [periods + lead][items]float64
	cost := 0.0
	for now := periods - holdout; now < periods; now++ {
		for i, item := range (files{demand: sales(month, items, now, demand)}).plan(t).Items {
			if now == periods-holdout {
				net[i] = *item.OrderUpTo
				position[i] = net[i]
			}
			if position[i] <= *item.ReorderLevel {
				arriving[now+lead][i] = *item.OrderUpTo - position[i]
				position[i] = *item.OrderUpTo
			}
			net[i] += arriving[now][i] - demand(i, now)
			position[i] -= demand(i, now)
			cost += max(net[i], -9*net[i]) / holdout
		}
	}
	backtest := files{demand: sales(month, items, periods, demand), holdout: holdout}.plan(t).Backtest
	if math.Abs(backtest.Plan.Cost-cost) > 1e-9 || len(backtest.Opponents) != 5 {
		t.Errorf("planning again costs %v, but the backtest is %+v", cost, backtest)
	}
	for _, opponent := range backtest.Opponents {
		if strings.Contains(backtest.Strongest, "seasons") && opponent.Name != backtest.Strongest {
			continue
		}
		if opponent.Cost >= backtest.Formula.Cost {
			t.Errorf("the strongest opponent is %q, of %+v", backtest.Strongest, backtest.Opponents)
		}
	}
}

func TestTheHeldOutFutureChangesNoEarlierLevel(t *testing.T) {
	const periods, holdout = 30, 6
	for _, policy := range []string{"forecast", "min-max"} {
		levels := func(future float64) (items []result.PlannedItem) {
			demand := func(item, t int) float64 {
				if t >= periods-holdout {
					return future
				}
				return poisson(seasonal)(item, t)
			}
			f := files{
				demand: sales(month, 4, periods, demand), holdout: holdout, scenario: costs + "policy: " + policy,
			}
			for _, item := range f.plan(t).Items {
				item.Backtest, item.TodayReorderLevel, item.TodayOrderUpTo = nil, nil, nil
				items = append(items, item)
			}
			return items
		}
		if quiet, busy := levels(0), levels(900.5); !reflect.DeepEqual(quiet, busy) {
			t.Errorf("%s: %+v, but with another future %+v", policy, quiet, busy)
		}
	}
}

func TestOpponentsAreComparedAtEqualService(t *testing.T) {
	f := files{
		demand: sales(month, 12, 36, poisson(seasonal)), holdout: 12,
		scenario: "lead_time: 1\ncosts: {holding: 1}\nconstraints: [fill_rate >= 0.95]",
	}
	backtest := f.plan(t).Backtest
	formula := backtest.Opponents[0].AtEqualService
	if !backtest.AtEqualService || math.Abs(formula.FillRate-backtest.Plan.FillRate) > 1e-6 ||
		formula.OnHand < 1.5*backtest.Plan.OnHand {
		t.Errorf("the plan is %+v, and the formula, which ignores the season, %+v", backtest.Plan, formula)
	}
}

// The item sells exactly 300 a month, so its level is the demand that it must cover.
func TestAPartOfAPeriodCountsAsWhatItIs(t *testing.T) {
	for _, policy := range []string{"forecast", "order-up-to"} {
		f := files{
			demand:   sales(month, 4, 24, always(300)),
			items:    "item,lead time,review period\ni0,0,\ni1,14 days,\ni2,1.5,2\ni3,0.5,0.25",
			scenario: "costs: {holding: 1, backorder: 99}\npolicy: " + policy,
		}
		for i, item := range f.plan(t).Items {
			want := 300 * []float64{1, 1 + 14/30.4375, 3.5, 0.75}[i]
			if i == 1 && policy == "forecast" {
				want = 300 * 1.5 // today's levels are for January and half of February
			}
			if math.Abs(*item.OrderUpTo-want) > 1.01 || item.Expected.FillRate < 0.995 ||
				math.Abs(item.Expected.Demand-300) > 1 {
				t.Errorf("%s: item %d orders up to %v, want %v; it expects %+v",
					policy, i, *item.OrderUpTo, want, item.Expected)
			}
		}
	}
}

func TestAnUnfinishedMonthIsNoWholeOne(t *testing.T) {
	for _, days := range []int{2, 20} {
		day := func(number int) string {
			return time.Date(2023, 1, 1+number, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		}
		f := files{demand: sales(day, 1, 181+days, always(10)), flags: map[string]string{"period": "month"}}
		if got := f.plan(t).Items[0].Forecast.Demand; math.Abs(got/(3*304)-1) > 0.03 {
			t.Errorf("with %d days of July, three months are forecast at %v", days, got)
		}
	}
}

func TestAnyPolicyIsTunedAndAskedForItsLevels(t *testing.T) {
	// For Poisson demand with mean 2 and a lead time of 2, the best level is 9 and costs 4.61.
	for _, policy := range []string{
		"forecast", "order-up-to", "min-max", "reorder-point", "adaptive",
		`{name: expression, options: {order: "forecast(3) + z * forecast_sd(3) - level"}, params: {z: 0.5}}`,
	} {
		f := files{demand: sales(week, 10, 50, poisson(always(2))), scenario: costs + "policy: " + policy}
		f.scenario += "\nsearch: {budget: 200}"
		plan := f.plan(t)
		var level, cost float64
		for _, item := range plan.Items {
			level += *item.OrderUpTo / float64(plan.Planned)
			cost += item.Expected.Cost / float64(plan.Planned)
		}
		follows := policy == "forecast" || strings.Contains(policy, "expression")
		if math.Abs(level-9.5) > 2 || cost < 4.3 || cost > 6.5 ||
			plan.Follows != follows && policy != "adaptive" {
			t.Errorf("%s: the level is %v and the cost %v; it follows the forecast: %v",
				policy, level, cost, plan.Follows)
		}
	}
	f := files{demand: sales(week, 1, 20, always(2)), scenario: costs + "policy: constant-order"}
	if item := f.plan(t).Items[0]; item.OrderUpTo != nil {
		t.Errorf("a policy that always orders has the level %v", *item.OrderUpTo)
	}
}

func TestAHigherTargetNeverGivesLowerFixedLevels(t *testing.T) {
	lumpy := func(item, t int) float64 { return float64(1+item) * poisson(always(0.4))(item, t) }
	for _, policy := range []string{"min-max", "reorder-point"} {
		var last []result.PlannedItem
		for _, target := range []float64{0.9, 0.91, 0.95, 0.98} {
			f := files{demand: sales(month, 12, 30, lumpy), scenario: fmt.Sprintf(
				"lead_time: 1.5\ncosts: {holding: 1, order: 20}\nconstraints: [fill_rate >= %v]\npolicy: %s",
				target, policy)}
			plan := f.plan(t)
			for i, item := range last {
				if *plan.Items[i].OrderUpTo < *item.OrderUpTo {
					t.Errorf("%s, item %d: %v falls to %v at %v",
						policy, i, *item.OrderUpTo, *plan.Items[i].OrderUpTo, target)
				}
			}
			if served := plan.Total.FillRate; served < target-0.01 || served > target+0.04 {
				t.Errorf("%s: asked for %v, it expects %v", policy, target, served)
			}
			last = plan.Items
		}
	}
}

func TestTheUsersOwnCostsAreSearched(t *testing.T) {
	f := files{demand: sales(week, 1, 50, poisson(always(20)))}
	plain := *f.plan(t).Items[0].OrderUpTo
	f.scenario = costs + "terms: {rent: {per_period: 8 * on_hand}}"
	// Holding now costs as much as waiting does, so the safety stock of about 10 goes.
	if item := f.plan(t).Items[0]; *item.OrderUpTo > plain-7 || item.Policy.Params.Get("safety") > -0.8 {
		t.Errorf("the level goes from %v to %v under %v", plain, *item.OrderUpTo, item.Policy)
	}
}

func TestAScenarioThatBoundsAdaptiveKeepsIt(t *testing.T) {
	f := files{demand: sales(week, 1, 20, poisson(always(5))), scenario: costs + "search: {bounds: {smoothing: 0.2}}"}
	if policy := f.plan(t).Items[0].Policy; policy.Name != "adaptive" || policy.Params.Get("smoothing") != 0.2 {
		t.Errorf("got %+v", policy)
	}
}

func TestTheUsersForecast(t *testing.T) {
	f := files{demand: sales(week, 3, 30, always(10)), forecast: "unique_id,ds,AutoETS"}
	for ahead := range 3 {
		f.forecast += fmt.Sprintf("\ni0,%s,%d", week(30+ahead), 20+10*ahead)
	}
	f.forecast += "\ni1," + week(30) + ",50"
	for i, item := range f.plan(t).Items {
		want := []struct {
			level float64
			note  string
		}{{90, ""}, {70, "does not cover"}, {30, "not in --forecast"}}[i]
		if *item.OrderUpTo != want.level || !strings.Contains(notesOf(item), want.note) {
			t.Errorf("item %d orders up to %v, with the note %q; want %+v", i, *item.OrderUpTo, notesOf(item), want)
		}
	}

	// Week 30 starts on 29 July. July has 310 and August 620, so the next 21 days have 3 × 10 + 18 × 20.
	f.forecast = "item,month,quantity\ni0,2024-07,310\ni0,2024-08,620\ni0,2024-09,0"
	if item := f.plan(t).Items[0]; item.Forecast.Demand != 390 || item.Forecast.Source != result.GivenWithBuiltInError {
		t.Errorf("a monthly forecast gives %+v", item.Forecast)
	}
	f.forecast = "item,date,quantity\ni0," + week(28) + ",5\ni0," + week(29) + ",5"
	if _, err := f.prepare(t); !fault.IsInput(err) || !strings.Contains(err.Error(), week(30)) {
		t.Errorf("a forecast of the past alone gives %v", err)
	}
}

func TestLettingGoOfTheItemsChangesNoPlan(t *testing.T) {
	given := files{
		demand: sales(month, 5, 14, func(item, t int) float64 { return float64(item + t%3) }) + "\nblank" +
			strings.Repeat(",", 14),
		items: "item,supplier,lead time\ni0,mill,1\ni1,,2\ni4,mill,3", suppliers: "supplier,order cost\nmill,50",
	}
	kept, _ := given.inspect(t)
	if usedUp := given.plan(t); !reflect.DeepEqual(usedUp.Items, kept.Items) || len(usedUp.Skipped) != 1 {
		t.Errorf("got %+v, want %+v", usedUp, kept)
	}
}

func TestNotes(t *testing.T) {
	for want, f := range map[string]files{
		"longer than its history": {demand: sales(week, 1, 12, always(10)), items: "item,lead time\ni0,26"},
		"is 9.6 years of demand":  {demand: sales(week, 1, 30, always(1)), items: "item,minimum order\ni0,500"},
		"is seasonal": {
			demand:   sales(month, 1, 48, poisson(func(_, t int) float64 { return 20 * seasonal(0, t) })),
			scenario: costs + "policy: min-max",
		},
		"sold 500 in 2024-01-15": {
			demand: sales(week, 1, 30, func(_, t int) float64 { return max(10, 500-500*math.Abs(float64(t-2))) }),
		},
		"taken to have stopped": {
			demand: sales(week, 1, 90, func(_, t int) float64 { return float64(10 - 10*min(1, t/30)) }),
		},
		"customers are waiting": {demand: sales(week, 1, 90, func(_, t int) float64 { return float64(t % 45 / 44) })},
	} {
		if got := notesOf(f.plan(t).Items[0]); !strings.Contains(got, want) {
			t.Errorf("the note is %q, want %q", got, want)
		}
	}
}

func TestKeysOfSeveralColumnsStayApart(t *testing.T) {
	f := files{
		demand: "store,product,2024-01,2024-02,2024-03\nN,a,1,2,3\nS,a,4,5,6", items: "product,lead time\na,5",
	}
	item := f.plan(t).Items[1]
	want := []result.KeyPart{{Column: "store", Value: "S"}, {Column: "product", Value: "a"}}
	if !reflect.DeepEqual(item.Key, want) || item.LeadTime != 5 {
		t.Errorf("got %+v", item)
	}
}
