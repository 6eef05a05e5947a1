package stock

import "math/bits"

// A Ring has the goods on their way. All times are whole periods, so period t has the
// row t modulo rows of each table, with a place for each lane.
type Ring struct {
	Arriving     []float64 // in the period
	Ordered, Due []float64 // of the period's order; a quantity within the tolerance is none
	OnlyArriving bool      // it has no ordered and due
	Rows, Lanes  int       // rows is a power of two above the longest lead time so far
}

// Start returns where a period's row begins.
func (r *Ring) Start(period int) int { return period & (r.Rows - 1) * r.Lanes }

// Emptied returns an empty ring for so many lanes, in the same memory if it has as many.
func (r *Ring) Emptied(lanes int) Ring {
	if r.Lanes != lanes {
		return Ring{Lanes: lanes}
	}
	clear(r.Arriving)
	clear(r.Ordered)
	return *r
}

// Reach makes the ring long enough for a lead time, and keeps the orders that it holds.
func (r *Ring) Reach(now, leadTime int) {
	if leadTime < r.Rows {
		return
	}
	old := *r
	r.Rows = 1 << bits.Len(uint(leadTime))
	size := r.Rows * r.Lanes
	r.Arriving = make([]float64, size)
	if !r.OnlyArriving {
		r.Ordered = make([]float64, size)
		r.Due = make([]float64, size)
	}
	move := func(to, from []float64, period int) { copy(to[r.Start(period):], from[old.Start(period):][:r.Lanes]) }
	for t := now; t < now+old.Rows; t++ {
		move(r.Arriving, old.Arriving, t)
		if !r.OnlyArriving {
			move(r.Ordered, old.Ordered, t-old.Rows)
			move(r.Due, old.Due, t-old.Rows)
		}
	}
}
