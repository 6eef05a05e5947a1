package forecasts

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// Conditions are what is known of an item's periods, apart from its sales.
type Conditions struct {
	// Tracks has the values of each of the calendar's drivers, or is empty.
	Tracks    []effects.Track    `json:",omitempty"`
	Stockouts []effects.Stockout `json:",omitempty"`
}

// Explain reports whether some driver is on in a period, or changes then.
func (c Conditions) Explain(period int) bool {
	hasPeriod := func(track effects.Track) bool { return slices.Contains(track.Periods, period) }
	return slices.ContainsFunc(c.Tracks, hasPeriod)
}

// An adjusted series is one as the forecast works on it. A period's demand is the level, times the season, times
// the period's multiplier: the share of it that is open, times the lift of its drivers.
type adjusted struct {
	Series
	closedDays []bool
	closed     effects.Track
	sales      []float64    // as they were counted, where Demand has what a stockout is taken to have hidden too
	fit        *effects.Fit // nil if there are no drivers and no stockouts
}

// adjust returns a series in which the closed periods are not observed, so that nothing is learnt from them.
func (c Calendar) adjust(series Series) *adjusted {
	s := &adjusted{Series: series, closedDays: c.ClosedDays}
	for d, track := range series.Tracks {
		if c.Drivers[d].Kind == effects.Closure {
			s.closed = track
		}
	}
	if c.ClosedDays != nil || c.Shutdowns != nil || s.closed.Periods != nil {
		s.Demand = slices.Clone(series.Demand)
		for period := range s.Demand {
			if s.open(period) == 0 {
				s.Demand[period] = math.NaN()
			}
		}
		for _, period := range c.Shutdowns {
			s.Demand[period] = math.NaN()
		}
	}
	s.sales = s.Demand
	return s
}

// open returns the share of a period that is known in advance to be open.
func (s *adjusted) open(period int) float64 {
	if days := s.closedDays; days != nil && days[period%len(days)] {
		return 0
	}
	if s.closed.Periods == nil {
		return 1
	}
	if at, found := slices.BinarySearch(s.closed.Periods, period); found {
		return 1 - s.closed.Values[at]
	}
	return 1
}

// multiplier returns a period's multiplier, as it is expected at the start of period now.
func (s *adjusted) multiplier(period, now int) float64 {
	if s.fit == nil {
		return s.open(period)
	}
	return s.open(period) * s.fit.Lift(period, now)
}

// plain returns a past period's demand and its multiplier, as that was judged at the period's end or, if that is later,
// at the start of period now. Both are divided by a lift, since a promotion says no more of the level than another
// period does.
func (s *adjusted) plain(period, now int) (demand, multiplier float64) {
	if s.fit == nil {
		return s.Demand[period], s.open(period)
	}
	lift := s.fit.Lifts[period]
	if now > period+1 {
		lift = s.fit.Lift(period, now)
	}
	return s.Demand[period] / max(1, lift), s.open(period) * min(1, lift)
}

// isForeseen reports whether a period had no driver that the catalogue had never seen before. The error of such a first
// time says nothing of later ones.
func (s *adjusted) isForeseen(period int) bool { return s.fit == nil || s.fit.IsForeseen(period) }

// hidden returns the demand that a period is taken to have had beyond its sales, if those are only a lower bound.
func (s *adjusted) hidden(period int) float64 {
	at := sort.Search(len(s.Stockouts), func(i int) bool { return s.Stockouts[i].Period >= period })
	if at == len(s.Stockouts) || s.Stockouts[at] != (effects.Stockout{Period: period}) {
		return 0
	}
	return s.Demand[period] - s.sales[period]
}

func (s *adjusted) needsFit() bool { return len(s.Tracks)+len(s.Stockouts) > 0 }

func (s *adjusted) history() effects.History {
	return effects.History{Sales: s.sales, Group: s.Group, Tracks: s.Tracks, Stockouts: s.Stockouts, Open: s.open}
}

func (s *adjusted) take(fit *effects.Fit) {
	s.fit = fit
	s.Demand = fit.Demand
}

// adjust returns a series with the effects of its conditions.
func (p *Pool) adjust(series Series) *adjusted {
	s := p.Calendar.adjust(series)
	if s.needsFit() {
		model := p.Effects
		if model == nil { // no item of the sample had any conditions
			model = p.Calendar.effectsModel()
			model.Learn(context.Background(), []effects.History{s.history()}, 1)
		}
		s.take(model.Fit(s.history()))
	}
	return s
}

// learnEffects gives the pool the effects of a sample's conditions, and returns the sample with them.
func (p *Pool) learnEffects(ctx context.Context, sample []Series, workers int) (adjustedItems []*adjusted) {
	var fitted []*adjusted
	var histories []effects.History
	for _, series := range sample {
		s := p.Calendar.adjust(series)
		adjustedItems = append(adjustedItems, s)
		if s.needsFit() {
			fitted = append(fitted, s)
			histories = append(histories, s.history())
		}
	}
	if fitted != nil {
		p.Effects = p.Calendar.effectsModel()
		for i, fit := range p.Effects.Learn(ctx, histories, workers) {
			fitted[i].take(fit)
		}
	}
	return adjustedItems
}

func (c Calendar) effectsModel() *effects.Model {
	model := &effects.Model{Drivers: c.Drivers, Year: c.Year(), Memory: c.memory()}
	if cycles := c.cycles(); cycles != nil && cycles[0].periods <= monthsInYear {
		model.Cycle = cycles[0].periods
	}
	return model
}
