package calendar

import (
	"math"
	"slices"
	"sort"
	"time"
)

// A Clock relates dates to time as a plan counts it: in periods from the start of today. Within a period, time passes
// evenly over the open days. Without dates it has no Today, and counts every duration in periods.
type Clock struct {
	Calendar
	Today time.Time `json:",omitzero"`
	// OpenDays are the weekdays with sales, from Monday, even if the others are periods too. Nil means all seven.
	OpenDays []time.Weekday `json:",omitempty"`
}

// roundingError is the part of a day or a period that is only the residue of arithmetic.
const roundingError = 1e-9

// HasDates reports whether the history has dates.
func (c Clock) HasDates() bool { return !c.Today.IsZero() }

// Elapsed returns the share of today's period that has passed.
func (c Clock) Elapsed() float64 {
	if !c.HasDates() {
		return 0
	}
	return c.position(0) - float64(c.Index(c.Today))
}

// Until returns the time to the start of a date, which is negative if that has passed.
func (c Clock) Until(date time.Time) float64 {
	return c.timeOf(float64(dayNumber(date) - dayNumber(c.Today)))
}

// Date returns the open day that a time falls on.
func (c Clock) Date(at float64) time.Time { return c.date(c.opening(c.dayOf(at))) }

// OpenDaysIn counts the open days from one date up to another, without that one.
func (c Clock) OpenDaysIn(from, to time.Time) int {
	return c.open().sellingDayNumber(to) - c.open().sellingDayNumber(from)
}

// Window returns the times at which the first order arrives that can be placed, and the next one that arrives later.
func (c Clock) Window(lead, review Duration, s Schedule) (arrival, next float64) {
	if !c.HasDates() {
		arrival, _ = c.Periods(lead)
		between, _ := c.Periods(review)
		return arrival, arrival + between
	}
	placed := c.nextOrder(s, 0)
	arrival = c.arrival(placed, lead)
	for next = arrival; next <= arrival+roundingError; next = c.arrival(placed, lead) {
		placed = c.nextOrder(s, max(c.after(placed, review), placed+1.0/HoursADay))
	}
	return arrival, next
}

// OrderBy returns the last day on which an order can be placed that is there on a date. It may have passed.
func (c Clock) OrderBy(lead Duration, s Schedule, date time.Time) time.Time {
	needed := dayNumber(date) - dayNumber(c.Today)
	end := c.timeOf(float64(needed + 1))
	inTime := func(ahead int) bool { return c.arrival(float64(needed-ahead), lead) < end-roundingError }
	longest := 1
	for !inTime(longest) {
		longest *= 2
	}
	day := float64(needed - sort.Search(longest, inTime))
	for !c.takes(s, day) {
		day--
	}
	return c.date(day)
}

// Span returns the periods that a lead time or a review period takes on average. Where some weekdays are closed, that
// depends on the day of the order: in a five-day week, one day is always one period, and three are 2.4. It is false if
// the duration has a unit and the length of a period is unknown.
func (c Clock) Span(d Duration) (float64, bool) {
	if c.Period != Day || c.OpenDays == nil || d.Unit == Unknown {
		return c.Periods(d)
	}
	total := 0.0
	for day := range len(c.OpenDays) {
		c.Today = c.open().sellingDay(day)
		total += c.timeOf(c.after(0, d))
	}
	return total / float64(len(c.OpenDays)), true
}

// The methods below count days from the start of today, with their fractions.

func (c Clock) open() Calendar { return Calendar{Period: Day, SellingDays: c.OpenDays} }

func (c Clock) date(day float64) time.Time {
	return c.Today.AddDate(0, 0, int(math.Floor(day+roundingError)))
}

func (c Clock) isOpen(day float64) bool {
	return c.OpenDays == nil || slices.Contains(c.OpenDays, c.date(day).Weekday())
}

// opening returns a day if it is open, and otherwise the start of the next open one.
func (c Clock) opening(day float64) float64 {
	for !c.isOpen(day) {
		day = math.Floor(day+roundingError) + 1
	}
	return day
}

// counted returns the selling days of a daily calendar up to a day, from a fixed Monday.
func (c Clock) counted(days Calendar, day float64) float64 {
	date := c.date(day)
	count := days.sellingDayNumber(date)
	sells := days.sellingDayNumber(date.AddDate(0, 0, 1)) - count
	return float64(count) + float64(sells)*max(0, day-math.Floor(day+roundingError))
}

// uncounted is the inverse of counted.
func (c Clock) uncounted(days Calendar, count float64) float64 {
	whole := math.Floor(count + roundingError)
	return float64(dayNumber(days.sellingDay(int(whole)))-dayNumber(c.Today)) + max(0, count-whole)
}

// within returns the days over which a period's time passes, the count of them before it, and the number in it.
func (c Clock) within(period int) (days Calendar, before, length float64) {
	days = c.open()
	if c.Period == Day {
		days = c.Calendar
	}
	start := days.sellingDayNumber(c.Start(period))
	return days, float64(start), float64(days.sellingDayNumber(c.Start(period+1)) - start)
}

// position returns the periods from the start of the history to a day.
func (c Clock) position(day float64) float64 {
	period := c.Index(c.date(day))
	days, before, length := c.within(period)
	return float64(period) + (c.counted(days, day)-before)/length
}

func (c Clock) timeOf(day float64) float64 {
	at := c.position(day) - c.position(0)
	if whole := math.Round(at); math.Abs(at-whole) < roundingError {
		return whole
	}
	return at
}

// dayOf is the inverse of timeOf.
func (c Clock) dayOf(at float64) float64 {
	position := c.position(0) + at
	period := math.Floor(position + roundingError)
	days, before, length := c.within(int(period))
	return c.uncounted(days, before+max(0, position-period)*length)
}

// after returns the day on which a duration ends. Working days are the open days or, for a firm that is open every
// day, Monday to Friday. A history of weeks or months that shows no weekdays cannot tell them from other days.
func (c Clock) after(day float64, d Duration) float64 {
	switch {
	case d.Unit == Unknown || d.Unit == c.Period && d.Unit.months() > 0:
		return c.dayOf(c.timeOf(day) + d.Amount)
	case d.Working && (c.OpenDays != nil || c.Period == Day):
		working := c.open()
		if c.OpenDays == nil {
			working.SellingDays = []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
		}
		return c.uncounted(working, c.counted(working, day)+d.Amount*workingDaysAWeek/DaysAWeek)
	}
	return day + d.Amount*d.Unit.Days()
}

// arrival returns the time from which an order of some day can be sold.
func (c Clock) arrival(placed float64, lead Duration) float64 {
	return c.timeOf(c.opening(c.after(placed, lead)))
}
