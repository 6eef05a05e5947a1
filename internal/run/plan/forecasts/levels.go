package forecasts

// The methods that give an item's level, under each view of the seasons. The first are exponential smoothing.
const (
	smoothings = 4
	longRun    = smoothings     // the mean of the whole history, which borrows from similar items
	slowTrend  = smoothings + 1 // a line through the levels of two slow smoothings
	fastTrend  = smoothings + 2
	methods    = smoothings + 3
)

// smoothingRates returns the weight that each smoothing gives to the latest period, and 0 for the long run.
func smoothingRates() [smoothings + 1]float64 {
	return [...]float64{0.03, 0.12, 0.35, 0.7, 0}
}

// The places in smoothingRates of the smoothings that make the trends.
const (
	slowestRate = 0
	steadyRate  = 1
	quickRate   = 2
)

// trendDamping is the share of a period's rise that the next period is expected to repeat.
const trendDamping = 0.9

// A smoother is a weighted mean of past demand. Dividing the demand by the sum of its seasonal indices, rather than
// each period by its own, keeps a period with a tiny index from counting for much.
type smoother struct {
	demand, indices float64 // weighted sums, since the first sale
	ages            float64 // the weighted sum of index × age
	unsold          float64 // the weight of the periods before the first sale
}

func (s *smoother) observe(demand, index, rate float64) {
	keep := 1 - rate
	s.ages = keep * (s.ages + s.indices)
	s.demand = keep*s.demand + demand
	s.indices *= keep
	s.unsold *= keep
	if s.demand > 0 || s.indices > 0 {
		s.indices += index
	} else {
		s.unsold += index
	}
}

func (s *smoother) level(launched bool) float64 {
	if launched {
		return ratio(s.demand, s.indices)
	}
	return ratio(s.demand, s.indices+s.unsold)
}

// A line is the demand of the coming periods without their season: a level, and a slope that is damped.
type line struct{ level, slope float64 }

// damped returns the slopes that have built up after one more period.
func damped(slopes float64) float64 { return trendDamping * (1 + slopes) }

// levels follows an item's level under one view of the seasons.
type levels struct {
	season    season
	smoothers [smoothings + 1]smoother
}

func (l *levels) observe(demand, index float64) {
	for i, rate := range smoothingRates() {
		l.smoothers[i].observe(demand, index, rate)
	}
}

// restart works through the history again, once a whole cycle has given the first indices.
func (l *levels) restart(series *adjusted, now int) {
	*l = levels{season: l.season}
	for t := range now {
		if demand, multiplier := series.plain(t, now); observed(demand) {
			l.observe(demand, multiplier*l.season.at(t, now))
		}
	}
}

// lines gives each method's line. The long-run mean is over so many periods, and still has their seasons in it.
func (l *levels) lines(lines []line, launched bool, longRunMean, periods float64) {
	for i := range smoothings {
		lines[i] = line{level: l.smoothers[i].level(launched)}
	}
	all := l.smoothers[longRun]
	if launched {
		all.unsold = 0
	}
	lines[longRun] = line{level: longRunMean * ratio(periods, all.indices+all.unsold)}
	lines[slowTrend] = l.trend(lines, steadyRate, slowestRate)
	lines[fastTrend] = l.trend(lines, quickRate, steadyRate)
}

// trend returns the line through a fast and a slow smoothing, each placed at the mean age of its demand.
func (l *levels) trend(lines []line, fast, slow int) line {
	const leastAgeGap = 1 // periods; between closer ages, a slope is only noise
	fastAge := ratio(l.smoothers[fast].ages, l.smoothers[fast].indices)
	slowAge := ratio(l.smoothers[slow].ages, l.smoothers[slow].indices)
	slope := (lines[fast].level - lines[slow].level) / max(slowAge-fastAge, leastAgeGap)
	level := max(0, lines[fast].level+slope*fastAge)
	// The line never falls below 0.
	return line{level, max(slope, -level*(1-trendDamping)/trendDamping)}
}
