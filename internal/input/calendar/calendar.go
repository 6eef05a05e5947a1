package calendar

import (
	"fmt"
	"math"
	"time"
)

// A Calendar numbers consecutive periods, from 0 for the first of a history. Earlier periods have negative
// numbers. Its dates are midnights in UTC.
type Calendar struct {
	Period Period
	// First is a day of period 0. For weeks it is the first day, and so gives the weekday on which each starts.
	First time.Time
	// SellingDays are the weekdays that are periods of a daily calendar, from Monday. Nil means all seven.
	SellingDays []time.Weekday
	// NamedByEnd says that a week goes by the date of its last day.
	NamedByEnd bool `json:",omitempty"`
}

const secondsADay = HoursADay * 60 * 60

// Index returns the number of the period that holds a date. A day without selling belongs to the next
// selling day.
func (c Calendar) Index(date time.Time) int {
	switch c.Period {
	case Day:
		return c.sellingDayNumber(date) - c.sellingDayNumber(c.First)
	case Week:
		return floorDivide(dayNumber(date)-dayNumber(c.First), DaysAWeek)
	}
	months := c.Period.months()
	return monthNumber(date)/months - monthNumber(c.First)/months
}

// Start returns the first day of a period.
func (c Calendar) Start(index int) time.Time {
	switch c.Period {
	case Day:
		return c.sellingDay(c.sellingDayNumber(c.First) + index)
	case Week:
		return c.First.AddDate(0, 0, DaysAWeek*index)
	}
	months := c.Period.months()
	month := (monthNumber(c.First)/months + index) * months
	return time.Date(0, time.January+time.Month(month), 1, 0, 0, 0, 0, time.UTC)
}

// Label names a period: 2024-03-04 for a day or a week, 2024-03, 2024-Q1 or 2024.
func (c Calendar) Label(index int) string {
	start := c.Start(index)
	switch c.Period {
	case Month:
		return start.Format("2006-01")
	case Quarter:
		return fmt.Sprintf("%d-Q%d", start.Year(), int(start.Month()-time.January)/Quarter.months()+1)
	case Year:
		return start.Format("2006")
	}
	if c.NamedByEnd {
		start = start.AddDate(0, 0, DaysAWeek-1)
	}
	return start.Format(time.DateOnly)
}

// PeriodDays returns the mean number of days from the start of one period to the start of the next, which
// is 1.4 with five selling days a week. It is 0 if the period is unknown.
func (c Calendar) PeriodDays() float64 {
	if c.Period == Day && c.SellingDays != nil {
		return DaysAWeek / float64(len(c.SellingDays))
	}
	return c.Period.Days()
}

// Periods returns a duration in periods, not rounded to whole ones: with five selling days a week, 14 days
// are 10 periods. It is false if the duration has a unit and the period's length is unknown.
func (c Calendar) Periods(d Duration) (float64, bool) {
	periods, ok := d.in(c.Period)
	if d.Unit != Unknown && c.Period == Day && c.SellingDays != nil {
		periods = periods * float64(len(c.SellingDays)) / DaysAWeek
	}
	// Three working days are held as 4.2 days, which would convert back to 3.0000000000000004 periods.
	if whole := math.Round(periods); math.Abs(periods-whole) < roundingError {
		return whole, ok
	}
	return periods, ok
}

// sellingDayNumber counts the selling days from a fixed Monday up to the date, without the date itself.
func (c Calendar) sellingDayNumber(date time.Time) int {
	day := dayNumber(date)
	if c.SellingDays == nil {
		return day
	}
	number := floorDivide(day, DaysAWeek) * len(c.SellingDays)
	for _, weekday := range c.SellingDays {
		if sinceMonday(weekday) < sinceMonday(date.Weekday()) {
			number++
		}
	}
	return number
}

// sellingDay is the inverse of sellingDayNumber.
func (c Calendar) sellingDay(number int) time.Time {
	day := number
	if count := len(c.SellingDays); count > 0 {
		weeks := floorDivide(number, count)
		day = weeks*DaysAWeek + sinceMonday(c.SellingDays[number-weeks*count])
	}
	return fixedMonday().AddDate(0, 0, day)
}

// StartOfWeek returns the Monday of a date's week.
func StartOfWeek(date time.Time) time.Time { return date.AddDate(0, 0, -sinceMonday(date.Weekday())) }

func sinceMonday(weekday time.Weekday) int { return int(weekday-time.Monday+DaysAWeek) % DaysAWeek }

func fixedMonday() time.Time { return time.Date(1970, time.January, 5, 0, 0, 0, 0, time.UTC) }

// dayNumber counts the days from the fixed Monday to the day that a date has in its own zone.
func dayNumber(date time.Time) int {
	_, offset := date.Zone()
	return floorDivide(int(date.Unix()-fixedMonday().Unix())+offset, secondsADay)
}

func monthNumber(date time.Time) int {
	return Year.months()*date.Year() + int(date.Month()-time.January)
}

// floorDivide rounds down also below zero, where Go's division rounds up.
func floorDivide(dividend, divisor int) int {
	if dividend < 0 {
		dividend -= divisor - 1
	}
	return dividend / divisor
}
