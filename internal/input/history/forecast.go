package history

import (
	"context"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
)

// A UserForecast is a user's own forecast of the demand for some items.
type UserForecast struct {
	// Period is the stretch of time that each figure is for, or Unknown if the dates are too few to show it.
	Period calendar.Period
	// Dates are those for which any item has a figure, in time order, at midnight UTC. A month, a quarter and a
	// year have their first day; a week has the date that the file gives it.
	Dates []time.Time
	// Items have one value a date: never negative, and NaN where the file has no figure.
	Items   []Series
	Account reading.Account
}

// For returns the values of each item of a history, one for each of the forecast's dates, or nil for an item
// that the forecast lacks. A forecast by store is summed for a history that is not.
func (f *UserForecast) For(items []itemkey.Key) (itemkey.Matches[[]float64], error) {
	matching, err := itemkey.JoinQuantities(f.Account.Path, items, keysOf(f.Items))
	matches := itemkey.Matches[[]float64]{Of: make([][]float64, len(items)), Unused: matching.Unused}
	for item, rows := range matching.Rows {
		if len(rows) > 0 {
			matches.Of[item] = make([]float64, len(f.Dates))
		}
		for _, row := range rows {
			for date, value := range f.Items[row].Values {
				matches.Of[item][date] += value
			}
		}
	}
	return matches, err
}

// ReadForecast reads a forecast in any layout of a demand history. Its column of quantities may also have the
// name of a model, as statsforecast writes it.
func ReadForecast(ctx context.Context, path string, options reading.Options) (*UserForecast, error) {
	l, err := readTable(ctx, path, reading.Forecast, options)
	if err != nil {
		return nil, err
	}
	if err := l.FirstProblem(); err != nil {
		return nil, err
	}
	if l.Starts == nil {
		return nil, fault.At(path, "has periods such as %q, which cannot be placed after the history; write them as "+
			"dates, such as 2024-03-31", l.Labels[0])
	}
	if err := l.SumForecast(); err != nil {
		return nil, err
	}
	forecast := &UserForecast{Period: l.Period, Items: l.Items}
	var periods []int
	for period, start := range l.Starts {
		if !isBlank(l.Items, period) {
			periods = append(periods, period)
			forecast.Dates = append(forecast.Dates, start)
		}
	}
	if periods == nil {
		return nil, fault.At(path, "has no figure; every quantity is blank")
	}
	for item, series := range l.Items {
		for date, period := range periods {
			series.Values[date] = max(0, series.Values[period])
		}
		l.Items[item].Values = series.Values[:len(periods)]
	}
	areConsecutive := len(periods) > 1 && len(periods) == len(l.Starts)
	if l.Period == calendar.Day && len(periods) < timeaxis.FewestForSpacing && !areConsecutive {
		forecast.Period = calendar.Unknown
	}
	if l.Returns > 0 {
		l.Reader.Notef("negative figures, read as zero: %d", l.Returns)
	}
	forecast.Account = l.CloseAccount()
	return forecast, nil
}
