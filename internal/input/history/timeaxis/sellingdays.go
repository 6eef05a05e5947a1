package timeaxis

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
)

const (
	// fewestClosedWeeks is how often a weekday must be missing before it counts as closed. Holidays can
	// take the same weekday in two weeks running.
	fewestClosedWeeks = 3
	// closedByChance is the greatest probability with which a weekday that has sales as often as the others
	// may be missing throughout, for it to count as closed.
	closedByChance = 0.001
)

// SellingDays returns the weekdays, from Monday, that some sorted days fall on. It returns nil if they fall on
// all, or if they are too few or too sparse to show that the others are closed.
func SellingDays(dates []time.Time) []time.Weekday {
	var isOpen [calendar.DaysAWeek]bool
	for _, date := range dates {
		isOpen[date.Weekday()] = true
	}
	var open []time.Weekday
	for _, weekday := range weekdaysFromMonday() {
		if isOpen[weekday] {
			open = append(open, weekday)
		}
	}
	if len(open) <= 1 || len(open) == calendar.DaysAWeek {
		return nil // one weekday alone is a weekly table, which the user has asked to count by the day
	}
	first := dates[0]
	last := dates[len(dates)-1]
	weeks := calendar.Calendar{Period: calendar.Week, First: first}.Index(last) // each lacks the closed days
	openDays := calendar.Calendar{Period: calendar.Day, First: first, SellingDays: open}.Index(last) + 1
	chance := math.Pow(1-occupancy(len(dates), openDays), float64(weeks))
	if weeks < fewestClosedWeeks || chance > closedByChance {
		return nil
	}
	return open
}

// occupancy estimates the probability that a period has a row, by Laplace's rule of succession. It is below 1
// even if every period has one, because few periods prove little.
func occupancy(withRows, periods int) float64 { return float64(withRows+1) / float64(periods+2) }

func weekdaysFromMonday() []time.Weekday {
	return []time.Weekday{
		time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday, time.Saturday, time.Sunday,
	}
}

// ClosedDayNames names the weekdays that are not among some open ones.
func ClosedDayNames(open []time.Weekday) string {
	var names []string
	for _, weekday := range weekdaysFromMonday() {
		if !slices.Contains(open, weekday) {
			names = append(names, weekday.String())
		}
	}
	return strings.Join(names, " or ")
}
