package inventory

import (
	"math"
	"sync"

	"github.com/restock-sim/restock/core/random"
)

// A demandProcess draws and forecasts a moving demand. Its draws are a transform of normal scores that follow a
// first-order autoregression, so each period has exactly the distribution that its factor gives it.
type demandProcess struct {
	movingDemand
	transform        random.Transform
	scoreCorrelation float64
	cover            int // the periods over which a forecast's error is exact
	horizon          int
	seasonal         func() []*Forecast // for each period of the season, if nothing else moves
}

func newDemandProcess(m *Model) *demandProcess {
	const (
		leadTimeSDs    = 3  // nearly every order arrives within so many deviations above the mean
		morePeriods    = 14 // for a review period that is longer than an order lasts
		longestHorizon = 1000
	)
	item := m.Item()
	p := &demandProcess{movingDemand: m.Demand.moving(), transform: m.Demand.PerPeriod.Transform()}
	p.horizon = int(min(item.LeadMean+leadTimeSDs*item.LeadSD+2*item.Cycle()+morePeriods, longestHorizon))
	p.cover = min(int(math.Round(item.LeadMean))+1, p.horizon)
	if p.Autocorrelation != 0 {
		p.scoreCorrelation, _ = p.transform.ScoreCorrelation(p.Autocorrelation)
	} else if p.Trend == 0 {
		p.seasonal = sync.OnceValue(func() (table []*Forecast) {
			for period := range max(1, len(p.Season)) {
				table = append(table, p.forecast(period, 0))
			}
			return table
		})
	}
	return p
}

// forecast returns the linear forecast at the start of a period, if the one before was so many sd above its mean.
func (p *demandProcess) forecast(period int, surprise float64) *Forecast {
	f := &Forecast{Demand: make([]float64, p.horizon), WholeUnits: p.whole}
	phi := p.Autocorrelation
	for ahead := range f.Demand {
		factor := p.factor(period + ahead)
		surprise *= phi
		f.Demand[ahead] = max(0, p.mean*factor+surprise*p.spread(factor))
	}
	// What is new in a period also moves those after it. Going backwards, effect is how far it moves their sum.
	var effect, variance float64
	for ahead := p.cover - 1; ahead >= 0; ahead-- {
		effect = p.spread(p.factor(period+ahead)) + phi*effect
		variance += (1 - phi*phi) * effect * effect
	}
	if period == 0 { // nothing is known of the period before
		variance += phi * phi * effect * effect
	}
	f.Regimes = []Regime{{Chance: 1, Level: 1, Dispersion: share(variance, f.Mean(float64(p.cover)))}}
	return f
}

// keptDraws is more periods than a scheduler draws ahead.
const keptDraws = 512

// A demandPath is the moving demand of one replication.
type demandPath struct {
	process *demandProcess
	stream  *random.Stream
	score   float64
	drawn   int
	recent  [keptDraws]float64 // by the period, modulo the length

	shown   *Forecast
	shownAt int
}

func (p *demandProcess) start(stream *random.Stream) *demandPath {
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
func (d *demandPath) forecast(period int) *Forecast {
	p := d.process
	if p.seasonal != nil {
		table := p.seasonal()
		return table[period%len(table)]
	}
	if d.shown == nil || d.shownAt != period {
		surprise := 0.0
		if period > 0 {
			factor := p.factor(period - 1)
			surprise = share(d.recent[(period-1)%keptDraws]-p.mean*factor, p.spread(factor))
		}
		d.shown = p.forecast(period, surprise)
		d.shownAt = period
	}
	return d.shown
}
