package calendar

import (
	"testing"
	"time"
)

func date(t *testing.T, text string) time.Time {
	t.Helper()
	parsed, err := time.Parse(time.DateOnly, text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func mondayToFriday() []time.Weekday {
	return []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
}

func TestADateFallsInItsPeriod(t *testing.T) {
	wednesday := date(t, "2024-02-28")
	for _, c := range []struct {
		calendar           Calendar
		date, start, label string
		index              int
	}{
		{from(Day, wednesday, nil), "2024-03-01", "2024-03-01", "2024-03-01", 2},
		{from(Day, wednesday, mondayToFriday()), "2024-03-02", "2024-03-04", "2024-03-04", 3},
		{from(Day, wednesday, mondayToFriday()), "2024-02-23", "2024-02-23", "2024-02-23", -3},
		{from(Day, date(t, "1970-01-06"), mondayToFriday()), "1969-12-26", "1969-12-26", "1969-12-26", -7},
		{from(Week, wednesday, nil), "2024-02-27", "2024-02-21", "2024-02-21", -1},
		{from(Week, wednesday, nil), "2024-03-13", "2024-03-13", "2024-03-13", 2},
		{from(Month, wednesday, nil), "2023-12-31", "2023-12-01", "2023-12", -2},
		{from(Quarter, wednesday, nil), "2025-06-30", "2025-04-01", "2025-Q2", 5},
		{from(Year, wednesday, nil), "2026-01-01", "2026-01-01", "2026", 2},
	} {
		index := c.calendar.Index(date(t, c.date))
		start := c.calendar.Start(index)
		label := c.calendar.Label(index)
		if index != c.index || !start.Equal(date(t, c.start)) || label != c.label {
			t.Errorf("%+v: got period %d, %q, from %v", c, index, label, start)
		}
	}
}

func TestDurationsInPeriods(t *testing.T) {
	fiveDays := Calendar{Period: Day, SellingDays: mondayToFriday()}
	for _, c := range []struct {
		text     string
		calendar Calendar
		want     float64
	}{
		{"14 days", fiveDays, 10},
		{"10 working days", fiveDays, 10},
		{"3 dias úteis", fiveDays, 3},
		{"3", fiveDays, 3},
		{"10 working days", Calendar{Period: Day}, 14},
		{"10 business days", Calendar{Period: Week}, 2},
		{"36h", Calendar{Period: Day}, 1.5},
		{" 1,5 Wochen", Calendar{Period: Day}, 10.5},
		{"1 year", Calendar{Period: Month}, 12},
		{"4 periods", Calendar{}, 4},
	} {
		duration, err := ParseDuration(c.text)
		got, ok := c.calendar.Periods(duration)
		if err != nil || !ok || got != c.want {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
	if _, ok := (Calendar{}).Periods(Duration{Amount: 1, Unit: Week}); ok {
		t.Error("a week is converted to periods of unknown length")
	}
}

func TestWhatIsNotADurationIsRefused(t *testing.T) {
	for _, text := range []string{"", "soon", "-2 days", "3 moons", "2 working weeks", "2-3 weeks"} {
		if duration, err := ParseDuration(text); err == nil {
			t.Errorf("%q reads as %v", text, duration)
		}
	}
}

func from(period Period, first time.Time, sellingDays []time.Weekday) Calendar {
	return Calendar{Period: period, First: first, SellingDays: sellingDays}
}
