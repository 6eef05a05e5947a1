package calendar

import (
	"math"
	"testing"
	"time"
)

// march returns a day of March 2026, whose second is a Monday.
func march(day int) time.Time { return time.Date(2026, time.March, day, 0, 0, 0, 0, time.UTC) }

func fiveDays() []time.Weekday {
	return []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
}

func fiveDayClock() Clock {
	return Clock{Calendar{Period: Day, First: march(2), SellingDays: fiveDays()}, march(9), fiveDays()}
}

func duration(t *testing.T, text string) Duration {
	t.Helper()
	d, err := ParseDuration(text)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestWindowsByHand(t *testing.T) {
	everyDay := Clock{Calendar: Calendar{Period: Day, First: march(2)}}
	withZeros := Clock{Calendar: everyDay.Calendar, OpenDays: fiveDays()}
	withoutWeekends := fiveDayClock()
	weeks := Clock{Calendar: Calendar{Period: Week, First: march(2)}}
	summedWeeks := Clock{Calendar: weeks.Calendar, OpenDays: fiveDays()}
	months := Clock{Calendar: Calendar{Period: Month, First: march(1)}}
	for _, c := range []struct {
		clock         Clock
		today         int
		lead, review  string
		arrival, next float64
		arrivesOn     int
	}{
		{withoutWeekends, 2, "1 day", "1", 1, 2, 3},
		{withoutWeekends, 6, "1 day", "1", 1, 2, 9},  // Saturday's goods are there for Monday
		{withoutWeekends, 6, "3 days", "1", 1, 4, 9}, // and Monday's order comes on Thursday
		{withoutWeekends, 4, "3 days", "1", 3, 6, 9}, // Thursday's and Friday's orders would come no later
		{withoutWeekends, 5, "2 working days", "7 days", 2, 7, 9},
		{withZeros, 6, "1 day", "1", 3, 4, 9},
		{withZeros, 2, "10 working days", "1", 14, 15, 16},
		{withZeros, 2, "3", "1", 3, 4, 5},
		{everyDay, 6, "1 working day", "1", 3, 4, 9},
		{weeks, 4, "2", "1", 2, 3, 18},
		{weeks, 2, "3 days", "7 days", 3.0 / 7, 10.0 / 7, 5},
		{summedWeeks, 2, "1 day", "1 day", 0.2, 0.4, 3},
		{months, 1, "7 days", "1", 7.0 / 31, 1 + 7.0/30, 8},
		{months, 3, "14 days", "7 days", 14.0 / 31, 21.0 / 31, 17},
	} {
		c.clock.Today = march(c.today)
		arrival, next := c.clock.Window(duration(t, c.lead), duration(t, c.review), Schedule{})
		if math.Abs(arrival-c.arrival)+math.Abs(next-c.next) > 1e-9 || c.clock.Date(arrival) != march(c.arrivesOn) {
			t.Errorf("%+v: it arrives at %v, on %v, and the next at %v", c, arrival, c.clock.Date(arrival), next)
		}
	}
}

func TestTheLastDayToOrder(t *testing.T) {
	clock := fiveDayClock()
	for lead, want := range map[string]int{"0": 17, "1 day": 16, "2 days": 13, "2 working days": 13, "2 weeks": 3} {
		if got := clock.OrderBy(duration(t, lead), Schedule{}, march(17)); got != march(want) {
			t.Errorf("with %s, an order for Tuesday the 17th is due on %v, want the %dth", lead, got, want)
		}
	}
}

func TestTheMeanSpanInAFiveDayWeek(t *testing.T) {
	clock := fiveDayClock()
	for text, want := range map[string]float64{"1 day": 1, "3 days": 2.4, "14 days": 10, "3 working days": 3, "4": 4} {
		if got, _ := clock.Span(duration(t, text)); math.Abs(got-want) > 1e-9 {
			t.Errorf("%s are %v periods, want %v", text, got, want)
		}
	}
}

func TestOrderDaysAndClosures(t *testing.T) {
	clock := Clock{Calendar: Calendar{Period: Day, First: march(2)}, Today: march(2)}
	for text, want := range map[string][2]float64{
		"Mon, Thu": {2, 5}, "Tuesdays": {3, 24}, "Mo-Fr": {2, 3}, "Fri to Mon": {2, 6},
		"segunda-feira e quinta-feira": {2, 5},
	} {
		days, err := ParseWeekdays(text)
		schedule := Schedule{days, []Closure{{march(9), march(22)}}}
		arrival, next := clock.Window(duration(t, "2 days"), duration(t, "1 day"), schedule)
		if err != nil || [2]float64{arrival, next} != want {
			t.Errorf("on %s, orders arrive after %v and %v days, want %v; %v", text, arrival, next, want, err)
		}
	}
	if days, err := ParseWeekdays("Mon, payday"); err == nil {
		t.Errorf("an unknown day reads as %b", days)
	}
}
