package history

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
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
	if err := l.firstProblem(); err != nil {
		return nil, err
	}
	if l.starts == nil {
		return nil, fault.At(path, "has periods such as %q, which cannot be placed after the history; write them as "+
			"dates, such as 2024-03-31", l.labels[0])
	}
	if err := l.sumForecast(); err != nil {
		return nil, err
	}
	forecast := &UserForecast{Period: l.Period, Items: l.items}
	var periods []int
	for period, start := range l.starts {
		if slices.ContainsFunc(l.items, func(series Series) bool { return !math.IsNaN(series.Values[period]) }) {
			periods = append(periods, period)
			forecast.Dates = append(forecast.Dates, start)
		}
	}
	if periods == nil {
		return nil, fault.At(path, "has no figure; every quantity is blank")
	}
	for item, series := range l.items {
		for date, period := range periods {
			series.Values[date] = max(0, series.Values[period])
		}
		l.items[item].Values = series.Values[:len(periods)]
	}
	areConsecutive := len(periods) > 1 && len(periods) == len(l.starts)
	if l.Period == calendar.Day && len(periods) < fewestForSpacing && !areConsecutive {
		forecast.Period = calendar.Unknown
	}
	if l.returns > 0 {
		l.r.Notef("negative figures, read as zero: %d", l.returns)
	}
	forecast.Account = l.closeAccount()
	return forecast, nil
}

// sumForecast gives each item its values. Two figures for one period are refused, because they are more
// likely two versions of the forecast than two parts of it.
func (l *ledger) sumForecast() error {
	for item, entries := range l.entries {
		if l.items[item].Values != nil {
			continue
		}
		slices.SortFunc(entries, func(a, b entry) int { return a.period - b.period })
		for i := 1; i < len(entries); i++ {
			if entries[i].period == entries[i-1].period {
				return l.r.Ask("has several figures for %q in %s", l.items[item].Name, l.labels[entries[i].period]).Offer(
					question.Supply("where").Worded("keep one version with %s"),
					reading.ItemRole().Answer().Worded("name all the columns of an item with %s"))
			}
		}
		l.items[item].Values = l.sum(entries)
	}
	return nil
}

func forecastRole() reading.Role { return reading.Role{Name: "forecast", Words: "forecast"} }

// findForecastColumn returns the one column that could hold the forecast, where no header says "forecast".
func (r *reader) findForecastColumn() ([]int, error) {
	isInterval := func(column int) bool { return lexicon.HasAny("interval", r.Words(column)) }
	isOther := r.Named("not forecast headers")
	isModel := func(column int) bool { return r.Header[column] != "" && !isInterval(column) && !isOther(column) }
	isActual := r.Named("actual headers")
	columns := r.BestFor(reading.QuantityRole(), r.IsNumeric, isModel, reading.Not(isActual))
	if columns == nil {
		columns = r.Unassigned(r.IsNumeric, isModel, reading.Not(isActual))
	}
	if columns == nil {
		columns = r.Unassigned(r.IsNumeric, isModel)
	}
	if names := r.ColumnNames(columns); len(names) > 1 {
		return nil, r.Ask("has several columns that could be the forecast: %s", reading.Listed(names, reading.ManyNames)).
			Offer(question.SupplyColumn("forecast", names...).Like("forecast=" + names[0]).Worded("choose with %s"))
	}
	return columns, nil
}
