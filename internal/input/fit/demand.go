// Package fit owns what a history says: the statistics and the pattern of each item's demand, the model
// to simulate it with, and the lead times of purchase orders. It reads and writes no files.
package fit

import (
	"math"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
)

// A Catalogue is the fit of every item of a demand history.
type Catalogue struct {
	Period   calendar.Period `json:"period,omitempty"`
	Total    float64         `json:"total"`
	Complete int             `json:"complete"` // the items that have a value in every period
	Items    []Item          `json:"items"`
	Skipped  []Skipped       `json:"skipped"`
	Account  reading.Account `json:"understood"`

	Calendar calendar.Calendar `json:"-"`
	keys     []itemkey.Key
}

// Skipped is an item that has no fit.
type Skipped struct {
	Item   string `json:"item"`
	Reason string `json:"reason"`
}

// An Item is the fit of one series. Blank and out-of-stock periods count in none of its figures.
type Item struct {
	Item      string      `json:"item"`
	Key       itemkey.Key `json:"key,omitzero"` // only if it has several columns
	Periods   int         `json:"periods"`
	Total     float64     `json:"total"`                       // net of all returns
	Unmatched float64     `json:"unmatched_returns,omitempty"` // in the total, but not in the mean
	Mean      float64     `json:"mean"`
	SD        float64     `json:"sd"` // of the sample

	Class    Class   `json:"class"`
	Interval float64 `json:"interval"` // periods for each one with demand
	SizeCV2  float64 `json:"size_cv2"` // the squared coefficient of variation of those with demand

	Trend           Trend   `json:"trend"`
	Season          *Season `json:"seasonality"` // nil unless it is significant
	Autocorrelation float64 `json:"autocorrelation"`
	Model           Model   `json:"model"`
}

// A Class is a kind of demand in the scheme of Syntetos, Boylan and Croston (2005).
type Class string

// The cut-offs of that scheme. Demand is intermittent or lumpy from this interval, and erratic or lumpy from
// this squared coefficient of variation.
const (
	sparseInterval = 1.32
	erraticCV2     = 0.49
)

// The classes.
const (
	Smooth       Class = "smooth"
	Erratic      Class = "erratic"
	Intermittent Class = "intermittent"
	Lumpy        Class = "lumpy"
	NoDemand     Class = "none"
)

// Demand fits every item of a history, and skips those that have a problem or no values.
func Demand(d *history.Demand) *Catalogue {
	c := &Catalogue{
		Period:   d.Period,
		Items:    make([]Item, 0, len(d.Items)),
		Skipped:  []Skipped{},
		Account:  d.Account,
		Calendar: d.Calendar(),
	}
	for _, series := range d.Items {
		if series.Problem != "" {
			c.Skipped = append(c.Skipped, Skipped{series.Name, series.Problem})
			continue
		}
		item := SeriesIn(series, c.Calendar)
		if item.Periods == 0 {
			c.Skipped = append(c.Skipped, Skipped{series.Name, "every period is blank or out of stock"})
			continue
		}
		if item.Periods == len(d.Labels) {
			c.Complete++
		}
		c.Items = append(c.Items, item)
		c.Total = tidy(c.Total + item.Total)
		c.keys = append(c.keys, series.Key)
	}
	return c
}

// Keys returns the key of each item that has a fit.
func (c *Catalogue) Keys() []itemkey.Key { return c.keys }

// Series is SeriesIn for a history whose weeks have seven days.
func Series(series history.Series, period calendar.Period) Item {
	return SeriesIn(series, calendar.Calendar{Period: period})
}

// SeriesIn fits one item. The calendar says which seasons to look for.
func SeriesIn(series history.Series, c calendar.Calendar) Item {
	observed := series.Observed()
	item := Item{Item: series.Name, Periods: len(observed), Unmatched: series.Unmatched, Class: NoDemand}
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
	if item.varies() {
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
func (i Item) varies() bool { return i.SD > roundingError*i.Mean }

func classify(interval, sizeCV2 float64) Class {
	sparse := interval >= sparseInterval
	varied := sizeCV2 >= erraticCV2
	switch {
	case sparse && varied:
		return Lumpy
	case sparse:
		return Intermittent
	case varied:
		return Erratic
	}
	return Smooth
}

// tidy removes the noise that summing decimal fractions leaves in the last digits.
func tidy(sum float64) float64 {
	const scale, largest = 1 / roundingError, 1e6 // their product is a whole number that a float holds exactly
	if size := math.Abs(sum); size < 1 || size > largest {
		return sum
	}
	return math.Round(sum*scale) / scale
}
