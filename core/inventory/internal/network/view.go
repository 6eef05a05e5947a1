package network

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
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
