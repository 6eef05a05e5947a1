package forecasts

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// This file has the forecasts that planners make in a spreadsheet. A backtest sets a plan against them.

// A Method is a way to forecast, with its outlook at the start of each period that was asked for.
type Method struct {
	Name     string
	Outlooks []Outlook
}

// A simpleOutlook is a level under a season, with errors that are independent.
type simpleOutlook struct {
	level, variance float64
	season          season
	series          *adjusted
	now             int
}

func (o simpleOutlook) Mean(periods float64) float64 {
	covered := 0.0
	for ahead := 0; float64(ahead) < periods; ahead++ {
		period := o.now + ahead
		covered += min(1, periods-float64(ahead)) * o.season.at(period, o.now) * o.series.open(period)
	}
	return o.level * covered
}

func (o simpleOutlook) SD(periods float64) float64 { return math.Sqrt(periods * o.variance) }

type staticOutlook struct{ mean, sd float64 }

func (o staticOutlook) Mean(periods float64) float64 { return o.mean * periods }
func (o staticOutlook) SD(periods float64) float64   { return o.sd * math.Sqrt(periods) }

// Static returns the outlook of a history's mean and sd, which never changes.
func Static(history []float64) Outlook {
	outlook := staticOutlook{mean: stat.Mean(history, nil)}
	if len(history) > 1 {
		outlook.sd = stat.StdDev(history, nil)
	}
	return outlook
}

// averagePeriods is the usual length of a moving average: a quarter of weeks.
const averagePeriods = 13

// Simple returns a moving average and exponential smoothing, each with the root of its recent mean squared error,
// from the start of one period and of each later one of the history. If a whole cycle of seasons comes before that
// period, it also returns both with seasonal indices, half the item's own and half the catalogue's.
func (p *Pool) Simple(given Series, first int) []Method {
	series := p.Calendar.adjust(given)
	simple := p.simple(series, first, nil, "")
	seasons := p.seasons(series)
	if len(seasons) > halfOwnView && first >= seasons[halfOwnView][0].periods {
		simple = append(simple, p.simple(series, first, seasons[halfOwnView], " with seasons")...)
	}
	return simple
}

func (p *Pool) simple(series *adjusted, first int, season season, suffix string) []Method {
	indices := make([]float64, len(series.Demand))
	for t := range indices {
		indices[t] = season.at(t, max(t, first)) * series.open(t)
	}
	// The rate of smoothing is the one that would have erred least before the first period.
	var smoothed []float64
	least := math.Inf(1)
	for _, rate := range []float64{0.03, 0.1, 0.2, 0.4, 0.7} {
		levels := smoothedLevels(series.Demand, indices, rate)
		if miss := meanSquaredError(series.Demand[:first], levels, indices, first); miss < least {
			smoothed = levels
			least = miss
		}
	}
	method := func(name string, levels []float64, errorPeriods int) Method {
		simple := Method{Name: name + suffix}
		for t := first; t < len(series.Demand); t++ {
			variance := meanSquaredError(series.Demand[:t], levels, indices, errorPeriods)
			simple.Outlooks = append(simple.Outlooks, simpleOutlook{levels[t], variance, season, series, t})
		}
		return simple
	}
	return []Method{
		method("moving average", averagedLevels(series.Demand, indices), averagePeriods),
		method("exponential smoothing", smoothed, int(2*p.Calendar.memory())),
	}
}

// smoothedLevels returns the level at the start of each period, which is NaN before any is observed.
func smoothedLevels(demand, indices []float64, rate float64) []float64 {
	levels := make([]float64, len(demand))
	var sold, weight float64
	for t, quantity := range demand {
		levels[t] = sold / weight
		if observed(quantity) {
			sold = (1-rate)*sold + quantity
			weight = (1-rate)*weight + indices[t]
		}
	}
	return levels
}

// averagedLevels does the same for the mean of the last observed periods.
func averagedLevels(demand, indices []float64) []float64 {
	levels := make([]float64, len(demand))
	for t := range demand {
		var sold, weight float64
		count := 0
		for past := t - 1; past >= 0 && count < averagePeriods; past-- {
			if observed(demand[past]) {
				sold += demand[past]
				weight += indices[past]
				count++
			}
		}
		levels[t] = sold / weight
	}
	return levels
}

// meanSquaredError returns the mean squared error of the forecasts for one period ahead, over the last so many
// periods that were observed.
func meanSquaredError(demand, levels, indices []float64, periods int) float64 {
	var squares moments
	for t := len(demand) - 1; t >= 0 && int(squares.count) < periods; t-- {
		if miss := demand[t] - levels[t]*indices[t]; observed(miss) {
			squares.add(miss * miss)
		}
	}
	return squares.mean()
}
