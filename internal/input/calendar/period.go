// Package calendar owns lengths of time: the periods of a history, and durations such as a lead time.
package calendar

import "strings"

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

// Days returns the mean length of the period, or 0 if it is unknown.
func (p Period) Days() float64 {
	switch p {
	case Day:
		return 1
	case Week:
		return 7
	case Month:
		return 365.25 / 12
	case Quarter:
		return 365.25 / 4
	case Year:
		return 365.25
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
	switch strings.TrimSuffix(strings.ToLower(word), ".") {
	case "d", "day", "days", "daily", "dia", "dias", "calendar days", "dias corridos":
		return Day
	case "w", "wk", "wks", "week", "weeks", "weekly", "sem", "semana", "semanas":
		return Week
	case "m", "mo", "mos", "mth", "mths", "month", "months", "monthly", "mes", "mês", "meses", "mensal":
		return Month
	case "q", "quarter", "quarters", "quarterly", "trimestre", "trimestres":
		return Quarter
	case "y", "yr", "yrs", "year", "years", "yearly", "annual", "ano", "anos", "anual": //nolint:misspell // Portuguese
		return Year
	}
	return Unknown
}

// A Duration is a length of time. With an Unknown unit it counts periods of the demand.
type Duration struct {
	Amount float64 `json:"amount"`
	Unit   Period  `json:"unit,omitempty"`
}

// In returns the duration in the given periods. It is false if the duration has a unit and the
// period's length is unknown.
func (d Duration) In(period Period) (float64, bool) {
	switch {
	case d.Unit == Unknown || d.Unit == period:
		return d.Amount, true
	case period == Unknown:
		return 0, false
	}
	return d.Amount * d.Unit.Days() / period.Days(), true
}
