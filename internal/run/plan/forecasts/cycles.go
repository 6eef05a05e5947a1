package forecasts

import (
	"math"
	"slices"
)

// A cycle is one kind of season. Its index for a period is the demand at the same point of earlier cycles, as a
// share of the mean of the whole cycle around that point.
type cycle struct {
	length  float64 // in periods; a year is not a whole number of weeks
	periods int     // the nearest whole number
	reach   int     // the periods to either side of the point that count too
	decay   float64 // the weight of a cycle, against the one after it
	drift   int     // the periods by which a peak can come early or late, as a holiday does in a week
}

const (
	yearDecay = 0.7
	weekDecay = 0.9
	// leastWeight ends the look back over earlier cycles.
	leastWeight = 0.05
	// leastIndex keeps a sale on a day that is usually closed from looking like a vast rise.
	leastIndex = 0.02
)

// cycles returns the sharpest season, of weekdays or of the year, and then the year's smoothed over some periods. Days
// also have the month's, for pay days.
func (c Calendar) cycles() (cycles []cycle) {
	const quartersInYear = 4
	switch {
	case c.PeriodsInWeek > 0:
		cycles = []cycle{
			{length: float64(c.PeriodsInWeek), decay: weekDecay},
			{length: c.PeriodsInYear, reach: c.PeriodsInWeek / 2, decay: yearDecay},
			{length: c.PeriodsInYear / monthsInYear, reach: 1, decay: weekDecay},
		}
	case c.PeriodsInYear >= weeksInYear:
		cycles = []cycle{
			{length: c.PeriodsInYear, decay: yearDecay, drift: 1},
			{length: c.PeriodsInYear, reach: 2, decay: yearDecay, drift: 1},
		}
	case c.PeriodsInYear >= quartersInYear:
		cycles = []cycle{{length: c.PeriodsInYear, decay: yearDecay}}
	}
	for i := range cycles {
		cycles[i].periods = int(math.Round(cycles[i].length))
	}
	return cycles
}

// knownAt returns the first period at whose start the index of a period can be worked out. It takes one whole
// cycle, and the half cycle after the same point of the cycle before.
func (c *cycle) knownAt(period int) int { return max(c.periods, period-c.periods/2) }

// span returns the number of periods whose index is known at the end of a history.
func (c *cycle) span(history int) int {
	if history < c.periods {
		return 0
	}
	return history + c.periods/2 + 1
}

// at returns a period's index as it is known at the start of period now. For a period too far ahead, that is the
// index of the same point in an earlier cycle.
func (c *cycle) at(indices []float64, period, now int) float64 {
	if now < c.periods {
		return 1
	}
	for c.knownAt(period) > now {
		period -= c.periods
	}
	return indices[period]
}

// A tally is the evidence for one index: the demand, and what it would have been without a season.
type tally struct{ demand, base float64 }

// tallies returns an item's evidence for the index of each period. It starts after the item's first sale.
func (c *cycle) tallies(series *adjusted) []tally {
	demand := series.Demand
	tallies := make([]tally, c.span(len(demand)))
	start := slices.IndexFunc(demand, func(quantity float64) bool { return quantity > 0 })
	if start > 0 {
		start++ // the first sale is there by choice, so it is no evidence of a season
	}
	length := c.periods
	if start < 0 || start+length > len(demand) {
		return tallies
	}
	sums := newRunningSums(series, length) // no index is used before the first cycle has ended
	for period := range tallies {
		if start+length > c.knownAt(period) {
			continue
		}
		back := min(1, period/length) // the first cycle has only itself to go by
		for weight := 1.0; weight > leastWeight; weight *= c.decay {
			point := period - int(math.Round(float64(back)*c.length))
			if point < start {
				break
			}
			from := max(start, min(point-length/2, c.knownAt(period)-length))
			sold, count := sums.over(max(from, point-c.reach), min(from+length, point+c.reach+1))
			if count > 0 {
				total, periods := sums.over(from, from+length)
				tallies[period].demand += weight * sold
				tallies[period].base += weight * count * total / periods
			}
			back++
		}
	}
	return tallies
}

// runningSums hold the demand and the sum of the multipliers of the observed periods before each period.
type runningSums struct{ demand, count []float64 }

func newRunningSums(series *adjusted, now int) runningSums {
	periods := len(series.Demand)
	sums := runningSums{make([]float64, periods+1), make([]float64, periods+1)}
	for t := range periods {
		quantity, multiplier := series.plain(t, now)
		sums.demand[t+1] = sums.demand[t]
		sums.count[t+1] = sums.count[t]
		if observed(quantity) {
			sums.demand[t+1] += quantity
			sums.count[t+1] += multiplier
		}
	}
	return sums
}

func (s runningSums) over(from, to int) (demand, count float64) {
	return s.demand[to] - s.demand[from], s.count[to] - s.count[from]
}
