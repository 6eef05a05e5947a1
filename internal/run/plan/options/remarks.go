package options

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// This file finds what a planner should know about an item's forecast and its decision.

const (
	// Differences below these may be only the noise of a simulation.
	costNoise    = 0.01
	serviceNoise = 0.005
	// clearMiss is more than a simulated fill rate is off by, even for an item that sells rarely.
	clearMiss = 0.05
	// seasonalPeak is a month's demand, as a multiple of the mean over the year, that fixed levels suit badly.
	seasonalPeak = 1.5
	// fewestGivenErrors is the number of past periods at which the error is mostly that of the user's own forecast.
	fewestGivenErrors = 8
	// farFactor sets a forecast so far from recent sales that its units or its period may be wrong.
	farFactor = 10
)

// remark adds an item's exceptions, which call for a look, and its notes, which only explain.
func (s *Study) remark(d *Decision, findings forecasts.Findings, planned *result.PlannedItem) {
	flag := func(format string, args ...any) {
		planned.Exceptions = append(planned.Exceptions, fmt.Sprintf(format, args...))
	}
	noun := s.Period.Noun()
	training := s.Item.Training(s.Holdout)
	year := floats.Sum(findings.Year)
	switch {
	case slices.Max(training) == 0 && year == 0:
		flag("it has had no demand, so it orders nothing")
		return
	case slices.Max(training) == 0 && s.Item.Forecast == nil:
		flag("it has had no demand yet, so its levels are borrowed from similar items; check that it will sell")
	case findings.Silence > 0 && year == 0:
		flag("it has had no demand for %d %ss, so it is taken to have stopped", findings.Silence, noun)
	case findings.Silence > 0:
		flag("it has had no demand for %d %ss; check that it still sells", findings.Silence, noun)
	}
	if least := max(s.Item.Model.Rules.MinOrder, s.Item.Model.Rules.PackSize); year > 0 && least > max(year, 1) {
		lasts := least / year * float64(len(findings.Year))
		if periods := s.Pool.Calendar.PeriodsInYear; periods > 0 {
			flag("its smallest order, %v, is %.1f years of demand", least, lasts/periods)
		} else {
			flag("its smallest order, %v, is %.0f periods of demand", least, lasts)
		}
	}
	if s.Item.ReviewPeriod < 1 && s.Steps == 1 {
		flag("with formulas of your own it is reviewed once a %s, not more often", noun)
	}
	if !d.Follows {
		planned.Exceptions = append(planned.Exceptions, s.againstFixedLevels(d, training, findings.Year)...)
	}
	planned.Exceptions = append(planned.Exceptions, s.againstSetting(d, planned)...)
	s.remarkOnWaste(planned)
	s.explain(findings, planned)
}

func (s *Study) againstFixedLevels(d *Decision, training, year []float64) []string {
	const monthsInYear = 12
	span := max(1, len(year)/monthsInYear)
	peak := 0.0
	for start := range len(year) - span + 1 {
		peak = max(peak, floats.Sum(year[start:start+span])/float64(span))
	}
	mean := floats.Sum(year) / float64(len(year))
	noise := d.Forecast.SD(float64(span*int(s.Steps))) / float64(span)
	if peak > seasonalPeak*mean && peak > mean+noise {
		return []string{fmt.Sprintf("its demand is seasonal, and peaks at %.2g times its mean; these fixed levels "+
			"hold too much for the rest of the year, where the default policy would follow it", peak/mean)}
	}
	pattern := fit.Series(history.Series{Values: training}, calendar.Calendar{Period: s.Period})
	change := pattern.Trend.Slope * float64(len(training))
	if !pattern.Trend.Significant || math.Abs(change) <= pattern.Mean/2 {
		return nil
	}
	direction := "rising"
	if change < 0 {
		direction = "falling"
	}
	return []string{"its demand has been " + direction + ", so these fixed levels will soon be out of date"}
}

func (s *Study) againstSetting(d *Decision, planned *result.PlannedItem) (exceptions []string) {
	target := s.Target(s.Item)
	served := planned.Expected.FillRate
	switch {
	case d.replaced != nil:
		exceptions = append(exceptions, fmt.Sprintf(
			"after so long a silence it is stocked only up to its best %s's sales", s.Period.Noun()))
	case d.feasible && served >= target-clearMiss:
	case served < target:
		exceptions = append(exceptions, fmt.Sprintf(
			"no setting was found to meet its target of %.4g%%; this one is expected to serve %.1f%%",
			100*target, 100*served))
	case s.hasOwnGoals():
		exceptions = append(exceptions, "no setting was shown to meet the constraints; this is the nearest")
	}
	if current := planned.Current; current != nil && current.Cost < (1-costNoise)*planned.Expected.Cost &&
		current.FillRate >= min(served, max(target, served-serviceNoise)) {
		exceptions = append(exceptions,
			"the current settings are expected to cost less and serve as well, so consider keeping them")
	}
	return exceptions
}

func (s *Study) explain(findings forecasts.Findings, planned *result.PlannedItem) {
	if findings.Launched {
		planned.Notes = append(planned.Notes, "the time before its first sale is taken to be before its launch")
	}
	if level := planned.ReorderLevel; level != nil && *level < 0 && s.Item.Model.Rules.LostSales {
		planned.Notes = append(planned.Notes, fmt.Sprintf("a reorder level of %v means that it is not stocked", *level))
	} else if level != nil && *level < 0 {
		planned.Notes = append(planned.Notes, fmt.Sprintf(
			"a reorder level of %v means that it orders only once customers are waiting", *level))
	}
	if s.Item.Forecast == nil {
		return
	}
	planned.Forecast.Source = result.GivenWithBuiltInError
	if findings.GivenErrors >= fewestGivenErrors {
		planned.Forecast.Source = result.GivenWithOwnError
	}
	training := s.Item.Training(s.Holdout)
	lately := stat.Mean(training[max(0, len(training)-fewestGivenErrors):], nil)
	if rate := planned.Forecast.Demand / planned.Forecast.Periods; rate < lately/farFactor ||
		rate > farFactor*max(lately, 1) {
		planned.Exceptions = append(planned.Exceptions, fmt.Sprintf(
			"your forecast is %.3g a %s, but it has lately sold %.3g", rate, s.Period.Noun(), lately))
	}
	today := len(s.Item.Demand) - s.Holdout
	if s.Holdout == 0 {
		today += s.Pool.Calendar.Lag
	}
	end := today + int(math.Ceil(s.Item.Cover()))
	if len(s.Item.Forecast) < end || slices.ContainsFunc(s.Item.Forecast[today:end], math.IsNaN) {
		planned.Exceptions = append(planned.Exceptions,
			"your forecast does not cover its lead time and review period, so the built-in forecast fills the gaps")
	}
}
