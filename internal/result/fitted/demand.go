// Package fitted holds what `restock fit` finds. The package fit computes it, and render shows it.
package fitted

import (
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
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
	Keys     []itemkey.Key     `json:"-"` // of the items that have a fit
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

// The classes.
const (
	Smooth       Class = "smooth"
	Erratic      Class = "erratic"
	Intermittent Class = "intermittent"
	Lumpy        Class = "lumpy"
	NoDemand     Class = "none"
)

// A Trend is the slope of the least-squares line through a series.
type Trend struct {
	Slope       float64 `json:"slope"` // the change in demand from one period to the next
	Significant bool    `json:"significant"`
}

// A Season is a cycle that a series repeats.
type Season struct {
	Length   int     `json:"length"`   // in periods
	Strength float64 `json:"strength"` // the share of the variance around the trend that it explains
}

// A Model is how to simulate an item's demand: as independent draws from a distribution or, where that
// would hide a pattern, by resampling the history in blocks. Only one of the two is set.
type Model struct {
	Distribution *random.Distribution `json:"distribution,omitempty"`
	Block        int                  `json:"block,omitempty"`
	Reason       string               `json:"reason"`
}
