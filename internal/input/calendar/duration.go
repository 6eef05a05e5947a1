package calendar

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A Duration is a length of time. With an Unknown unit it counts periods of the demand.
type Duration struct {
	Amount float64 `json:"amount"`
	Unit   Period  `json:"unit,omitempty"`
	// Working says that it was given in working days. Its amount is the days that those take on average.
	Working bool `json:"working,omitempty"`
}

const workingDaysAWeek = 5

// in returns the duration in the given periods, of which a week has seven days. It is false if the
// duration has a unit and the period's length is unknown. Calendar.Periods also allows for selling days.
func (d Duration) in(period Period) (float64, bool) {
	switch {
	case d.Unit == Unknown || d.Unit == period:
		return d.Amount, true
	case period == Unknown:
		return 0, false
	}
	return d.Amount * d.Unit.Days() / period.Days(), true
}

// ParseDuration reads a length of time as a cell of an item list may have it: "3", "2 weeks", "36h" or
// "10 working days". A number alone counts periods of the demand. The error is the rest of a sentence
// that the caller starts with the quoted text, as in `"3 moons" has the unit…`.
func ParseDuration(text string) (Duration, error) {
	return ParseDurationWith(spelling.Clean(text), spelling.Numbers{}, "")
}

// ParseDurationWith is ParseDuration for a cell of a table, whose column gives the decimal mark and may
// give the unit of a number that has none.
func ParseDurationWith(cell string, numbers spelling.Numbers, defaultUnit string) (Duration, error) {
	number, unit := spelling.SplitUnit(cell)
	amount, ok := numbers.Parse(number)
	if !ok || amount < 0 {
		return Duration{}, errors.New("is not a length of time; write it as 10 or 2 weeks")
	}
	unit = cmp.Or(unit, defaultUnit)
	words := spelling.Words(unit)
	name := strings.Join(words, " ")
	switch {
	case unit == "" || lexicon.Has("periods", name):
		return Duration{Amount: amount}, nil
	case lexicon.HasAny("working", words) && (len(words) == 1 || slices.ContainsFunc(words, namesDays)):
		return Duration{Amount: amount * DaysAWeek / workingDaysAWeek, Unit: Day, Working: true}, nil
	case lexicon.Has("hour", name):
		return Duration{Amount: amount / HoursADay, Unit: Day}, nil
	case PeriodNamed(name) == Unknown:
		return Duration{}, fmt.Errorf("has the unit %.40q; use days, weeks or months", unit)
	}
	return Duration{Amount: amount, Unit: PeriodNamed(name)}, nil
}

func namesDays(word string) bool { return PeriodNamed(word) == Day }
