package inventory

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// setup returns what a scheduler needs of one valid stock point.
func (m *Model) setup() *stock.Setup {
	demand := m.Demand.Marginal()
	scale, _ := demand.Moments()
	lead, leadSD := m.LeadTime.Moments()
	s := &stock.Setup{
		Rules: m.Rules, Costs: m.Costs, Terms: m.Terms, InitialOrders: m.InitialOrders,
		Periods: m.Periods, Warmup: m.Warmup, MeanLeadTime: lead, Continuous: m.Demand.Continuous(),
		CanCross:  leadSD > 0 && !m.Rules.NoCrossover,
		Tolerance: amount.RoundingError * cmp.Or(scale, 1),
		Sources: draws.Sources{
			Seed: m.Seed, Sequence: m.Demand.Sequence, DrawnFrom: m.Demand.Forecast, Block: m.Demand.Block,
			Forecasts: m.shownForecasts(), ForecastsGiven: m.Forecasts != nil,
		},
	}
	if m.Demand.Motion != nil {
		s.Process = sync.OnceValue(m.demandProcess)
	} else if s.Sequence == nil && s.DrawnFrom == nil {
		s.Demand = demand.Sampler()
	}
	if s.Continuous {
		s.Arrivals = m.Demand.Arrivals.Sampler()
	} else if m.ExactLeadTimes {
		s.DeliveryPhase = deliveryPhase(lead)
	}
	if hasEventsWithinPeriods(s) {
		s.LeadTime = m.LeadTime.Sampler()
	} else {
		s.LeadTime = m.LeadTime.RoundedSampler()
	}
	if m.Rules.LeadTimePerUnit && !hasEventsWithinPeriods(s) {
		s.LeadTimeTable, _ = m.LeadTime.Rounded(stock.LongLead)
	}
	return s
}

func hasEventsWithinPeriods(s *stock.Setup) bool { return s.Continuous || s.DeliveryPhase > 0 }

// deliveryPhase returns the fraction of a mean lead time, or 0 if that is all but whole.
func deliveryPhase(lead float64) float64 {
	const least = 1e-6 // a time of a billion periods can still be told from one so much later
	if _, phase := math.Modf(lead); phase > least && phase < 1-least {
		return phase
	}
	return 0
}

// shownForecasts returns what a policy is shown in each period. They are made when one first asks.
func (m *Model) shownForecasts() func(period int) *Forecast {
	if m.Forecasts != nil {
		return func(period int) *Forecast { return &m.Forecasts[min(period, len(m.Forecasts)-1)] }
	}
	cycle := sync.OnceValue(func() (views []Forecast) {
		drawn := m.Demand.Forecast
		if drawn == nil {
			return []Forecast{*m.Item().Forecast()}
		}
		twice := slices.Concat(drawn.Demand, drawn.Demand)
		for start := range drawn.Demand {
			view := *drawn
			view.Demand = twice[start:][:len(drawn.Demand)]
			views = append(views, view)
		}
		return views
	})
	return func(period int) *Forecast {
		views := cycle()
		return &views[period%len(views)]
	}
}
