package inventory

import (
	"cmp"
	"slices"
)

// startView prepares what the site's policies see. The sites below it have started.
func (s *site) startView() {
	s.shown.forecasts = s.plan.forecasts
	if s.plan.moves {
		s.shown.path = s.movingForecast()
	}
	if life := s.rules.ShelfLife; life > 0 {
		s.shown.shelf = &shelf{life: life, freshestFirst: s.rules.FreshestFirst, tolerance: s.point.tolerance}
		s.shown.shelf.follow(s.point.net)
	}
	s.view = State{clock: &s.shown, orders: s}
}

// look brings the view up to date. Stock that is owed to other sites counts as gone, as a backlog does.
func (s *site) look() {
	view := &s.view
	view.net = s.point.net - s.owed
	view.position = s.point.position - s.owed
	view.level = view.position
	view.levelIsOwn = true
	if s.rules.Echelon {
		view.level += s.below
	}
}

// review returns what the main policy sees.
func (s *site) review() *State {
	s.point.reviews++
	s.look()
	if s.rules.DecideOn != OnPosition {
		s.view.show(s.rules.DecideOn)
	}
	return &s.view
}

// appendOpen lists the orders with both suppliers. One that has been shipped in parts is listed in parts.
func (s *site) appendOpen(list []OpenOrder, now float64) []OpenOrder {
	list = s.point.book.appendOpen(list, now)
	for _, order := range s.waiting {
		list = append(list, OpenOrder{Quantity: order.quantity, Age: now - order.placed})
	}
	if s.second != nil {
		list = s.second.appendOpen(list, now)
		slices.SortStableFunc(list, func(a, b OpenOrder) int { return cmp.Compare(b.Age, a.Age) })
	}
	return list
}

// movingForecast returns the forecast of a site whose own demand moves, or that of one below it.
func (s *site) movingForecast() movingForecast {
	sum := &forecastSum{}
	if s.demandAt != notDrawn {
		sum.parts = append(sum.parts, &State{clock: &s.clock})
	}
	for _, below := range s.supplied {
		sum.parts = append(sum.parts, &below.view)
	}
	return sum
}

// A forecastSum is the forecast of several independent demands together.
type forecastSum struct {
	parts []*State
	seen  []*Forecast
	total *Forecast
}

func (f *forecastSum) forecast(int) *Forecast {
	if len(f.parts) == 1 {
		return f.parts[0].Forecast()
	}
	unchanged := func(part *State, seen *Forecast) bool { return part.Forecast() == seen }
	if slices.EqualFunc(f.parts, f.seen, unchanged) {
		return f.total
	}
	f.seen = f.seen[:0]
	horizon := 0
	for _, part := range f.parts {
		f.seen = append(f.seen, part.Forecast())
		horizon = max(horizon, len(part.Forecast().Demand))
	}
	f.total = &Forecast{Demand: make([]float64, horizon), WholeUnits: true}
	variance := 0.0
	for _, part := range f.seen {
		for ahead := range f.total.Demand {
			f.total.Demand[ahead] += part.Demand[min(ahead, len(part.Demand)-1)]
		}
		f.total.WholeUnits = f.total.WholeUnits && part.WholeUnits
		variance += part.variance(part.Mean(float64(horizon)))
	}
	f.total.Regimes = []Regime{{Chance: 1, Level: 1, Dispersion: share(variance, f.total.Mean(float64(horizon)))}}
	return f.total
}
