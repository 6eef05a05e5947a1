package inventory

import (
	"errors"

	"github.com/restock-sim/restock/core/inventory/internal/events"
)

// A Stepper is one replication of any model. It stops at its reviews until it is given the orders, so that a caller
// can advance many runs in lock step:
//
//	for reviews := run.Reviews(); len(reviews) > 0; reviews = run.Reviews() {
//		run.Answer(ordersFor(reviews))
//	}
//	row, err := run.Result()
type Stepper interface {
	// Reviews runs to the next reviews, of which none depends on the answer to another. It returns none once the run
	// has ended or failed. They are valid until Answer, which must be called next. The buyers of a group
	// come together, in its order.
	Reviews() []Review
	// Answer takes an order for each of the reviews.
	Answer(orders []float64)
	// Result returns the row of a run that has ended, or the error that ended it.
	Result() (Row, error)
	// Watch has a function called at least every few thousand events. An error from it ends the run.
	Watch(check func() error)
	// Trace has every later event passed to a function.
	Trace(observe func(Event))
}

// StartStepper begins one replication of a candidate that has passed Model.Check. Its NewPolicy is not used.
func (s *Simulator) StartStepper(c *Candidate, replication int64) Stepper {
	if s.network != nil {
		return s.network.Start(c, replication)
	}
	return &plainStepper{Replication: s.Start(c, replication)}
}

type plainStepper struct {
	*Replication
	reviews [1]Review
}

func (p *plainStepper) Reviews() []Review {
	p.reviews[0].State = p.Next()
	if p.reviews[0].State == nil {
		return nil
	}
	return p.reviews[:]
}

func (p *plainStepper) Answer(orders []float64) { p.Order(orders[0]) }

// Start begins one replication of a candidate that has passed Model.Check. The candidate's
// NewPolicy is not used: the caller gives the orders. A model that is not Plain needs StartStepper instead.
func (s *Simulator) Start(c *Candidate, replication int64) *Replication {
	if s.network != nil {
		return events.Refused(errors.New("inventory: this model is not plain, so start it with StartStepper"))
	}
	return events.Start(s.setup, c, replication)
}
