package inventory

import "math/bits"

// A ring is a calendar's list of future events. All times are whole periods, so period t has the
// row t modulo rows of each table, with a place for each lane.
type ring struct {
	arriving     []float64 // in the period
	ordered, due []float64 // of the period's order; a quantity within the tolerance is none
	onlyArriving bool      // it has no ordered and due
	rows, lanes  int       // rows is a power of two above the longest lead time so far
}

// start returns where a period's row begins.
func (r *ring) start(period int) int { return period & (r.rows - 1) * r.lanes }

// emptied returns an empty ring for so many lanes, in the same memory if it has as many.
func (r *ring) emptied(lanes int) ring {
	if r.lanes != lanes {
		return ring{lanes: lanes}
	}
	clear(r.arriving)
	clear(r.ordered)
	return *r
}

// reach makes the ring long enough for a lead time, and keeps the orders that it holds.
func (r *ring) reach(now, leadTime int) {
	if leadTime < r.rows {
		return
	}
	old := *r
	r.rows = 1 << bits.Len(uint(leadTime))
	size := r.rows * r.lanes
	r.arriving = make([]float64, size)
	if !r.onlyArriving {
		r.ordered = make([]float64, size)
		r.due = make([]float64, size)
	}
	move := func(to, from []float64, period int) { copy(to[r.start(period):], from[old.start(period):][:r.lanes]) }
	for t := now; t < now+old.rows; t++ {
		move(r.arriving, old.arriving, t)
		if !r.onlyArriving {
			move(r.ordered, old.ordered, t-old.rows)
			move(r.due, old.due, t-old.rows)
		}
	}
}
