package history

import (
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func day(t *testing.T, text string) time.Time {
	t.Helper()
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		t.Fatal(err)
	}
	return date
}

// daily writes a row for each day from one date to another that passes the test. The row is the date and a suffix.
func daily(t *testing.T, header, from, to, suffix string, has func(time.Time) bool) string {
	t.Helper()
	content := header + "\n"
	for date := day(t, from); !date.After(day(t, to)); date = date.AddDate(0, 0, 1) {
		if has(date) {
			content += date.Format(time.DateOnly) + suffix + "\n"
		}
	}
	return content
}

func everyDay(time.Time) bool { return true }

func onWeekdays(date time.Time) bool {
	return date.Weekday() != time.Saturday && date.Weekday() != time.Sunday
}

func mustRead(t *testing.T, options reading.Options, contents ...string) *Demand {
	t.Helper()
	d, err := ReadDemand(t.Context(), tabletest.Saved(t, contents...), options)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestPeriodsBeyondTheHistory(t *testing.T) {
	d := mustRead(t, reading.Options{}, "month,A\n2023-11-30,1\n2023-12-31,2\n")
	start, _ := d.Start(2)
	before := d.Calendar().Index(day(t, "2023-10-31"))
	after := d.Calendar().Index(day(t, "2024-03-01"))
	if !d.Starts[1].Equal(day(t, "2023-12-01")) || !start.Equal(day(t, "2024-01-01")) || d.Label(3) != "2024-02" {
		t.Errorf("the periods start on %v, then %v and %s", d.Starts, start, d.Label(3))
	}
	if before != -1 || after != 4 || d.FirstShare != 1 || d.LastShare != 1 {
		t.Errorf("periods %d and %d, shares %v and %v", before, after, d.FirstShare, d.LastShare)
	}
	undated := mustRead(t, reading.Options{}, "item,week 1,week 2\nA,1,2\n")
	if _, isDated := undated.Start(0); isDated || undated.Starts != nil || undated.Label(3) != "week 2+2" {
		t.Errorf("a history without dates has %v and %q", undated.Starts, undated.Label(3))
	}
}

func TestWeekdaysThatNeverSellAreNotPeriods(t *testing.T) {
	notOnSaturday := func(date time.Time) bool { return date.Weekday() != time.Saturday }
	everyNinthDay := func(date time.Time) bool { return date.YearDay()%9 == 1 }
	for _, c := range []struct {
		name, header, suffix, to string
		has                      func(time.Time) bool
		periods                  int
		fortnight                float64
		next                     string
	}{
		{"no weekends", "date,A", ",3", "2024-02-09", onWeekdays, 30, 10, "2024-02-12"},
		{"no Saturdays", "date,item,qty", ",A,3", "2024-02-09", notOnSaturday, 35, 12, "2024-02-11"},
		{"too few weeks", "date,item,qty", ",A,3", "2024-01-12", onWeekdays, 12, 14, "2024-01-13"},
		{"too few sales", "date,item,qty", ",A,3", "2024-02-06", everyNinthDay, 37, 14, "2024-02-07"},
	} {
		d := mustRead(t, reading.Options{}, daily(t, c.header, "2024-01-01", c.to, c.suffix, c.has))
		fortnight, _ := d.Periods(calendar.Duration{Amount: 14, Unit: calendar.Day})
		if len(d.Items[0].Observed()) != c.periods || fortnight != c.fortnight || d.Label(c.periods) != c.next {
			t.Errorf("%s: %v, then %s; 14 days are %v periods", c.name, d.Labels, d.Label(c.periods), fortnight)
		}
	}
}

func TestTheShareOfASummedPeriodThatTheFileCovers(t *testing.T) {
	onMondays := func(date time.Time) bool { return date.Weekday() == time.Monday }
	everyNinthDay := func(date time.Time) bool { return date.YearDay()%9 == 1 }
	for _, c := range []struct {
		name, header, suffix, from, to string
		has                            func(time.Time) bool
		first, last                    float64
	}{
		{"days", "date,A", ",3", "2023-11-21", "2024-01-02", everyDay, 10.0 / 30, 2.0 / 31},
		{"days of one month", "date,A", ",3", "2023-11-11", "2023-11-20", everyDay, 10.0 / 30, 10.0 / 30},
		{"daily sales", "date,item,qty", ",A,3", "2023-11-01", "2024-01-02", everyDay, 1, 2.0 / 31},
		{"sparse sales", "date,item,qty", ",A,3", "2023-01-01", "2023-11-24", everyNinthDay, 1, 1},
		{"weekdays up to a last Friday", "date,A", ",3", "2024-02-01", "2024-03-29", onWeekdays, 1, 1},
		{"weeks", "date,A", ",3", "2024-01-08", "2024-03-11", onMondays, 4.0 / 5, 2.0 / 4},
	} {
		d := mustRead(t, reading.Options{Period: "month"}, daily(t, c.header, c.from, c.to, c.suffix, c.has))
		if d.FirstShare != c.first || d.LastShare != c.last {
			t.Errorf("%s: the shares are %v and %v, want %v and %v", c.name, d.FirstShare, d.LastShare, c.first, c.last)
		}
	}
}

func TestAWordForNoValueIsNotANumberedPeriod(t *testing.T) {
	for _, blank := range []string{"", "NA", "null", "-"} {
		lines := "week,sku,qty\n1,A,5\n2,A,6\n3,A,4\n4,A,8\n5,A,3\n" + blank + ",A,7\n7,A,9\n"
		d := expect(t, "week 1 A[5 6 4 8 3 0 9]", reading.Options{}, lines)
		if dropped := d.Account.Dropped; len(dropped) != 1 || dropped[0].Reason != "there is no date" {
			t.Errorf("with %q for a week, the dropped rows are %v", blank, dropped)
		}
	}
}

func TestAWordAmongNumberedPeriodsIsRefusedWithItsLine(t *testing.T) {
	_, err := ReadDemand(t.Context(), tabletest.Saved(t, "week,sku,qty\n1,A,5\n2,A,6\ntbd,A,4\n7,A,8\n8,A,3\n"),
		reading.Options{})
	tabletest.Refused(t, err, ":4", `"tbd"`)
}
