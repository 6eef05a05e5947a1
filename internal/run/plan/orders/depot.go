package orders

import (
	"github.com/restock-sim/restock/internal/result"
)

// This file says what one location's stock means to the others of its chain.

// Counts returns the stock here and below that a depot can count on, if its next order arrives at a time. That is no
// more than will be sold by when those goods get here, with a safety stock.
func (o *Order) Counts(time, safety float64) float64 {
	time += o.window.Arrival
	left := project(o.Item, o.path, lotsOf(o.Item, o.window), o.beneath, time).at(time).balance()
	return min(left+o.lostBeforeArrival(), safety) + o.path.Until(time) + o.beneath.Onward
}

// lostBeforeArrival returns the sales that are lost before today's order arrives, here or below.
func (o *Order) lostBeforeArrival() float64 {
	m := o.stock.at(o.window.Arrival)
	if o.Item.IsDepot && o.study.Given.Model.Rules.LostSales {
		return max(0, -m.balance())
	}
	return m.lost
}

// CanSend returns the stock on hand that a depot has not promised to its own customers, and that has not expired.
func (o *Order) CanSend() float64 {
	stock := o.Item.Stock
	free := stock.Free()
	for _, batch := range stock.Batches {
		if *batch.Due <= 0 {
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
	return max(0, min(o.CanSend(), m.balance()+m.wasted-m.received-o.decision.StartingStock()))
}

// lostBelow returns those sales of a depot, whose policy takes its shops to wait.
func (o *Order) lostBelow() float64 {
	if !o.Item.IsDepot {
		return 0
	}
	return o.rounded(o.lostBeforeArrival())
}
