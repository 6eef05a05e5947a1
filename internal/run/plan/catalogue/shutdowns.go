package catalogue

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/internal/input/history"
)

// A stretch in which the whole catalogue sold nothing was a shutdown, unless it could be chance or the end of a season.
const (
	usualPeriods       = 20 // the open periods before a stretch that show what is usual
	fewestUsualPeriods = 5
	shutdownByChance   = 0.001
	longestShutdown    = 5 * daysAWeek // days
	// fewestStopping is the number of items that do not all come to the end of their lives on the same day.
	fewestStopping = 3
)

// findShutdowns returns the periods in which a catalogue that otherwise sells in every open one sold nothing.
func (c Calendar) findShutdowns(demand *history.Demand) (shutdowns []int) {
	totals := make([]float64, c.Length)
	sellers := make([]int, c.Length)
	for _, series := range demand.Items {
		for period, quantity := range series.Values {
			if quantity > 0 {
				totals[period] += quantity
				sellers[period]++
			}
		}
	}
	var usual []float64
	var silent []int
	settle := func() {
		if c.isShutdown(silent, usual[max(0, len(usual)-usualPeriods):]) {
			shutdowns = append(shutdowns, silent...)
		} else {
			usual = append(usual, make([]float64, len(silent))...)
		}
		silent = nil
	}
	lastSellers := 0
	for period, total := range totals {
		switch {
		case c.isClosed(period):
		case total == 0:
			silent = append(silent, period)
		default:
			settle()
			usual = append(usual, total)
			lastSellers = sellers[period]
		}
	}
	if lastSellers >= fewestStopping {
		settle()
	}
	return shutdowns
}

// isShutdown judges some silent periods by the catalogue's sales before them. With a Poisson number of equal sales, the
// chance of none in a period is exp(−mean²/variance).
func (c Calendar) isShutdown(silent []int, usual []float64) bool {
	if len(silent) == 0 || len(usual) < fewestUsualPeriods || slices.Contains(usual, 0) {
		return false
	}
	mean, variance := stat.MeanVariance(usual, nil)
	chance := math.Exp(-float64(len(silent)) * mean * mean / variance)
	return chance < shutdownByChance && float64(len(silent))*c.PeriodDays() <= longestShutdown
}
