// Package calendar owns time as a history counts it: the length of a period, the dates of the periods,
// and durations such as a lead time.
package calendar

import (
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A Period is the length of one step of a history.
type Period string

// The periods. That of a history without dates is Unknown.
const (
	Unknown Period = ""
	Day     Period = "day"
	Week    Period = "week"
	Month   Period = "month"
	Quarter Period = "quarter"
	Year    Period = "year"
)

// The lengths of some periods.
const (
	HoursADay = 24
	DaysAWeek = 7
	daysAYear = 365.25 // the mean over the four years of a leap cycle
)

// PeriodOf returns the period that a date of some grain names.
func PeriodOf(grain spelling.Grain) Period {
	return [...]Period{
		spelling.DayGrain:     Day,
		spelling.WeekGrain:    Week,
		spelling.MonthGrain:   Month,
		spelling.QuarterGrain: Quarter,
		spelling.YearGrain:    Year,
	}[grain]
}

// Days returns the mean length of the period, or 0 if it is unknown.
func (p Period) Days() float64 {
	switch p {
	case Day:
		return 1
	case Week:
		return DaysAWeek
	case Month, Quarter, Year:
		return daysAYear * float64(p.months()) / float64(Year.months())
	}
	return 0
}

// months returns the months in the period, or 0 if it is not made of months.
func (p Period) months() int {
	switch p {
	case Month:
		return 1
	case Quarter:
		return 3
	case Year:
		return 12
	}
	return 0
}

// Noun returns the period's name for a sentence, which is "period" if it is unknown.
func (p Period) Noun() string {
	if p == Unknown {
		return "period"
	}
	return string(p)
}

// PeriodNamed returns the period that a word such as "weeks" or "dia" names, or Unknown.
func PeriodNamed(word string) Period {
	for _, period := range [...]Period{Day, Week, Month, Quarter, Year} {
		if lexicon.HasCell(string(period), strings.TrimSuffix(word, ".")) {
			return period
		}
	}
	return Unknown
}
