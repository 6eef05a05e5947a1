// Package fit owns what a history says: the statistics and the pattern of each item's demand, the model
// to simulate it with, and the lead times of purchase orders. It reads and writes no files.
package fit

import (
	"math"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// The cut-offs between the classes of demand. It is intermittent or lumpy if the mean interval between demands is
// sparseInterval or more, and erratic or lumpy if the squared coefficient of variation of their sizes is erraticCV2
// or more.
const (
	sparseInterval = 1.32
	erraticCV2     = 0.49
)

// Demand fits every item of a history, and skips those that have a problem or no values.
func Demand(d *history.Demand) *fitted.Catalogue {
	c := &fitted.Catalogue{
		Period:   d.Period,
		Items:    make([]fitted.Item, 0, len(d.Items)),
		Skipped:  []fitted.Skipped{},
		Account:  d.Account,
		Calendar: d.Calendar(),
	}
	for _, series := range d.Items {
		if series.Problem != "" {
			c.Skipped = append(c.Skipped, fitted.Skipped{Item: series.Name, Reason: series.Problem})
			continue
		}
		item := Series(series, c.Calendar)
		if item.Periods == 0 {
			c.Skipped = append(c.Skipped,
				fitted.Skipped{Item: series.Name, Reason: "every period is blank or out of stock"})
			continue
		}
		if item.Periods == len(d.Labels) {
			c.Complete++
		}
		c.Items = append(c.Items, item)
		c.Total = tidy(c.Total + item.Total)
		c.Keys = append(c.Keys, series.Key)
	}
	return c
}

// Series fits one item. The calendar says which seasons to look for.
func Series(series history.Series, c calendar.Calendar) fitted.Item {
	observed := series.Observed()
	item := fitted.Item{Item: series.Name, Periods: len(observed), Unmatched: series.Unmatched, Class: fitted.NoDemand}
	if len(series.Key.Values) > 1 {
		item.Key = series.Key
	}
	var sizes stats.Summary
	sum := 0.0
	for _, value := range observed {
		sum += value
		if value > 0 {
			sizes.Add(value)
		}
	}
	item.Total = tidy(sum + series.Unmatched)
	if sizes.Count > 0 {
		item.Mean = sum / float64(len(observed))
		item.SD = math.Sqrt(stats.Summarize(observed).Variance())
		item.Interval = float64(len(observed)) / float64(sizes.Count)
		item.SizeCV2 = sizes.Variance() / sizes.Mean / sizes.Mean
		item.Class = classify(item.Interval, item.SizeCV2)
	}
	var p pattern
	if varies(item) {
		p = findPattern(series.Values, item.Mean, cycles(c), item.Periods, sizes.Count)
		item.Trend = p.trend
		item.Season = p.season
		item.Autocorrelation = p.autocorrelation
	}
	item.Model = chooseModel(item, observed, p)
	return item
}

// roundingError bounds the relative error that summing decimal fractions leaves.
const roundingError = 1e-9

// varies reports whether the periods differ by more than rounding.
func varies(i fitted.Item) bool { return i.SD > roundingError*i.Mean }

func classify(interval, sizeCV2 float64) fitted.Class {
	sparse := interval >= sparseInterval
	varied := sizeCV2 >= erraticCV2
	switch {
	case sparse && varied:
		return fitted.Lumpy
	case sparse:
		return fitted.Intermittent
	case varied:
		return fitted.Erratic
	}
	return fitted.Smooth
}

// tidy removes the noise that summing decimal fractions leaves in the last digits.
func tidy(sum float64) float64 {
	const scale = 1 / roundingError
	const largest = 1e6 // up to this, the scaled sum rounds to a whole number that a float holds exactly
	if size := math.Abs(sum); size < 1 || size > largest {
		return sum
	}
	return math.Round(sum*scale) / scale
}
