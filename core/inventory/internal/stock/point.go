// Package stock owns the steps that all schedulers share: what a receipt, an order, a demand and the passing of time
// do to a stock point's goods, open orders and sums.
package stock

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
)

// A Point holds the goods of one run. Its methods are the steps of a period, which a scheduler puts in order.
//
// Whether a period runs short is close to a coin toss, so the rules that run every period count with
// arithmetic instead of branches.
type Point struct {
	policy.LiveState
	Tally     Tally
	Tolerance float64 // the largest quantity that is only a residue of rounding

	ReviewPeriod float64
	ReviewStride int     // the periods between reviews, where that is always the same
	Reviews      int     // so far, warm-up included
	lastDue      float64 // of the latest order
	Book         orderBook
	Units        *Units // nil unless each unit has a lead time of its own

	cycleBegun int // 1 if time has passed since the last receipt
	cycleShort int // 1 if demand has gone unmet in this cycle

	Flow Flow
}

// A Flow is what has gone in and out in a period, which only terms read.
type Flow struct {
	Demand, Unmet     float64
	Received, Ordered float64
	PreviousOrdered   float64 // in the period before
	PreviousQuantity  float64 // of the latest order
	Owed              float64 // to other stock points, as it stands
}

// EndPeriod starts the flow of the next.
func (f *Flow) EndPeriod() {
	f.PreviousOrdered = f.Ordered
	f.Demand, f.Unmet, f.Received, f.Ordered = 0, 0, 0, 0
}

// Tally holds the sums that the metrics are made of.
type Tally struct {
	OnHand, Backlog float64 // integrals over time
	Unmet, Ordered  float64
	Orders          int

	// For the detailed metrics:
	Position, BacklogTime float64 // integrals over time
	LeadTime              float64
	Cycles, ShortCycles   int
}

// Reset prepares the stock point for a run. It keeps the memory of the last one.
func (p *Point) Reset(s *Setup, c *policy.Candidate, clock *policy.Clock) {
	*p = Point{
		Tolerance:    s.Tolerance,
		ReviewPeriod: c.ReviewPeriod,
		Book: orderBook{
			orders:       p.Book.orders[:0],
			canCross:     s.CanCross,
			LeastRoom:    usualRoom,
			DueNowIsOpen: s.Rules.ReviewBeforeReceipts && (c.ReviewPeriod > 0 || !s.Continuous),
		},
	}
	p.Attach(clock, &p.Book)
	p.SetStock(c.InitialStock, c.InitialStock)
	if stride := max(1, c.ReviewPeriod); stride == math.Floor(stride) {
		p.ReviewStride = int(stride)
	}
}

// Receive takes in everything that arrives at one instant, which may be nothing.
// Net stock is on hand minus backlog, so this also clears the backlog.
func (p *Point) Receive(quantity float64) { p.SetNetStock(p.NetStock() + quantity) }

// CountReceipt closes a cycle for the detailed metrics, just before Receive. The cycle has run
// short if demand has gone unmet in it, or still waits.
func (p *Point) CountReceipt(quantity float64) {
	closes := amount.Bit(quantity > 0) & p.cycleBegun
	p.Tally.Cycles += closes
	p.Tally.ShortCycles += closes & (p.cycleShort | amount.Bit(p.NetStock() < -p.Tolerance))
	p.cycleShort &^= closes
	p.cycleBegun &^= closes
}

// NextReviewPeriod returns the first period that starts at or after the next review's time.
func (p *Point) NextReviewPeriod() int {
	if p.ReviewStride > 0 {
		return p.Reviews * p.ReviewStride
	}
	// The allowance keeps 5 × 2.2, which is 11.000000000000002, in period 11.
	time := float64(p.Reviews) * p.ReviewPeriod * (1 - 1e-14)
	return int(time) + 1 // the allowance also makes it no whole number
}

// KeepOrder holds an order back until the one before it is due, where orders may not cross.
func (p *Point) KeepOrder(due float64) float64 {
	p.lastDue = max(due, p.lastDue)
	return p.lastDue
}

// Place places an order of a quantity that the supplier accepts.
func (p *Point) Place(quantity float64) {
	p.AddOnOrder(quantity)
	p.Tally.Orders++
	p.Tally.Ordered += quantity
}

// CountOrder records an order for the detailed metrics.
func (p *Point) CountOrder(quantity, due float64) error {
	return p.CountShipment(p.Time(), quantity, due, true)
}

// CountShipment records all or a part of an order. The order counts in the metrics with the part that completes it.
func (p *Point) CountShipment(placed, quantity, due float64, completes bool) error {
	if p.Units != nil {
		return p.countParts(placed, quantity, completes)
	}
	if completes {
		p.Tally.LeadTime += due - placed
	}
	return p.enter(placed, quantity, due, completes)
}

// enter puts a shipment in the book.
func (p *Point) enter(placed, quantity, due float64, completes bool) error {
	book := &p.Book
	if len(book.orders) == cap(book.orders) {
		if err := book.makeRoom(p.Time()); err != nil {
			return err
		}
	}
	book.orders = book.orders[:len(book.orders)+1]
	added := &book.orders[len(book.orders)-1]
	added.placed = placed
	added.due = due
	added.quantity = quantity
	added.watched = amount.Bit(completes)
	return nil
}

// Serve meets demand from stock, and returns the rest, which is backordered or lost.
func (p *Point) Serve(demand float64, lostSales bool) (unmet float64) {
	net, position, unmet := AfterDemand(p.NetStock(), p.Position(), demand, lostSales)
	p.SetStock(net, position)
	p.Tally.Unmet += unmet
	return unmet
}

// AfterDemand returns the net stock and the position that a demand leaves, and its unmet part.
func AfterDemand(net, position, demand float64, lostSales bool) (_, _, unmet float64) {
	net -= demand
	position -= demand
	below := min(net, 0)
	if lostSales {
		net -= below
		position -= below
	}
	return net, position, min(0-below, demand)
}

// Remove takes stock away that no customer gets: it is shipped, or thrown away.
func (p *Point) Remove(quantity float64) {
	p.SetStock(p.NetStock()-quantity, p.Position()-quantity)
}

// CountService records one period's or one customer's service for the detailed metrics.
func (p *Point) CountService(unmet float64) { p.cycleShort |= amount.Bit(unmet > p.Tolerance) }

// CountDemand records it for the terms.
func (p *Point) CountDemand(demand, unmet float64) {
	p.Flow.Demand += demand
	p.Flow.Unmet += unmet
}

// Accrue lets the present stock stand for a while.
func (p *Point) Accrue(duration float64) {
	onHand, backlog := amount.OnHandAndBacklog(p.NetStock())
	p.Tally.OnHand += float64(onHand * duration)
	p.Tally.Backlog += float64(backlog * duration)
}

// AccrueDetails does the same for the detailed metrics.
func (p *Point) AccrueDetails(duration float64) {
	p.cycleBegun = 1
	p.Tally.Position += float64(p.Position() * duration)
	p.Tally.BacklogTime += float64(float64(amount.Bit(p.NetStock() < -p.Tolerance)) * duration)
}

// SendInitialOrders puts the model's orders on their way. Each is taken to have had the mean lead time, or more.
func (p *Point) SendInitialOrders(s *Setup, send func(due, quantity float64)) {
	if len(s.InitialOrders) == 0 {
		return
	}
	byDue := func(a, b rules.InitialOrder) int { return cmp.Compare(a.Due, b.Due) }
	for _, initial := range slices.SortedStableFunc(slices.Values(s.InitialOrders), byDue) {
		if !amount.IsOrder(initial.Quantity, p.Tolerance) {
			continue
		}
		p.AddOnOrder(initial.Quantity)
		p.lastDue = initial.Due
		placed := min(0, initial.Due-(s.MeanLeadTime+s.Rules.OrderDelay))
		p.Book.orders = append(p.Book.orders, order{placed: placed, due: initial.Due, quantity: initial.Quantity})
		send(initial.Due, initial.Quantity)
	}
}

// Explained replaces the error of an invalid order by the policy's own account of it, if it has one.
func Explained(err error, p policy.Policy, state *policy.State) error {
	if explainer, ok := p.(policy.Explainer); ok {
		if _, invalid := errors.AsType[*policy.OrderError](err); invalid {
			return cmp.Or(explainer.Explain(state), err)
		}
	}
	return err
}
