package project

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/reading"
)

const day = 24 * time.Hour

// daysApart is 0 if either date is missing.
func daysApart(a, b string) float64 {
	if a == "" || b == "" {
		return 0
	}
	return math.Abs(float64(dateOf(a).Sub(dateOf(b)) / day))
}

// dateOf returns zero for a text that is no date.
func dateOf(text string) time.Time {
	date, _ := time.Parse(time.DateOnly, text)
	return date
}

// staleAfter lets a weekly export be a few days old, and be planned again a few days later.
const staleAfter = 10 * day

// doubtsOnDates returns the signs that the files are old, or not of one day.
func (d *Draft) doubtsOnDates(now time.Time) (doubts []string) {
	doubt := func(format string, args ...any) { doubts = append(doubts, fmt.Sprintf(format, args...)) }
	days := d.Calendar
	if !days.HasDates() || !d.HasStock {
		return nil
	}
	end := d.Tables.Demand.End
	lastSale := end.AddDate(0, 0, -1).Format(time.DateOnly)
	isDateGiven := len(d.file.Values["today"]) > 0
	nextExport := days.Start(days.Length + 1).Add(staleAfter)
	switch last := d.ledger.LastRun(); {
	case isDateGiven && len(d.Tables.Demand.AheadDates) > 0 && last != nil && last.Date == d.run.Date &&
		last.Stamps[string(reading.Demand)] != d.run.Stamps[string(reading.Demand)]:
		doubt("the sales have changed and go on past %s, which the project keeps as the day to order on; "+
			"give a new day, or an empty one to follow the sales", d.run.Date)
	case last != nil && last.Date > d.run.Date:
		doubt("this plan is for %s, but the last was for %s; check that the sales are the newest", d.run.Date,
			last.Date)
	case isDateGiven && days.Today.After(nextExport):
		doubt("the sales end on %s, long before the day to order on, %s; add the newer ones", lastSale, d.run.Date)
	case !isDateGiven && now.After(nextExport):
		doubt("the sales end on %s, so the orders are for %s, which is %d days ago; add the newer sales",
			lastSale, d.run.Date, now.Sub(days.Today)/day)
	}
	for _, kind := range []reading.Kind{reading.Stock, reading.OpenOrders} {
		name, words := string(kind), strings.ReplaceAll(string(kind), "-", " ")
		saved, salesSaved := d.project.savedAt(d.file, name), d.project.savedAt(d.file, string(reading.Demand))
		switch earlier := d.earlierRun(); {
		case saved.IsZero() || salesSaved.IsZero():
		case earlier != nil && earlier.Stamps[name] == d.run.Stamps[name]:
			doubt("the file of %s has not changed since the plan for %s, though the day has; add today's", words,
				earlier.Date)
		case saved.Sub(salesSaved).Abs() > staleAfter/2 && days.Start(1).Sub(days.Start(0)) < staleAfter:
			doubt("the file of %s was saved on %s, and that of the sales on %s; export both on one day",
				words, saved.Format(time.DateOnly), salesSaved.Format(time.DateOnly))
		}
	}
	return doubts
}
