package catalogue

import (
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
)

// This file lays the user's own forecast over the history's periods.

// furthestForecast bounds the periods after the history that are kept of a forecast. No order looks further ahead.
const furthestForecast = 2000

func (b *builder) checkForecast() error {
	if b.Forecast == nil {
		return nil
	}
	path := b.Forecast.Account.Path
	if _, dated := b.Demand.Start(0); !dated {
		return fault.At(path, "has dates, but the demand history has none, so they cannot be lined up; "+
			"give the history dates")
	}
	today, name := b.calendar.Current(), "today's period"
	if b.Holdout > 0 {
		today, name = b.calendar.Length-b.Holdout, "the first held-out period"
	}
	dates := b.Forecast.Dates
	if start, _ := b.Demand.Start(today); len(dates) == 0 || !b.forecastEnd(dates[len(dates)-1]).After(start) {
		return fault.At(path, "has no figure from %s on, which is %s; "+
			"forecast at least a lead time and a review period from then", b.Demand.Label(today), name)
	}
	if len(b.forecasts.Unused) == len(b.Forecast.Items) {
		return fault.At(path, "has none of the history's items, such as %q; make the codes the same",
			b.Demand.Items[0].Name)
	}
	return nil
}

// forecastSpan returns the calendar of the forecast's figures. If its dates are too few to show one, it is the
// history's.
func (b *builder) forecastSpan() calendar.Calendar {
	if b.Forecast.Period == calendar.Unknown || b.Forecast.Period == b.Demand.Period {
		return b.Demand.Calendar()
	}
	return calendar.Calendar{Period: b.Forecast.Period, First: b.Forecast.Dates[0]}
}

// forecastEnd returns the day after the period of one of the forecast's dates.
func (b *builder) forecastEnd(date time.Time) time.Time {
	span := b.forecastSpan()
	return span.Start(span.Index(date) + 1)
}

// givenForecast returns a series' forecast for each period from the history's first, or nil if it has none. Figures
// for periods of another length are shared out by the open day. A period that they do not wholly cover has none.
func (b *builder) givenForecast(place int) Values {
	figures := b.forecasts.Of[place]
	if figures == nil {
		return nil
	}
	periods := b.Demand.Calendar()
	span := b.forecastSpan()
	var totals, covered []float64
	for i, date := range b.Forecast.Dates {
		from := span.Start(span.Index(date))
		to := b.forecastEnd(date)
		last := b.calendar.Current() + furthestForecast
		for period := max(0, periods.Index(from)-1); period < last && !math.IsNaN(figures[i]); period++ {
			if !periods.Start(period).Before(to) {
				break
			}
			for len(totals) <= period {
				totals = append(totals, 0)
				covered = append(covered, 0)
			}
			days := b.overlap(from, to, periods.Start(period), periods.Start(period+1))
			totals[period] += figures[i] * days / max(1, b.overlap(from, to, from, to))
			covered[period] += days
		}
	}
	for period, days := range covered {
		start := periods.Start(period)
		end := periods.Start(period + 1)
		if days < b.overlap(start, end, start, end) {
			totals[period] = math.NaN()
		}
	}
	return totals
}

// overlap returns the open days that two stretches of time share.
func (b *builder) overlap(from, to, otherFrom, otherTo time.Time) float64 {
	from = slices.MaxFunc([]time.Time{from, otherFrom}, time.Time.Compare)
	to = slices.MinFunc([]time.Time{to, otherTo}, time.Time.Compare)
	return float64(max(0, b.calendar.OpenDaysIn(from, to)))
}
