package inventory

import (
	"fmt"
	"math"

	"github.com/restock-sim/restock/core/random"
)

// stockPoint holds the rules of the simulation. The schedulers (the calendar, the Replication and the
// networkRun) only choose when to call them.
//
// Whether a period runs short is close to a coin toss, so the rules that run every period count with
// arithmetic instead of branches.
type stockPoint struct {
	State
	tally     tally
	tolerance float64 // the largest quantity that is only a residue of rounding

	reviewPeriod float64
	reviewStride int     // the periods between reviews, where that is always the same
	reviews      int     // so far, warm-up included
	lastDue      float64 // of the latest order
	book         orderBook

	cycleBegun int // 1 if time has passed since the last receipt
	cycleShort int // 1 if demand has gone unmet in this cycle

	traffic traffic
}

// tally holds the sums that the metrics are made of.
type tally struct {
	onHand, backlog float64 // integrals over time
	unmet, ordered  float64
	orders          int

	// For the detailed metrics:
	position, backlogTime float64 // integrals over time
	leadTime              float64
	cycles, shortCycles   int
}

// reset prepares the stock point for a run. It keeps the memory of the last one.
func (p *stockPoint) reset(s *Simulator, c *Candidate, clock *clock) {
	*p = stockPoint{
		State: State{
			net: c.InitialStock, position: c.InitialStock,
			clock: clock, orders: &p.book, open: p.open[:0],
		},
		tolerance:    s.tolerance,
		reviewPeriod: c.ReviewPeriod,
		book: orderBook{
			orders:       p.book.orders[:0],
			canCross:     s.canCross,
			leastRoom:    usualRoom,
			dueNowIsOpen: s.model.Rules.ReviewBeforeReceipts && (c.ReviewPeriod > 0 || !s.continuous),
		},
	}
	if stride := max(1, c.ReviewPeriod); stride == math.Floor(stride) {
		p.reviewStride = int(stride)
	}
}

// receive takes in everything that arrives at one instant, which may be nothing.
// Net stock is on hand minus backlog, so this also clears the backlog.
func (p *stockPoint) receive(quantity float64) { p.net += quantity }

// countReceipt, called just before receive, closes a cycle for the detailed metrics. The cycle has run
// short if demand has gone unmet in it, or still waits.
func (p *stockPoint) countReceipt(quantity float64) {
	closes := bit(quantity > 0) & p.cycleBegun
	p.tally.cycles += closes
	p.tally.shortCycles += closes & (p.cycleShort | bit(p.net < -p.tolerance))
	p.cycleShort &^= closes
	p.cycleBegun &^= closes
}

// show sets the level that the policy is to see, where that is not the position.
func (s *State) show(level Level) {
	s.level = level.of(s.net)
	s.levelIsOwn = true
}

// of returns a level that is not the position.
func (l Level) of(net float64) float64 {
	if l == OnStockOnHand {
		net, _ = onHandAndBacklog(net)
	}
	return net
}

func onHandAndBacklog(net float64) (onHand, backlog float64) {
	below := min(net, 0)
	return net - below, -below
}

// nextReviewPeriod returns the first period that starts at or after the next review's time.
func (p *stockPoint) nextReviewPeriod() int {
	if p.reviewStride > 0 {
		return p.reviews * p.reviewStride
	}
	// The allowance keeps 5 × 2.2, which is 11.000000000000002, in period 11.
	time := float64(p.reviews) * p.reviewPeriod * (1 - 1e-14)
	return int(time) + 1 // the allowance also makes it no whole number
}

// An OrderError reports an order that is negative, infinite or not a number.
type OrderError struct{ Quantity, Time float64 }

func (e *OrderError) Error() string {
	return fmt.Sprintf("the policy ordered %v at time %v; an order must be a number from 0 to %g",
		e.Quantity, e.Time, maxOrder)
}

const maxOrder = 1e6 * random.MaxMagnitude

// isOrder reports whether a policy's answer is an order to place.
func isOrder(wanted, tolerance float64) bool { return wanted > tolerance && wanted <= maxOrder }

// isNothing reports whether it is no order.
func isNothing(wanted, tolerance float64) bool { return wanted <= tolerance && wanted >= -tolerance }

// isInvalid reports whether it is neither, which makes it an OrderError.
func isInvalid(wanted, tolerance float64) bool {
	return !isOrder(wanted, tolerance) && !isNothing(wanted, tolerance)
}

// due returns when an order arrives that nothing holds back.
func (r *Rules) due(placed, leadTime float64) float64 { return placed + leadTime + r.OrderDelay }

// keepOrder holds an order back until the one before it is due, where orders may not cross.
func (p *stockPoint) keepOrder(due float64) float64 {
	p.lastDue = max(due, p.lastDue)
	return p.lastDue
}

// place places an order of a quantity that the supplier accepts.
func (p *stockPoint) place(quantity float64) {
	p.position += quantity
	p.tally.orders++
	p.tally.ordered += quantity
}

// countOrder records an order for the detailed metrics.
func (p *stockPoint) countOrder(quantity, due float64) error {
	return p.countShipment(p.clock.time, quantity, due, true)
}

// countShipment records all or a part of an order. The order counts in the metrics with the part that completes it.
func (p *stockPoint) countShipment(placed, quantity, due float64, completes bool) error {
	if completes {
		p.tally.leadTime += due - placed
	}
	book := &p.book
	if len(book.orders) == cap(book.orders) {
		if err := book.makeRoom(p.clock.time); err != nil {
			return err
		}
	}
	book.orders = book.orders[:len(book.orders)+1]
	added := &book.orders[len(book.orders)-1]
	added.placed = placed
	added.due = due
	added.quantity = quantity
	added.watched = bit(completes)
	return nil
}

// Accepted raises a positive order to the minimum, then rounds it to whole packs.
func (r *Rules) Accepted(wanted float64) float64 {
	quantity := max(wanted, r.MinOrder)
	if r.PackSize == 0 {
		return quantity
	}
	packs := quantity / r.PackSize
	switch r.PackRounding {
	case RoundUp:
		packs = math.Ceil(packs - roundingError)
	case RoundNearest:
		packs = math.Round(packs + roundingError)
	case RoundDown:
		packs = math.Floor(packs + roundingError)
	}
	return max(packs, 1) * r.PackSize
}

// serve meets demand from stock, and returns the rest, which is backordered or lost.
func (p *stockPoint) serve(demand float64, lostSales bool) (unmet float64) {
	p.net, p.position, unmet = afterDemand(p.net, p.position, demand, lostSales)
	p.tally.unmet += unmet
	return unmet
}

func afterDemand(net, position, demand float64, lostSales bool) (_, _, unmet float64) {
	net -= demand
	position -= demand
	below := min(net, 0)
	if lostSales {
		net -= below
		position -= below
	}
	return net, position, min(0-below, demand)
}

// remove takes stock away that no customer gets: it is shipped, or thrown away.
func (p *stockPoint) remove(quantity float64) {
	p.net -= quantity
	p.position -= quantity
}

// countService records one period's or one customer's service for the detailed metrics.
func (p *stockPoint) countService(unmet float64) { p.cycleShort |= bit(unmet > p.tolerance) }

// accrue lets the present stock stand for a while.
func (p *stockPoint) accrue(duration float64) {
	onHand, backlog := onHandAndBacklog(p.net)
	p.tally.onHand += float64(onHand * duration)
	p.tally.backlog += float64(backlog * duration)
}

// accrueDetails does the same for the detailed metrics.
func (p *stockPoint) accrueDetails(duration float64) {
	p.cycleBegun = 1
	p.tally.position += float64(p.position * duration)
	p.tally.backlogTime += float64(float64(bit(p.net < -p.tolerance)) * duration)
}

func bit(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
