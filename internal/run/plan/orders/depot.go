package orders

import (
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
)

// This file says what one location's stock means to the others of its chain.

// Counts returns the stock here and below that a depot can count on, if its next order arrives at a time. That is no
// more than will be sold by when those goods get here, with a safety stock. The customers' orders that it does not
// cover are the depot's, each in its time.
func (o *Order) Counts(time, safety float64) (counts choices.Beneath) {
	time += o.window.Arrival
	stock := project(o.Item, o.path, lotsOf(o.Item, o.window), o.beneath, o.window.Arrival, time)
	first, last := stock.at(o.window.Arrival), stock.at(time)
	left := last.balance() + o.lostBeforeArrival()
	firm := last.firm - first.firm
	beyondForecast := firm + last.forecast - first.forecast - (o.path.Until(time) - o.path.Until(first.time))
	passed := max(0, min(beyondForecast, safety-left))
	for _, order := range firmOrders(o.Item, o.beneath) {
		if due := *order.Due; due >= first.time && due < time && order.Quantity*passed > result.RoundingError {
			dated := catalogue.Dated{Quantity: order.Quantity * passed / firm, Due: new(due - first.time)}
			counts.Firm = append(counts.Firm, dated)
			left += dated.Quantity
		}
	}
	counts.Stock = min(left, safety) + o.path.Until(time) + o.beneath.Onward
	return counts
}

// lostBeforeArrival returns the sales that are lost before today's order arrives, here or below.
func (o *Order) lostBeforeArrival() float64 {
	m := o.stock.at(o.window.Arrival)
	if o.Item.IsDepot && o.study.Given.Model.Rules.LostSales {
		return max(0, -m.balance())
	}
	return m.lost
}

// Arrival returns the time until today's order arrives.
func (o *Order) Arrival() float64 { return o.window.Arrival }

// CanSend returns the stock on hand that a depot has not promised to its own customers, and that outlasts a journey.
func (o *Order) CanSend(journey float64) float64 {
	stock := o.Item.Stock
	free := stock.Free()
	for _, batch := range stock.Batches {
		if *batch.Due <= journey {
			free -= batch.Quantity
		}
	}
	for _, order := range stock.CustomerOrders {
		if *order.Due < o.window.Arrival {
			free -= order.Quantity
		}
	}
	return max(0, result.Round(free))
}

// Spare returns the stock on hand that a shop can do without: it would still be at its upper level in a quarter of a
// year, and at a time when its depot can have bought more.
func (o *Order) Spare(time float64) float64 {
	time = max(time, o.study.Year()/quarters)
	m := project(o.Item, o.path, lotsOf(o.Item, o.window), o.beneath, time).at(time)
	return max(0, min(o.CanSend(o.window.Arrival), m.balance()+m.wasted-m.received-o.decision.StartingStock()))
}

// lostBelow returns those sales of a depot, whose policy takes its shops to wait.
func (o *Order) lostBelow() float64 {
	if !o.Item.IsDepot {
		return 0
	}
	return o.rounded(o.lostBeforeArrival())
}
