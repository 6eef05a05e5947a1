package forecasts

import (
	"context"
	"math"
	"sync"
)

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
	adjustedItems := pool.learnEffects(ctx, sample, workers)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	pool.Indices = learnIndices(calendar, adjustedItems)
	l := &learner{usual: usualSizes(), pool: pool}
	for _, series := range adjustedItems {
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
