package forecaster

import "math"

// A Simple forecast is one that planners make in a spreadsheet. A backtest sets a plan against them.
type Simple struct {
	Name string
	// Mean and SD are those of the demand to cover, from the start of each period that was asked for.
	Mean, SD []float64
}

// averagePeriods is the usual length of a moving average: a quarter of weeks.
const averagePeriods = 13

// Simple returns a moving average and exponential smoothing, each with the root of its recent mean squared error,
// from the start of one period and of each later one of the history. If a whole cycle of seasons comes before that
// period, it also returns both with seasonal indices, half the item's own and half the catalogue's.
func (p *Pool) Simple(series Series, first int) []Simple {
	simple := p.simple(series, first, nil, "")
	seasons := p.seasons(series)
	if len(seasons) > halfOwnView && first >= seasons[halfOwnView][0].periods() {
		simple = append(simple, p.simple(series, first, seasons[halfOwnView], " with seasons")...)
	}
	return simple
}

func (p *Pool) simple(series Series, first int, season season, suffix string) []Simple {
	indices := make([]float64, len(series.Demand))
	for t := range indices {
		indices[t] = season.at(t, max(t, first))
	}
	// The rate of smoothing is the one that would have erred least before the first period.
	var smoothed []float64
	least := math.Inf(1)
	rates := smoothingRates()
	for _, rate := range rates[:smoothings] {
		levels := smoothedLevels(series.Demand, indices, rate)
		if miss := meanSquaredError(series.Demand[:first], levels, indices, first); miss < least {
			smoothed = levels
			least = miss
		}
	}
	method := func(name string, levels []float64, errorPeriods int) Simple {
		simple := Simple{Name: name + suffix}
		for t := first; t < len(series.Demand); t++ {
			covered := 0.0
			for ahead := 0; float64(ahead) < series.Cover; ahead++ {
				covered += min(1, series.Cover-float64(ahead)) * season.at(t+ahead, t)
			}
			variance := meanSquaredError(series.Demand[:t], levels, indices, errorPeriods)
			simple.Mean = append(simple.Mean, levels[t]*covered)
			simple.SD = append(simple.SD, math.Sqrt(series.Cover*variance))
		}
		return simple
	}
	return []Simple{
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
