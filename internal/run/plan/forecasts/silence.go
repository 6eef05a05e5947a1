package forecasts

import "math"

// An item is silent once it has not sold for silentYears. Its own past then says little of whether it will sell again,
// so that is learnt from what the catalogue's other items did after as long a silence.
const silentYears = 2

// silences is the number of lengths of silence that are told apart: one year, two, three, and more.
const silences = 4

// comebacks counts, for each length of silence, the periods that items have spent in it and the sales that ended it.
type comebacks [silences]struct{ Periods, Sales float64 }

const (
	// shorterSilenceYears is the years of evidence that the rate after a shorter silence counts as. Before the shortest
	// that rate is 0, so a catalogue that has shown no comeback expects none.
	shorterSilenceYears = 5
	// leastComeback is the share of silent items that must sell within a year for them to be stocked. A fill-rate
	// target would otherwise stock for any chance at all, however small.
	leastComeback = 0.25
)

// rate returns the chance of a sale in a period, after so many whole years of silence. It is 0 if that is too small.
func (c *comebacks) rate(years int, year float64) (rate float64) {
	for _, seen := range c[:min(years, silences)] {
		rate = (seen.Sales + shorterSilenceYears*year*rate) / (seen.Periods + shorterSilenceYears*year)
	}
	if -math.Expm1(-rate*year) < leastComeback {
		return 0
	}
	return rate
}

// add counts a period after so many whole years of silence.
func (c *comebacks) add(years int, sold bool) {
	seen := &c[min(years, silences)-1]
	seen.Periods++
	if sold {
		seen.Sales++
	}
}

// yearsOfSilence returns the whole years in which the item could have sold and has not.
func (f *tracker) yearsOfSilence() int {
	return int(f.sales.gap / math.Floor(f.calendar.Year()*f.calendar.openShare()))
}

// comebackShare returns the share of a level that is kept: no more than silent items have gone on to sell. One that has
// never sold gets none.
func (f *tracker) comebackShare(level float64) float64 {
	years := f.yearsOfSilence()
	if years < silentYears {
		return 1
	}
	rate := f.pool.Comebacks.rate(years, f.calendar.Year()*f.calendar.openShare())
	return min(1, ratio(rate*min(f.size, f.largest), level))
}

// ceiling returns the most that is worth stocking: of a silent item, what it sold in its best period.
func (f *tracker) ceiling() float64 {
	if _, given := f.given(f.now + f.lag); given || f.yearsOfSilence() < silentYears {
		return math.Inf(1)
	}
	return f.best
}

// An item that has clearly stopped selling needs no stock once its forecast is below this share of its long-run mean.
const fadedShare = 0.05

// survival returns the share of the forecast that is kept: 1 for an item that still sells. An item has surely stopped
// after a gap that is too long to be chance and, since pauses are common, lasts a third of a year at least. The share
// then falls to 0 as the gap doubles.
func (f *tracker) survival() float64 {
	if f.sales.count == 0 && f.pool.Sales.Rate == 0 {
		return 0
	}
	level := f.level()
	if f.sales.gap < f.sales.leastClearGap() {
		return f.comebackShare(level)
	}
	clearGap := f.sales.clearGap(&f.pool.Sales)
	if f.sales.gap >= clearGap && level < fadedShare*f.usual {
		return 0
	}
	sure := max(clearGap, f.calendar.Year()/3)
	return min(max(2-f.sales.gap/sure, 0), f.comebackShare(level))
}
