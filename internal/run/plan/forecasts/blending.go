package forecasts

// A blending is a tracker's view of the future at the start of one period.
type blending struct {
	pool        *poolPeriod
	weights     []float64 // by view and method
	blends      []line    // by view: the weighted sum of its methods
	usual       float64   // the long-run mean
	multipliers []float64 // of the periods from the first that is forecast, as far as they have been needed
	alive       float64   // the share of the forecast that is left after a long silence

	// Of an intermittent item:
	size, sizeDispersion float64
	sizes                sizeShape
}

// lookAhead makes the forecast at the start of the period.
func (f *tracker) lookAhead(pool *poolPeriod) {
	class := f.sales.class()
	rate, size := f.sales.rateAndSize(&pool.Sales)
	f.pool = pool
	f.multipliers = f.multipliers[:0]
	f.size = size
	f.usual = rate * size
	f.sizes = sizeShape{}
	f.sizeDispersion = 0
	if class != regular {
		f.sizes = f.sales.sizeShape(pool)
		f.sizeDispersion = f.sizes.dispersion(size)
	}
	f.weigh(class)

	made := &f.origins[f.now%f.span]
	for v := range f.views {
		f.blend(v, f.usual, made.byMethod[v*methods:][:methods])
	}
	f.alive = f.survival()
	var first [1]float64
	f.fillPath(first[:], 1)
	*made = origin{
		byMethod: made.byMethod, first: first[0], firstMultiple: f.errorMultiple(1),
		variance: float64(f.span) * f.usual * f.sizeDispersion, class: class, informed: f.sales.count > 0,
	}
}

// multiplier returns that of a period so far ahead of the first that is forecast.
func (f *tracker) multiplier(ahead int) float64 {
	for len(f.multipliers) <= ahead {
		f.multipliers = append(f.multipliers, f.series.multiplier(f.now+f.lag+len(f.multipliers), f.now))
	}
	return f.multipliers[ahead]
}

// blend adds up the methods of one view by their weights, and gives each one's forecast over the span.
func (f *tracker) blend(view int, longRunMean float64, forecasts []float64) {
	var lines [methods]line
	f.views[view].lines(lines[:], f.sales.launched, longRunMean, f.sales.lifetime())
	var indices, slopes, slopesByIndex float64
	for ahead := range f.span {
		index := f.views[view].season.at(f.now+ahead, f.now) * f.multiplier(ahead)
		slopes = damped(slopes)
		indices += index
		slopesByIndex += index * slopes
	}
	blend := line{}
	for m, weight := range f.weights[view*methods:][:methods] {
		forecasts[m] = lines[m].level*indices + lines[m].slope*slopesByIndex
		blend.level += weight * lines[m].level
		blend.slope += weight * lines[m].slope
	}
	f.blends[view] = blend
}

// level returns the demand of a period without its season and its trend.
func (f *tracker) level() (level float64) {
	for _, blend := range f.blends {
		level += blend.level
	}
	return level
}

// An item is young until its history has youngPeriods more than its span. Until then, its errors come mostly from
// the lack of history.
const youngPeriods = 8

func (f *tracker) errorClass() class {
	if f.sales.lifetime() < float64(youngPeriods+f.span) {
		return young
	}
	return f.sales.class()
}
