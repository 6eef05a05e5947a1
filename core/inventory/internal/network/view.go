package network

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/policy"
	"github.com/restock-sim/restock/core/inventory/rules"
)

// startView prepares what the site's policies see. The sites below it have started.
func (s *site) startView() {
	s.shown.Forecast = s.plan.Forecasts
	if s.plan.Moves {
		s.shown.Forecast = s.movingForecast().forecast
	}
	if life := s.rules.ShelfLife; life > 0 {
		s.shelf = &shelf{life: life, freshestFirst: s.rules.FreshestFirst, tolerance: s.point.Tolerance}
		s.shelf.follow(s.point.NetStock())
		s.shown.StockByAge = &s.shelf.batches
	}
	s.view.Attach(&s.shown, s)
}

// updateView brings the view up to date. Stock that is owed to other sites counts as gone, as a backlog does.
func (s *site) updateView() {
	level := s.point.Position() - s.owed
	s.view.SetStock(s.point.NetStock()-s.owed, level)
	if s.rules.Echelon {
		level += s.below
	}
	s.view.SetLevel(level)
}

func (s *site) review() *policy.State {
	s.point.Reviews++
	return s.show()
}

// show returns what the main policy sees.
func (s *site) show() *policy.State {
	s.updateView()
	if s.rules.DecideOn != rules.OnPosition {
		s.view.SetLevel(s.rules.DecideOn.Of(s.view.NetStock()))
	}
	return &s.view.State
}

// AppendOpen lists the orders with both suppliers. One that has been shipped in parts is listed in parts.
func (s *site) AppendOpen(list []policy.OpenOrder, now float64) []policy.OpenOrder {
	list = s.point.Book.AppendOpen(list, now)
	for _, order := range s.waiting {
		list = append(list, policy.OpenOrder{Quantity: order.quantity, Age: now - order.placed})
	}
	if s.second != nil {
		list = s.second.AppendOpen(list, now)
		slices.SortStableFunc(list, func(a, b policy.OpenOrder) int { return cmp.Compare(b.Age, a.Age) })
	}
	return list
}

// movingForecast returns the forecast of a site whose own demand moves, or that of one below it.
func (s *site) movingForecast() *forecastSum {
	sum := &forecastSum{}
	if s.demandAt != notDrawn {
		sum.parts = append(sum.parts, &s.point.State)
		sum.times = append(sum.times, 1)
	}
	sum.times = append(sum.times, s.plan.Takes...)
	for _, below := range s.supplied {
		sum.parts = append(sum.parts, &below.view.State)
	}
	return sum
}

// A forecastSum is the forecast of several independent demands together.
type forecastSum struct {
	parts []*policy.State
	times []float64 // that each part counts
	seen  []*policy.Forecast
	total *policy.Forecast
}

func (f *forecastSum) forecast(int) *policy.Forecast {
	if len(f.parts) == 1 && f.times[0] == 1 {
		return f.parts[0].Forecast()
	}
	unchanged := func(part *policy.State, seen *policy.Forecast) bool { return part.Forecast() == seen }
	if slices.EqualFunc(f.parts, f.seen, unchanged) {
		return f.total
	}
	f.seen = f.seen[:0]
	horizon := 0
	for _, part := range f.parts {
		f.seen = append(f.seen, part.Forecast())
		horizon = max(horizon, len(part.Forecast().Demand))
	}
	f.total = &policy.Forecast{Demand: make([]float64, horizon), WholeUnits: true}
	variance := 0.0
	for i, part := range f.seen {
		times := f.times[i]
		for ahead := range f.total.Demand {
			f.total.Demand[ahead] += times * part.Demand[min(ahead, len(part.Demand)-1)]
		}
		f.total.WholeUnits = f.total.WholeUnits && part.WholeUnits && isWhole(times)
		variance += times * times * part.Variance(part.Mean(float64(horizon)))
	}
	dispersion := amount.Share(variance, f.total.Mean(float64(horizon)))
	f.total.Regimes = []policy.Regime{{Chance: 1, Level: 1, Dispersion: dispersion}}
	return f.total
}
