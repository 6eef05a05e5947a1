package network

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/meter"
)

// A link is what passes between a site and its supplier. The links lie side by side, so that a supplier of many sites
// reads little memory.
type link struct {
	awaited         float64 // the total of the site's waiting orders
	allotted        float64 // the part of that which its supplier ships in this period
	ordered         float64 // in this period
	echelonPosition float64 // the sum of its position and those of all below it
	echelonDemand   float64 // of its customers and of all below it, before this period
}

func (s *site) updateEchelonPosition() { s.echelonPosition = s.point.Position() - s.owed + s.below }

// A waitingOrder is what is left of an order that a point of the network has yet to ship.
type waitingOrder struct{ placed, quantity float64 }

// mostWaiting bounds the orders that wait apart. Only a supplier that never catches up has more, and they then
// join the latest.
const mostWaiting = 256

func (s *site) wait(quantity float64) {
	s.awaited += quantity
	if len(s.waiting) == mostWaiting {
		s.waiting[mostWaiting-1].quantity += quantity
		return
	}
	s.waiting = append(s.waiting, waitingOrder{s.clock.Time, quantity})
}

// sumBelow takes in the orders, the positions and the demand of the sites that it supplies, which have reviewed.
func (s *site) sumBelow() {
	for _, c := range s.claimsOnIt {
		c.update()
	}
	var owed, positions float64
	demand := s.clock.Demand
	for _, below := range s.links {
		owed += below.awaited
		positions += below.echelonPosition
		demand += below.echelonDemand
	}
	s.owed = owed
	s.below = positions
	s.shown.Demand = demand
}

// ship allots all that the site owes, or else all that it has.
func (s *site) ship() {
	p := &s.point
	stock := max(0, p.NetStock())
	if stock >= s.owed-p.Tolerance {
		s.release(min(stock, s.owed), 0)
		for _, below := range s.links {
			below.allotted = below.awaited
		}
		return
	}
	if stock > p.Tolerance {
		s.shareOut(stock)
		s.release(stock, s.owed-stock)
	}
	s.countDebts()
}

// shareOut allots a stock that is less than the site owes.
func (s *site) shareOut(stock float64) {
	for i, below := range s.links {
		s.allocator.debts[i] = below.awaited
	}
	s.allocator.allocate(s.rules.Allocation, stock, s.owed)
	for i, below := range s.links {
		below.allotted = s.allocator.shares[i]
	}
}

// countDebts measures what the site has failed to ship.
func (s *site) countDebts() {
	s.sums.owed += s.owed
	for _, below := range s.links {
		s.sums.late += min(below.awaited-below.allotted, below.ordered)
	}
}

func (s *site) release(quantity, stillOwed float64) {
	s.point.Remove(quantity)
	s.owed = stillOwed
	s.followUp(meter.Dispatched, quantity, 0)
}

// takeShipment puts what the supplier has allotted on their way, for the oldest orders first.
func (s *site) takeShipment() {
	p := &s.point
	quantity := s.allotted
	s.allotted = 0
	due := s.dispatch(quantity)
	s.record(meter.Shipped, quantity, due)
	s.awaited -= quantity
	all := s.awaited <= p.Tolerance
	completed := 0
	for ; completed < len(s.waiting) && (all || quantity > p.Tolerance); completed++ {
		order := &s.waiting[completed]
		if !all && order.quantity > quantity+p.Tolerance {
			order.quantity -= quantity
			s.fail(p.CountShipment(order.placed, quantity, due, false))
			break
		}
		quantity -= order.quantity
		s.fail(p.CountShipment(order.placed, order.quantity, due, true))
	}
	if completed == len(s.waiting) {
		s.waiting = s.waiting[:0]
		s.awaited = 0
		return
	}
	s.waiting = slices.Delete(s.waiting, 0, completed)
}
