package inventory

import "github.com/restock-sim/restock/core/fault"

// A secondSupplier has the reviews and the orders of a site's second buyer.
type secondSupplier struct {
	account    stockPoint // it counts and lists the orders as the site's own does, and holds no stock
	nextReview int
	leadTimeAt int     // its place among the run's draws
	due        float64 // of an order placed in this period
	atOnce     float64 // ordered in this period without a lead time; it arrives after the reviews
}

func newSecondSupplier(s *site, c *Candidate, replication int64) *secondSupplier {
	second := &secondSupplier{leadTimeAt: s.run.draws.add(s.plan.expedite.leadTimeSource(replication), 1)}
	second.account.reset(s.plan.expedite, c, &s.clock)
	return second
}

func (e *secondSupplier) appendOpen(list []OpenOrder, now float64) []OpenOrder {
	list = e.account.book.appendOpen(list, now)
	if e.atOnce > 0 && !e.account.book.dueNowIsOpen {
		list = append(list, OpenOrder{Quantity: e.atOnce})
	}
	return list
}

// sameLeadTime is the difference of two mean lead times that comes only from rounding their draws.
const sameLeadTime = 0.01

// reviewExpedite returns what the second policy sees. Its level leaves out the orders with the main supplier that are
// expected later than its own would be.
func (s *site) reviewExpedite() *State {
	s.second.account.reviews++
	s.look()
	now := s.clock.time
	inTime := now - s.plan.expediteLead + sameLeadTime // an order placed after this is expected too late
	for _, order := range s.waiting {
		if order.placed > inTime {
			s.view.level -= order.quantity
		}
	}
	book := &s.point.book
	for i := len(book.orders) - 1; i >= 0 && book.orders[i].placed > inTime; i-- {
		if book.isOpen(book.orders[i].due, now) {
			s.view.level -= book.orders[i].quantity
		}
	}
	return &s.view
}

// orderExpedite takes the second policy's valid answer.
func (s *site) orderExpedite(quantity float64) {
	second := s.second
	account := &second.account
	second.nextReview = account.nextReviewPeriod()
	s.record(ExpediteReviewed, s.view.Level(), 0)
	if quantity <= account.tolerance {
		return
	}
	due := second.due
	if s.rules.NoCrossover {
		due = account.keepOrder(due)
	}
	if due == s.clock.time {
		second.atOnce = quantity
	}
	account.place(quantity)
	s.point.position += quantity
	s.tellPosition()
	s.send(quantity, due)
	if err := account.countOrder(quantity, due); err != nil {
		s.fail(fault.Under(expediteKey, err))
	}
	s.record(Expedited, quantity, due)
}
