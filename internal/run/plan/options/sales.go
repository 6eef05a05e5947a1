package options

import (
	"cmp"
	"math"
	"slices"
)

// This file says what an item's own sales make of an order that a formula calls for.

// datedYear returns the periods in a year, or 0 if the history does not say.
func (s *Study) datedYear() int { return int(math.Round(s.Pool.Calendar.PeriodsInYear)) }

// Year returns the periods in a year.
func (t *Tuner) Year() float64 { return t.Pool.Calendar.Year() }

// LongestStock returns the periods for which an item may be bought ahead to fill an order: a year, or its shelf life.
func (s *Study) LongestStock() float64 { return min(s.Year(), cmp.Or(s.Item.ShelfLife, s.Year())) }

func isSale(quantity float64) bool { return quantity > 0 }

// IsDormant reports whether the item has not sold for two years, and the user has no forecast for it.
func (s *Study) IsDormant() bool {
	const years = 2
	recent := len(s.Item.Demand) - years*s.datedYear()
	if s.datedYear() == 0 || recent < 0 || s.Item.Forecast != nil {
		return false
	}
	wasOnSale := slices.Contains(s.Item.Demand[recent:][:s.datedYear()], 0)
	return wasOnSale && !slices.ContainsFunc(s.Item.Demand[recent:], isSale)
}

// LastYear returns the item's sales of the last year. They are not known of an item that is new: one whose first sale
// lies within that year.
func (s *Study) LastYear() (sold float64, isKnown bool) {
	start := len(s.Item.Demand) - s.datedYear()
	first := slices.IndexFunc(s.Item.Demand, isSale)
	if s.datedYear() == 0 || start < 0 || first > start {
		return 0, false
	}
	for _, quantity := range s.Item.Demand[start:] {
		if isSale(quantity) {
			sold += quantity
		}
	}
	return sold, true
}
