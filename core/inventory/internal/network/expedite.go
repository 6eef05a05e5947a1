package network

import (
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A secondSupplier has the reviews and the orders of a site's second buyer.
type secondSupplier struct {
	account    stock.Point // it counts and lists the orders as the site's own does, and holds no stock
	nextReview int
	leadTimeAt int     // its place among the run's draws
	due        float64 // of an order placed in this period
	atOnce     float64 // ordered in this period without a lead time; it arrives after the reviews
}

func newSecondSupplier(s *site, c *policy.Candidate, replication int64) *secondSupplier {
	second := &secondSupplier{leadTimeAt: s.run.draws.Add(s.plan.Expedite.LeadTimeSource(replication), 1)}
	second.account.Reset(s.plan.Expedite, c, &s.clock)
	second.account.Units = stock.NewUnits(s.plan.Expedite, replication)
	return second
}

func (e *secondSupplier) AppendOpen(list []policy.OpenOrder, now float64) []policy.OpenOrder {
	list = e.account.Book.AppendOpen(list, now)
	if e.atOnce > 0 && !e.account.Book.DueNowIsOpen {
		list = append(list, policy.OpenOrder{Quantity: e.atOnce})
	}
	return list
}

// sameLeadTime is the difference of two mean lead times that comes only from rounding their draws.
const sameLeadTime = 0.01

// reviewExpedite returns what the second policy sees. Its level leaves out the orders with the main supplier that are
// expected later than its own would be.
func (s *site) reviewExpedite() *policy.State {
	s.second.account.Reviews++
	s.updateView()
	level := s.view.Level()
	now := s.clock.Time
	inTime := now - s.plan.ExpediteLead + sameLeadTime // an order placed after this is expected too late
	for _, order := range s.waiting {
		if order.placed > inTime {
			level -= order.quantity
		}
	}
	for quantity := range s.point.Book.PlacedAfter(inTime, now) {
		level -= quantity
	}
	s.view.SetLevel(level)
	return &s.view.State
}

// orderExpedite takes the second policy's valid answer.
func (s *site) orderExpedite(quantity float64) {
	second := s.second
	account := &second.account
	second.nextReview = account.NextReviewPeriod()
	s.record(meter.ExpediteReviewed, s.view.Level(), 0)
	if quantity <= account.Tolerance {
		return
	}
	due := second.due
	if account.Units != nil {
		var err error
		due, err = account.Scatter(quantity, int(s.clock.Time), s.sendExpedited)
		s.fail(fault.Under(ExpediteKey, err))
	} else {
		if s.rules.NoCrossover {
			due = account.KeepOrder(due)
		}
		s.sendExpedited(quantity, due)
	}
	account.Place(quantity)
	s.point.AddOnOrder(quantity)
	s.updateEchelonPosition()
	if err := account.CountOrder(quantity, due); err != nil {
		s.fail(fault.Under(ExpediteKey, err))
	}
	s.record(meter.Expedited, quantity, due)
}

func (s *site) sendExpedited(quantity, due float64) {
	if due == s.clock.Time {
		s.second.atOnce += quantity
	}
	s.send(quantity, due)
}

// ExpediteKey names the second supplier in a scenario, and its streams.
const ExpediteKey = "expedite"
