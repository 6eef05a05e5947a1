package meter

import (
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

// An Event is one line of a replication's trace. The stock figures are those just after it.
type Event struct {
	Time     float64
	Kind     EventKind
	Quantity float64 // received, ordered or demanded; for a review, the level that the policy saw
	Due      float64 // when an order will arrive; NaN if it has yet to be shipped by a point of the network
	Unmet    float64 // the part of a demand that stock could not serve

	OnHand, Backlog, OnOrder, Position float64

	Point string  // in a network
	Owed  float64 // to the points that it supplies
}

// An EventKind says what happened.
type EventKind string

// The kinds of event.
const (
	Received EventKind = "receipt"
	Reviewed EventKind = "review"
	Ordered  EventKind = "order"
	Demanded EventKind = "demand"

	Dispatched       EventKind = "dispatch" // the point has shipped so much to all those that it supplies
	Shipped          EventKind = "shipment" // so much is now on its way to the point
	Wasted           EventKind = "waste"
	Dropped          EventKind = "dropped order" // in an outage, or beyond the largest order
	ExpediteReviewed EventKind = "expedite review"
	Expedited        EventKind = "expedite order"
)

// NewEvent returns one whose detail is a due time or a demand's unmet part.
func NewEvent(after *policy.State, kind EventKind, quantity, detail, tolerance float64) Event {
	e := Event{
		Time: after.Time(), Kind: kind, Quantity: quantity,
		OnHand: after.OnHand(), Backlog: after.Backlog(), OnOrder: after.OnOrder(), Position: after.Position(),
	}
	if kind == Demanded {
		e.Unmet = amount.WithoutResidue(detail, tolerance)
	} else {
		e.Due = detail
	}
	return e
}
