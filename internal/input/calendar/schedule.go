package calendar

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A Schedule says on which days a supplier takes orders. The zero value takes them on all.
type Schedule struct {
	Weekdays Weekdays  `json:",omitempty"`
	Closures []Closure `json:",omitempty"`
}

// A Closure is the days from one date to another, both included.
type Closure struct{ From, Until time.Time }

// Weekdays is a set of days of the week. The empty set stands for all.
type Weekdays uint8

// With returns the set with one more day.
func (w Weekdays) With(day time.Weekday) Weekdays { return w | 1<<day }

// Has reports whether a day is in the set.
func (w Weekdays) Has(day time.Weekday) bool { return w == 0 || w&(1<<day) != 0 }

// Between returns the mean time from one of the days to the next.
func (w Weekdays) Between() Duration {
	return Duration{Amount: DaysAWeek / float64(cmp.Or(bits.OnesCount8(uint8(w)), DaysAWeek)), Unit: Day}
}

// ParseWeekdays reads a list such as "Mon, Thu" or "Mon-Fri". Its error reads on from the quoted text.
func ParseWeekdays(text string) (days Weekdays, _ error) {
	isApart := func(c rune) bool { return strings.ContainsRune(",;/&+|", c) }
	for entry := range strings.FieldsFuncSeq(text, isApart) {
		var named []time.Weekday
		for _, word := range spelling.Words(entry) {
			day, isDay := lexicon.Weekday(word)
			switch {
			case lexicon.Has("beside weekdays", word):
			case isDay:
				named = append(named, day)
			default:
				return 0, errors.New(`is not a list of weekdays; write it as "Mon, Thu" or "Mon-Fri"`)
			}
		}
		hasDash := strings.ContainsAny(strings.ReplaceAll(entry, "-feira", ""), "-–")
		isRange := hasDash || lexicon.HasAny("up to", spelling.Words(entry))
		for i, day := range named {
			days = days.With(day)
			for isRange && i > 0 && day != named[i-1] {
				day = (day + DaysAWeek - 1) % DaysAWeek
				days = days.With(day)
			}
		}
	}
	return days, nil
}

// takes reports whether an order can be placed on a day, counted from today. Where the supplier names no weekdays, it
// can on those on which the firm is open, and today.
func (c Clock) takes(s Schedule, day float64) bool {
	date := c.date(day)
	isClosed := func(closure Closure) bool { return !date.Before(closure.From) && !date.After(closure.Until) }
	isOpen := s.Weekdays != 0 || day == 0 || c.isOpen(day)
	return isOpen && s.Weekdays.Has(date.Weekday()) && !slices.ContainsFunc(s.Closures, isClosed)
}

// nextOrder returns a day if an order can be placed on it, and otherwise the start of the next such day.
func (c Clock) nextOrder(s Schedule, day float64) float64 {
	for !c.takes(s, day) {
		day = math.Floor(day+roundingError) + 1
	}
	return day
}

// FirstOrder returns the first day, from today on, on which an order can be placed.
func (c Clock) FirstOrder(s Schedule) time.Time {
	if !c.HasDates() {
		return c.Today
	}
	return c.date(c.nextOrder(s, 0))
}
