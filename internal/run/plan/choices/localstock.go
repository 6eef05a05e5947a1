package choices

import (
	"math"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A localStock is a depot's own stock on the days when it sends goods out. Those that follow an order's arrival lie
// from first to last periods ahead.
type localStock struct {
	cover       *forecast.Cover
	first, last float64
	shift       float64 // the demand between two such days, which its level covers too, and the shops hold
	waiting     float64 // for the first of them
	step        float64
	known       map[[2]float64]Figures
}

func newLocalStock(c options.Costing, between float64) *localStock {
	const nearlyWhole, stepsInSD = 0.01, 6
	days := func(time float64) float64 { return math.Ceil(time/between - nearlyWhole) }
	l := &localStock{first: between * days(c.LeadMean), known: map[[2]float64]Figures{}}
	l.last = max(l.first, between*(days(c.LeadMean+c.Review)-1))
	l.shift = c.Forecast.Mean(l.last+between) - c.Forecast.Mean(l.last)
	l.waiting = max(0, c.Forecast.Mean(l.first)-c.Forecast.Mean(c.LeadMean))
	l.step = max(c.Unit(), c.Forecast.SD(l.last)/stepsInSD)
	if c.Forecast.WholeUnits {
		l.step, l.shift = math.Round(l.step), math.Round(l.shift)
	}
	c.LeadMean = max(0, l.first-1)
	c.Review = max(l.last-c.LeadMean, nearlyWhole*between)
	c.Costs.Backorder, c.Costs.Shortage = 0, 0
	c.Rules.ShelfLife = 0
	l.cover = c.Cover()
	return l
}

// at returns the depot's stock under a level, with what those below it go without as its backlog.
func (l *localStock) at(level, gap float64) Figures {
	exactly := func(steps float64) Figures {
		figures, isKnown := l.known[[2]float64{steps, gap}]
		if !isKnown {
			floor := steps * l.step
			figures = Figures{OnHand: l.cover.Expect(floor, floor+gap).OnHand + l.waiting}
			figures.Backlog = l.cover.Backlog(floor, floor+gap)
			l.known[[2]float64{steps, gap}] = figures
		}
		return figures
	}
	steps := (level - l.shift) / l.step
	share := steps - math.Floor(steps)
	return Figures{}.plus(1-share, exactly(math.Floor(steps))).plus(share, exactly(math.Floor(steps)+1))
}
