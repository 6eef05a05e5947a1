package inventory

// An Event is one line of a replication's trace. The stock figures are those just after it.
type Event struct {
	Time     float64
	Kind     EventKind
	Quantity float64 // received, ordered or demanded; for a review, the level that the policy saw
	Due      float64 // when an order will arrive
	Unmet    float64 // the part of a demand that stock could not serve

	OnHand, Backlog, OnOrder, Position float64
}

// An EventKind says what happened.
type EventKind string

// The kinds of event.
const (
	Received EventKind = "receipt"
	Reviewed EventKind = "review"
	Ordered  EventKind = "order"
	Demanded EventKind = "demand"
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
	e := Event{
		Time: r.clock.time, Kind: kind, Quantity: quantity,
		OnHand: after.OnHand(), Backlog: after.Backlog(), OnOrder: after.OnOrder(), Position: after.position,
	}
	if kind == Ordered {
		e.Due = detail
	} else {
		e.Unmet = withoutResidue(detail, r.point.tolerance)
	}
	r.trace(e)
}
