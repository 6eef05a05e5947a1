package inventory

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
	Dropped          EventKind = "dropped order" // in an outage
	ExpediteReviewed EventKind = "expedite review"
	Expedited        EventKind = "expedite order"
)

// Trace has every later event of the replication passed to a function.
func (r *Replication) Trace(observe func(Event)) { r.trace = observe }

// record traces an event, whose detail is an order's due time or a demand's unmet part.
func (r *Replication) record(kind EventKind, quantity, detail float64) {
	if r.trace != nil {
		r.emit(kind, quantity, detail)
	}
}

func (r *Replication) emit(kind EventKind, quantity, detail float64) {
	after := r.point.State
	after.net += r.arriving
	r.trace(newEvent(&after, kind, quantity, detail, r.point.tolerance))
}

func newEvent(after *State, kind EventKind, quantity, detail, tolerance float64) Event {
	e := Event{
		Time: after.Time(), Kind: kind, Quantity: quantity,
		OnHand: after.OnHand(), Backlog: after.Backlog(), OnOrder: after.OnOrder(), Position: after.position,
	}
	if kind == Demanded {
		e.Unmet = withoutResidue(detail, tolerance)
	} else {
		e.Due = detail
	}
	return e
}
