package timeaxis

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// A stretch without sales at an end of a table of sales lines shows that the export stops there, and not at the
// end of the period, only if it is within both of these limits.
const (
	gapByChance = 0.01 // its probability, if each day had sales independently
	gapInFile   = 0.05 // the share of the gaps within the file that are as long
)

// measureCoverage finds the shares of the first and the last period of an axis that the file covers. The
// sorted dates are of the native calendar, whose shorter periods the axis sums.
func measureCoverage(r *reading.Reader, axis *Axis, native calendar.Calendar, dates []spelling.Date) {
	if slices.ContainsFunc(dates, func(date spelling.Date) bool { return date.Grain != dates[0].Grain }) {
		return // a whole month among days covers more than its date says
	}
	// boundary returns the first native period that counts in a period of the axis.
	boundary := func(period int) int {
		index := native.Index(axis.Start(period))
		if native.Start(index).Before(axis.Start(period)) {
			index++
		}
		return index
	}
	periods := len(axis.Labels)
	covered := native.Index(dates[len(dates)-1].Time()) + 1
	before := -boundary(0)
	after := boundary(periods) - covered
	if r.IsLines() {
		steps := stepsBetween(native, dates)
		before = missingFromLines(before, steps, covered)
		after = missingFromLines(after, steps, covered)
	}
	axis.End = native.Start(boundary(periods) - after)
	if periods == 1 {
		before += after
		after = before
	}
	share := func(period, missing int) float64 {
		length := boundary(period+1) - boundary(period)
		return float64(length-missing) / float64(length)
	}
	axis.FirstShare = share(0, before)
	axis.LastShare = share(periods-1, after)
	if axis.FirstShare < 1 && periods > 1 {
		r.Notef("the file covers only %s of the first %s", wording.Percent(axis.FirstShare), axis.Period)
	}
	if axis.LastShare < 1 {
		r.Notef("the file covers only %s of the last %s", wording.Percent(axis.LastShare), axis.Period)
	}
}

// missingFromLines returns how many of the periods without a sale at one end of a table lie outside the
// export. Sales lines have no row for a day without sales, so an ordinary gap shows nothing, and the export
// is likely to reach one usual gap beyond its last sale.
func missingFromLines(gap int, steps []int, covered int) int {
	withSales := occupancy(len(steps)+1, covered)
	asLong := 0
	for _, step := range steps {
		if step > gap {
			asLong++
		}
	}
	if math.Pow(1-withSales, float64(gap)) > gapByChance || float64(asLong) > gapInFile*float64(len(steps)) {
		return 0
	}
	usualGap := int(math.Round((1 - withSales) / withSales))
	return max(0, gap-usualGap)
}
