package spelling

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestNumbersWithOneMeaning(t *testing.T) {
	for cell, want := range map[string]float64{
		"007": 7, "1.5": 1.5, "1,5": 1.5, "0,125": 0.125, "1234.567": 1234.567, "1,234.5": 1234.5, "1.234,5": 1234.5,
		"1.234.567": 1234567, "1 234,5": 1234.5, "1'234": 1234, "12,34,567": 1234567, "(12)": -12, "12-": -12, "−3": -3,
		"+4": 4, "R$ 1.234,50": 1234.5, "-$5": -5, "3,50 €": 3.5, "1.5E+03": 1500, ".5": 0.5,
	} {
		for _, numbers := range []Numbers{{}, {Comma: true}} {
			if got, ok := numbers.Parse(cell); !ok || got != want {
				t.Errorf("%q is %v, %v; want %v", cell, got, ok, want)
			}
		}
	}
	for _, cell := range []string{"", "-", "NaN", "Inf", "1e999", "1e16", "0x10", "1_000", "1,2,3", "12 34", "1.2.2024",
		"5 kg", "--5", "e5", "$"} {
		if IsNumber(cell) {
			t.Errorf("%q is taken for a number", cell)
		}
	}
}

func TestDateSpellings(t *testing.T) {
	for want, cells := range map[Date][]string{
		on(2024, 3, 5, DayGrain): {
			"2024-03-05", "2024/3/5", "20240305", "5/3/24", "05.03.2024", "05032024", "5-Mar-24", "05MAR2024",
			"March 5th, 2024",
			"Tue, 05 Mar 2024 10:00:00 GMT", "Tue Mar 5 10:00:00 2024", "terça-feira, 5 de março de 2024",
			"2024-03-05T23:30:00-05:00",
			"5/3/2024 1:05 PM", "20240305T101500",
		},
		on(1998, 2, 1, MonthGrain): {"Feb-98", "fev/98", "FEVEREIRO 1998", "1998-02", "02/1998", "199802", "1998M02",
			"1998 Feb"},
		on(2020, 12, 28, WeekGrain):  {"2020-W53", "week 53 2020"},
		on(2024, 12, 30, WeekGrain):  {"2025W01"},
		on(2024, 7, 1, QuarterGrain): {"2024-Q3", "Q3 24", "3T24"},
	} {
		for _, cell := range cells {
			if got, ok := ParseDate(cell, "dmy"); !ok || got != want {
				t.Errorf("%q is %v of grain %d, %v; want %v", cell, got.Time(), got.Grain, ok, want.Time())
			}
		}
	}
	for _, cell := range []string{"", "2023-02-29", "31/04/2024", "2024-13", "10:30", "Jan", "05-Jan",
		"Date Not Captured", "0000-00-00", "1900-01-01", "9999-12-31", "A-2024-01"} {
		if got, ok := ParseDate(cell, "dmy"); ok {
			t.Errorf("%q is taken for %v", cell, got.Time())
		}
	}
	for _, cell := range []string{"45356", "45356.75", "1709640000", "1709640000000"} {
		if got, ok := ParseSerial(cell, false); !ok || got != on(2024, 3, 5, DayGrain) {
			t.Errorf("%q is %v, %v", cell, got.Time(), ok)
		}
	}
}

func on(year int, month time.Month, day int, grain Grain) Date {
	return Date{dayOf(time.Date(year, month, day, 0, 0, 0, 0, time.UTC)).Day, grain}
}

func TestDateOrderIsShownOrRefused(t *testing.T) {
	var months string
	for month := range 13 {
		months += time.Date(2023, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC).Format("02/01/06 ")
	}
	place := func(row int) question.Place { return question.Place{Line: row} }
	for dates, want := range map[string]string{
		"01/02/2024 13/02/2024": "dmy", "01/02/2024 02/13/2024": "mdy", "2024-01-02 3-Feb-24": "", months: "dmy",
		"01/02/2024 01/03/2024": "ambiguous", "13/02/2024 02/13/2024": "has the day first",
		"24-01-05 24-01-15 24-01-25": "year may come first",
	} {
		order, err := DateOrder(slices.All(strings.Fields(dates)), place)
		if len(want) > 3 {
			tabletest.Refused(t, err, want, "--date-order")
		} else if order != want || err != nil {
			t.Errorf("%s: %q, %v; want %q", dates, order, err, want)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1,234", "1.234,5", "(R$ 12)", "1e5", "12-", "1 000", "-0", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		value, ok := Numbers{}.Parse(cell)
		if !ok {
			return
		}
		if !(math.Abs(value) <= 1e15) {
			t.Fatalf("%q is %v", cell, value)
		}
		if plain, err := strconv.ParseFloat(cell, 64); err == nil && plain != value {
			t.Fatalf("%q is %v, but %v to strconv", cell, value, plain)
		}
		text := strings.Replace(strconv.FormatFloat(value, 'e', -1, 64), ".", ",", 1)
		if again, ok := (Numbers{Comma: true}).Parse(text); !ok || again != value {
			t.Fatalf("%q is %v, but %q is %v", cell, value, text, again)
		}
	})
}

func FuzzDate(f *testing.F) {
	for _, seed := range []string{"2024-03-05T10:00:00Z", "5 de março de 2024", "Jan-98", "2020-W53", "3T24", "1/2/03",
		"20240305", ":"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		for _, order := range []string{"dmy", "mdy", "ymd"} {
			date, ok := ParseDate(cell, order)
			if !ok {
				continue
			}
			start := date.Time()
			startsWrong := date.Grain == WeekGrain && start.Weekday() != time.Monday ||
				date.Grain > WeekGrain && start.Day() != 1
			if start.Year() < 1900 || start.Year() > 2200 || startsWrong {
				t.Fatalf("%q is %v of grain %d", cell, start, date.Grain)
			}
			if again, _ := ParseDate(start.Format(time.DateOnly), order); date.Grain == DayGrain && again != date {
				t.Fatalf("%q is %v, which reads back as %v", cell, start, again.Time())
			}
		}
	})
}
