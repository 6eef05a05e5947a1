package forecasts

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// A Pool is what the items of a catalogue have in common. It is stored as JSON, so what it has learnt is in exported
// fields, down to those of its parts.
type Pool struct {
	Calendar Calendar
	Items    int // that it was learnt from
	// Indices has each cycle's seasonal indices: of the whole catalogue under "", and of each group.
	Indices map[string][][]float64
	Effects *effects.Model `json:",omitempty"` // nil if no item had drivers or stockouts
	// Periods has what was known at the start of each period, and last what is known after the history.
	Periods []poolPeriod

	followed sync.Map // by seriesKey: the trackers of the sample at the end of the history, until they are resumed
}

// A seriesKey tells a series of the sample from any other, and from the same with another cover or forecast.
type seriesKey struct {
	demand, given *float64
	cover         float64
}

func keyOf(series Series) seriesKey {
	key := seriesKey{demand: &series.Demand[0], cover: series.Cover}
	if len(series.Given) > 0 {
		key.given = &series.Given[0]
	}
	return key
}

// ForgetSample frees the memory of the sample's items, which are then followed anew as any other is.
func (p *Pool) ForgetSample() { p.followed.Clear() }

// resume returns a series' tracker at the start of a period or before it.
func (p *Pool) resume(series Series, period int) *tracker {
	if period == len(series.Demand) {
		if item, isFollowed := p.followed.LoadAndDelete(keyOf(series)); isFollowed {
			return item.(*tracker)
		}
	}
	return p.track(p.course(series))
}

// A poolPeriod is what the catalogue has shown before one period.
type poolPeriod struct {
	Sales     salesPrior
	Sizes     []inventory.Size   // of intermittent items' sales, relative to the size that was expected
	LogSizes  []float64          // their logarithms, which every item needs in every period
	Losses    [classes][]float64 // the methods' recent errors, relative to their mean
	LossItems [classes]float64   // that those are worth
	Errors    *errorPrior
	Chances   [classes][kindCount]float64

	Comebacks comebacks `json:",omitzero"`
}

// A learner takes the items of a sample through their history side by side.
type learner struct {
	pool         *Pool
	items        []*tracker
	span         float64 // the mean of the items' spans
	sizes, usual sizeTally
	comebacks    comebacks
	calibrations [classes]*calibration
}

const (
	// outcomeMemories is the time over which an outcome's weight falls to 0, in multiples of the calendar's memory.
	// It is long because rare errors take long to show.
	outcomeMemories = 4
	// mostOutcomes bounds the work of a calibration. In a large catalogue, the items take turns to give theirs.
	mostOutcomes = 30_000
)

// Learn works out the pool of a sample of the catalogue, which has at least one item, on so many cores. It calls
// advance after each period.
func Learn(ctx context.Context, calendar Calendar, sample []Series, workers int, advance func(int)) (*Pool, error) {
	periods := len(sample[0].Demand)
	pool := &Pool{Calendar: calendar, Items: len(sample), Periods: make([]poolPeriod, periods+1)}
	courses := pool.learnEffects(ctx, sample, workers)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	pool.Indices = learnIndices(calendar, courses)
	l := &learner{usual: usualSizes(), pool: pool}
	for _, series := range courses {
		item := l.pool.track(series)
		l.items = append(l.items, item)
		l.span += float64(item.span) / float64(len(sample))
	}
	for class := range l.calibrations {
		l.calibrations[class] = newCalibration()
	}
	for t := 0; t < periods && ctx.Err() == nil; t++ {
		l.sumUp(t)
		l.pass(t, workers)
		advance(1)
	}
	l.sumUp(periods)
	for i, item := range l.items {
		pool.followed.Store(keyOf(sample[i]), item)
	}
	return l.pool, ctx.Err()
}

// sumUp records what is known at the start of a period.
func (l *learner) sumUp(period int) {
	calendar := l.pool.Calendar
	known := &l.pool.Periods[period]
	known.Sales = learnSalesPrior(l.items)
	known.Sizes = l.sizes.sizes(&l.usual)
	for _, size := range known.Sizes {
		known.LogSizes = append(known.LogSizes, math.Log(size.Relative))
	}
	known.Comebacks = l.comebacks
	known.Losses, known.LossItems = learnLosses(l.items)
	known.Errors = learnErrorPrior(l.items)
	for class, calibration := range l.calibrations {
		for c, cycle := range calendar.cycles() {
			if period == cycle.periods {
				calibration.forgetPeaks(l.pool.Indices[""][c], int(math.Round(l.span)))
			}
		}
		if period%max(1, calendar.PeriodsInWeek) == 0 { // once a week is often enough
			calibration.refit(period, outcomeMemories*calendar.memory(), l.span)
		}
		known.Chances[class] = calibration.chances
	}
}

// A contribution is what one item's period adds to the pool.
type contribution struct {
	sale, expectedSize float64 // of an intermittent item that sold
	outcome            *outcome
	class              class
	silentYears        int // of an item that has sold before, and has not clearly stopped
}

// pass takes every item through a period. The contributions are added up in the items' order, whichever core made them.
func (l *learner) pass(period, workers int) {
	memory := l.pool.Calendar.memory()
	turns := int(math.Ceil(float64(len(l.items)) * outcomeMemories * memory / mostOutcomes))
	contributions := make([]contribution, len(l.items))
	const leastShare = 32 // items that are worth a goroutine
	share := max(leastShare, (len(l.items)+workers-1)/workers)
	var group sync.WaitGroup
	for first := 0; first < len(l.items); first += share {
		group.Go(func() {
			for i := first; i < min(first+share, len(l.items)); i++ {
				lastCovered := period + l.items[i].span - 1
				contributions[i] = l.items[i].pass(&l.pool.Periods[period], (i+lastCovered)%turns == 0)
			}
		})
	}
	group.Wait()

	l.sizes.fade(1 - 1/(2*memory))
	for i, added := range contributions {
		if demand := l.items[i].series.Demand[period]; added.silentYears > 0 && observed(demand) {
			l.comebacks.add(added.silentYears, demand > 0)
		}
		if added.sale > 0 {
			l.sizes.add(added.sale/added.expectedSize, added.expectedSize)
		}
		if added.outcome != nil {
			calibration := l.calibrations[added.class]
			calibration.outcomes = append(calibration.outcomes, *added.outcome)
		}
	}
}

// oftenSoldOut is the share of periods from which the tail of an item's errors is mostly hidden.
const oftenSoldOut = 0.05

// pass takes an item through a period. If it is its turn, the forecast that it makes will give an outcome.
func (f *tracker) pass(known *poolPeriod, hasTurn bool) (added contribution) {
	f.lookAhead(known)
	if hasTurn && f.soldOut <= oftenSoldOut {
		f.origins[f.now%f.span].predicted = new(f.predict(f.span))
	}
	if sale, _ := f.series.plain(f.now, f.now); sale > 0 && f.sizeDispersion > 0 && f.errorClass() != young {
		added.sale = sale
		added.expectedSize = f.size
	}
	if f.sales.count > 0 && f.alive > 0 {
		added.silentYears = f.yearsOfSilence()
	}
	f.observe()
	if f.scored == nil || f.scored.predicted == nil {
		return added
	}
	if outcome, ok := newOutcome(*f.scored.predicted, f.scored.demand, f.now-1); ok {
		added.outcome = &outcome
		added.class = f.scored.predicted.class
	}
	return added
}

// fewestInGroup is the number of items that give a group seasons of its own.
const fewestInGroup = 3

// learnIndices returns the seasonal indices of the whole sample, and of each group that is large enough.
func learnIndices(calendar Calendar, sample []*course) map[string][][]float64 {
	sizes := map[string]int{}
	for _, series := range sample {
		sizes[series.Group]++
	}
	maps.DeleteFunc(sizes, func(group string, size int) bool {
		return group == "" || size < fewestInGroup || size == len(sample)
	})
	groups := append([]string{""}, slices.Sorted(maps.Keys(sizes))...)

	learnt := map[string][][]float64{}
	for c, cycle := range calendar.cycles() {
		pooled := map[string][]pooledTally{}
		for _, group := range groups {
			pooled[group] = make([]pooledTally, cycle.span(len(sample[0].Demand)))
		}
		for _, series := range sample {
			own := cycle.tallies(series)
			addTo(pooled[""], own)
			if sizes[series.Group] > 0 {
				addTo(pooled[series.Group], own)
			}
		}
		learnt[""] = append(learnt[""], indices(cycle.agreed(pooled[""]), nil))
		for _, group := range groups[1:] {
			learnt[group] = append(learnt[group], indices(cycle.agreed(pooled[group]), learnt[""][c]))
		}
	}
	return learnt
}
