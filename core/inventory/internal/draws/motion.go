package draws

import (
	"math"
	"sync"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
)

// MovingDemand is an inventory.Motion with the distribution that it moves.
type MovingDemand struct {
	Season                 []float64
	Trend, Autocorrelation float64

	Mean, SD      float64 // of the distribution
	Counts, Whole bool
}

// factor returns a period's mean as a multiple of the distribution's.
func (d *MovingDemand) factor(period int) float64 {
	return d.TrendFactor(float64(period)) * d.seasonFactor(period)
}

// TrendFactor returns the trend's part of the factor.
func (d *MovingDemand) TrendFactor(time float64) float64 {
	return max(0, 1+amount.Share(d.Trend*time, d.Mean))
}

func (d *MovingDemand) seasonFactor(period int) float64 {
	if d.Season == nil {
		return 1
	}
	return d.Season[period%len(d.Season)]
}

// periodSD returns the sd of a period that has a factor.
func (d *MovingDemand) periodSD(factor float64) float64 {
	if d.Counts {
		return d.SD * math.Sqrt(factor)
	}
	return d.SD * factor
}

// Marginal returns a distribution with the mean and the variance of one period of a run, taken at random.
func (d *MovingDemand) Marginal(warmup, periods int) random.Distribution {
	const trendSamples = 16 // times through the run, which are enough for a first guess
	var means, variances stats.Summary
	for sample := range trendSamples {
		trend := d.TrendFactor(float64(warmup) + (float64(sample)+0.5)/trendSamples*float64(periods) - 0.5)
		for period := range max(1, len(d.Season)) {
			factor := trend * d.seasonFactor(period)
			means.Add(d.Mean * factor)
			variances.Add(d.periodSD(factor) * d.periodSD(factor))
		}
	}
	return WithMoments(means.Mean, variances.Mean+means.Squares/float64(means.Count), d.Whole)
}

// A Process draws and forecasts a moving demand. Its draws are a transform of normal scores that follow a
// first-order autoregression, so each period has exactly the distribution that its factor gives it.
type Process struct {
	MovingDemand
	transform        random.Transform
	scoreCorrelation float64
	cover            int // the periods over which a forecast's error is exact
	horizon          int
	seasonal         func() []*policy.Forecast // for each period of the season, if nothing else moves
}

// NewProcess returns one whose forecasts reach as far as the horizon.
func NewProcess(moving MovingDemand, transform random.Transform, cover, horizon int) *Process {
	p := &Process{MovingDemand: moving, transform: transform, cover: cover, horizon: horizon}
	if p.Autocorrelation != 0 {
		p.scoreCorrelation, _ = p.transform.ScoreCorrelation(p.Autocorrelation)
	} else if p.Trend == 0 {
		p.seasonal = sync.OnceValue(func() (table []*policy.Forecast) {
			for period := range max(1, len(p.Season)) {
				table = append(table, p.forecast(period, 0))
			}
			return table
		})
	}
	return p
}

// forecast returns the linear forecast at the start of a period, if the one before was so many sd above its mean.
func (p *Process) forecast(period int, surprise float64) *policy.Forecast {
	f := &policy.Forecast{Demand: make([]float64, p.horizon), WholeUnits: p.Whole}
	phi := p.Autocorrelation
	for ahead := range f.Demand {
		factor := p.factor(period + ahead)
		surprise *= phi
		f.Demand[ahead] = max(0, p.Mean*factor+surprise*p.periodSD(factor))
	}
	// What is new in a period also moves those after it. Going backwards, effect is how far it moves their sum.
	var effect, variance float64
	for ahead := p.cover - 1; ahead >= 0; ahead-- {
		effect = p.periodSD(p.factor(period+ahead)) + phi*effect
		variance += (1 - phi*phi) * effect * effect
	}
	if period == 0 { // nothing is known of the period before
		variance += phi * phi * effect * effect
	}
	f.Regimes = []policy.Regime{{Chance: 1, Level: 1, Dispersion: amount.Share(variance, f.Mean(float64(p.cover)))}}
	return f
}

// keptDraws is more periods than a scheduler draws ahead.
const keptDraws = 512

// A demandPath is the moving demand of one replication.
type demandPath struct {
	process *Process
	stream  *random.Stream
	score   float64
	drawn   int
	recent  [keptDraws]float64 // by the period, modulo the length

	shown   *policy.Forecast
	shownAt int
}

func (p *Process) start(stream *random.Stream) *demandPath {
	return &demandPath{process: p, stream: stream, score: stream.NormFloat64()}
}

func (d *demandPath) draw(block []float64) {
	rho := d.process.scoreCorrelation
	fresh := math.Sqrt(1 - rho*rho)
	for i := range block {
		d.score = float64(rho*d.score) + float64(fresh*d.stream.NormFloat64())
		block[i] = d.process.transform(d.score, d.process.factor(d.drawn))
		d.recent[d.drawn%keptDraws] = block[i]
		d.drawn++
	}
}

// forecast returns what can be said at the start of a period. It reads no draw but that of the period before.
func (d *demandPath) forecast(period int) *policy.Forecast {
	p := d.process
	if p.seasonal != nil {
		table := p.seasonal()
		return table[period%len(table)]
	}
	if d.shown == nil || d.shownAt != period {
		surprise := 0.0
		if period > 0 {
			factor := p.factor(period - 1)
			surprise = amount.Share(d.recent[(period-1)%keptDraws]-p.Mean*factor, p.periodSD(factor))
		}
		d.shown = p.forecast(period, surprise)
		d.shownAt = period
	}
	return d.shown
}
