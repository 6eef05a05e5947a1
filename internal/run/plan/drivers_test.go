package plan

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/tabletest"
	"github.com/restock-sim/restock/internal/result"
)

// marked returns sales lines with one more column. A line whose cells are "" is left out.
func marked(column string, label func(int) string, items, periods int, cells func(item, t int) string) string {
	var text strings.Builder
	text.WriteString("date,item,quantity," + column)
	for t := range periods {
		for item := range items {
			if cells := cells(item, t); cells != "" {
				fmt.Fprintf(&text, "\n%s,i%d,%s", label(t), item, cells)
			}
		}
	}
	return text.String()
}

// promoted sells 70 a week, and 210 in every ninth.
func promoted(_, t int) string {
	if t%9 == 2 {
		return "210,1"
	}
	return "70,0"
}

func expectForecasts(t *testing.T, plan *result.Plan, want ...float64) {
	t.Helper()
	for i, demand := range want {
		if got := plan.Items[i].Forecast.Demand; math.Abs(got-demand) > 0.03*demand {
			t.Errorf("%s is forecast %v, want %v", plan.Items[i].Item, got, demand)
		}
	}
}

func TestEventsAreForTheItemsAndDaysThatTheyName(t *testing.T) {
	plan, inspector := files{
		demand: marked("promo", week, 4, 52, promoted), flags: flags("drivers", "promo"),
		items: "item,category\ni0,a\ni1,a\ni2,b\ni3,b",
		events: fmt.Sprintf("item,category,from,to,Promo\ni1,,%[1]s,%[2]s,no\n,a,%[1]s,%[2]s,yes\n"+
			"i2,,%[1]s,%[3]s,yes\ni9,,%[1]s,%[2]s,yes", day(now+7), day(now+13), day(now+20)),
	}.inspect(t)
	expectForecasts(t, plan, 350, 210, 490, 210)
	item := plan.Items[0]
	if math.Abs(item.Effects[0].During-2) > 0.05 || math.Abs(*item.Forecast.WithoutDrivers-210) > 3 {
		t.Errorf("it has learnt %+v, and forecasts %v without", item.Effects, *item.Forecast.WithoutDrivers)
	}
	if !strings.Contains(fmt.Sprint(plan.Warnings), `"i9"`) {
		t.Errorf("the warnings are %q", plan.Warnings)
	}
	closeUp, err := inspector.CloseUp(t.Context(), "i0", WhatIf{})
	check(t, err)
	if next := closeUp.Coming[1]; math.Round(next.Demand / *next.WithoutDrivers) != 3 {
		t.Errorf("next week is %v, and %v without drivers", next.Demand, *next.WithoutDrivers)
	}
}

func TestAWeeksDateStandsForTheWeek(t *testing.T) {
	expectForecasts(t, files{
		demand: marked("promo", week, 1, 52, promoted), flags: flags("drivers", "promo"),
		events: "date,promo\n" + week(53) + ",1",
	}.plan(t), 350)
}

func TestLinesWithoutAQuantityGiveTheDriversToCome(t *testing.T) {
	cells := func(item, t int) string {
		if t >= 52 {
			return fmt.Sprint(",", t%2)
		}
		return promoted(item, t)
	}
	f := files{demand: marked("promo", week, 1, 55, cells), flags: flags("drivers", "promo")}
	expectForecasts(t, f.plan(t), 350)
}

func TestEachNamedEventHasItsOwnEffect(t *testing.T) {
	cells := func(_, t int) string {
		return []string{"280,Fair", "70,", "70,", "70,", "35,Strike", "70,"}[min(t%9, 5)]
	}
	for event, want := range map[string]float64{"fair": 420, "strike": 175} {
		expectForecasts(t, files{
			demand: marked("event", week, 2, 52, cells), flags: flags("drivers", "event"),
			events: "date,event\n" + week(53) + "," + event,
		}.plan(t), want)
	}
}

// At half the price it sells four times as much. The last week's cut does not last, and the price still values the
// stock.
func TestAPriceReturnsToTheUsualOne(t *testing.T) {
	cells := func(_, t int) string { return []string{"280,2", "70,4"}[min(1, (t+6)%7/2)] }
	f := files{demand: marked("price", week, 1, 52, cells), flags: flags("drivers", "price")}
	plan := f.plan(t)
	expectForecasts(t, plan, 210)
	if plan.Items[0].Price == nil {
		t.Error("it has no price")
	}
	f.events = fmt.Sprintf("from,to,price\n%s,,8", week(52))
	expectForecasts(t, f.plan(t), 210.0/4)
}

func TestANumberCountsFromItsUsualValue(t *testing.T) {
	cells := func(_, t int) string { return []string{"100,20", "50,10", "100,20", "200,30", "100,20"}[t/3%5] }
	f := files{demand: marked("heat", week, 3, 52, cells), flags: flags("drivers", "heat")}
	f.events = fmt.Sprintf("from,to,heat\n%s,%s,10", week(52), day(now+27))
	expectForecasts(t, f.plan(t), 150)
}

func TestAWeekdayThatOneShopKeepsClosedStaysSo(t *testing.T) {
	cells := func(item, t int) string {
		if item == 0 && t%7 == 1 {
			return "0,0"
		}
		return "10,1"
	}
	f := files{demand: marked("open", day, 2, 70, cells), flags: flags("drivers", "open")}
	expectForecasts(t, f.plan(t), 20, 30)
}

// The history ends on 23 December, and the next three days are forecast. Christmas Day and Boxing Day are two of them.
func TestAHolidayThatWasClosedStaysSo(t *testing.T) {
	date := func(t int) string { return time.Date(2023, 12, 1+t, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) }
	for closed, want := range map[string]float64{"2023-12-25": 20, "2023-12-25 2023-12-26": 10, "2024-02-01": 30} {
		sold := func(_, t int) float64 {
			if strings.Contains(closed, date(t)) {
				return 0
			}
			return 10
		}
		f := files{demand: sales(date, 1, 389, sold), flags: flags("holidays", "GB")}
		expectForecasts(t, f.plan(t), want)
	}
}

func TestAnEventForOneStoreOfTheItemColumns(t *testing.T) {
	f := twoShops("east,p0,100")
	f.locations, f.scenario = "", costs
	f.events = fmt.Sprintf("from,to,store,item,open\n%s,%s,east,,0", day(now), day(now+6))
	expectForecasts(t, f.plan(t), 200, 300)
}

func TestClosedDaysShortenTheirWeek(t *testing.T) {
	events := fmt.Sprintf("from,to,open\n%s,%s,0", day(now+5), day(now+9))
	expectForecasts(t, files{demand: weekly(1), events: events}.plan(t), 210-50)
}

func TestTheTimeOutOfStock(t *testing.T) {
	days := func(_, t int) string { return []string{"70,0", "30,4"}[t/40] }
	expectForecasts(t, files{demand: marked("days out of stock", week, 1, 52, days)}.plan(t), 210)
	// The day without any sale shows that the shop is open for 16 hours.
	hours := func(_, t int) string { return []string{"0,16", "160,0", "120,4"}[min(t, 1)+t/30] }
	expectForecasts(t, files{demand: marked("hours out of stock", day, 1, 60, hours)}.plan(t), 480)
}

// The formula orders up to 210. Its stock is 140 and 70 in the first two held-out weeks. The fourth has a sale of 40
// and the fifth none that is known, which leaves 100 in the sixth and 70 in the seventh. Neither is costed.
func TestABacktestLeavesOnlyTheMarkedPeriodsUncosted(t *testing.T) {
	cells := func(item, t int) string {
		switch {
		case item == 0 && t == 23:
			return "40,1"
		case item == 0 && t == 24:
			return "0,1"
		}
		return "70,0"
	}
	plan := files{demand: marked("sold out", week, 2, 28, cells), holdout: 8}.plan(t)
	if b := plan.Backtest; b.Items != 2 || b.Uncosted != 2 || b.Plan.Demand != 70*14.0/8 {
		t.Errorf("the backtest is %+v", b)
	}
	if cost := plan.Items[0].Backtest.Formula.Cost; cost != (140+70+100+70)/8.0 {
		t.Errorf("the formula costs %v", cost)
	}
}

func TestABacktestOfAGivenForecastNeedsNoFigureBeyondTheHistory(t *testing.T) {
	plan := files{demand: weekly(1), forecast: sales(week, 1, 52, always(80)), holdout: 8}.plan(t)
	expectForecasts(t, plan, 240)
}

func TestDriversThatCannotBeUsedAreRefused(t *testing.T) {
	for want, f := range map[string]files{
		`has no column "promos"`: {demand: marked("promo", week, 1, 9, promoted), flags: flags("drivers", "promos")},
		"--events":               {demand: weekly(1), flags: flags("drivers", "promo")},
		"has no dates":           {demand: "item,p1,p2,p3\na,1,2,3", flags: flags("holidays", "GB")},
	} {
		_, err := f.prepare(t)
		tabletest.Refused(t, err, want)
	}
}
