package timeaxis

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/spelling"
)

const (
	// strayShare is the share of the rows, at either end of a history, that may have a mistyped year.
	strayShare = 0.01
	// shortestStrayGap is a year in days. A shorter gap may be a season without sales.
	shortestStrayGap = 366
)

// removeStrays takes out the few dates that lie far from the rest, each of which would add years of zeros to
// every item. The map counts the rows of each date.
func removeStrays(rowsOf map[spelling.Date]int) {
	dates := InTimeOrder(rowsOf)
	total := 0
	for _, rows := range rowsOf {
		total += rows
	}
	// The body of the history is what is left without those few rows, or one row, at either end.
	few := max(1, int(strayShare*float64(total)))
	first := 0
	last := len(dates) - 1
	for rows := 0; first < last && rows+rowsOf[dates[first]] <= few; first++ {
		rows += rowsOf[dates[first]]
	}
	for rows := 0; last > first && rows+rowsOf[dates[last]] <= few; last-- {
		rows += rowsOf[dates[last]]
	}
	if last-first < FewestForSpacing {
		return
	}
	gap := max(shortestStrayGap, dates[last].Day-dates[first].Day)
	for first > 0 && dates[first].Day-dates[first-1].Day <= gap {
		first--
	}
	for last < len(dates)-1 && dates[last+1].Day-dates[last].Day <= gap {
		last++
	}
	for _, date := range slices.Concat(dates[:first], dates[last+1:]) {
		delete(rowsOf, date)
	}
}
