package choices

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// This file decides a supplier's order: whether to place one today, and how to bring it to the supplier's terms.

// Choose completes the accepted lines of a supplier's order, or cuts them all if waiting is cheaper.
func (c Cycle) Choose(lines []*Line) {
	if !c.Complete(lines) {
		return
	}
	if c.OrderCost == 0 && !c.isEveryReview && !c.fillsTrucks && valueOf(lines) > c.MinimumValue {
		c.trimToMinimum(lines)
	}
	holding := 0.0 // of the top-ups that the minimum forces
	for _, line := range lines {
		holding += line.Costing.Costs.Holding * line.TopUp
	}
	if c.fillsTrucks && valueOf(lines) > c.MinimumValue {
		holding = 0 // those that fill a truck pay for themselves
	}
	if (holding > 0 || !c.isEveryReview) && costOfWaiting(lines) < c.savedByWaiting+holding {
		cutAll(lines, result.WaitingIsCheaper)
	}
}

// Complete brings accepted lines to whole trucks, where that pays, and to the supplier's minimum. It cuts them all, and
// returns false, if that cannot be reached or nothing is wanted.
func (c Cycle) Complete(lines []*Line) bool {
	if !slices.ContainsFunc(lines, func(l *Line) bool { return l.Quantity > 0 }) {
		return false
	}
	if c.fillsTrucks {
		c.dropLastTruck(lines)
	}
	if !c.reachMinimum(lines) {
		cutAll(lines, result.BelowMinimum)
		return false
	}
	if c.fillsTrucks {
		c.fillTrucks(lines)
	}
	return true
}

// costOfWaiting returns by how much the items that would join an order cost more than usual, in each period, if it is
// put off until the next chance. By renewal theory, the order is due once that is more than its freight a period.
func costOfWaiting(lines []*Line) (excess float64) {
	for _, line := range lines {
		if line.Wanted <= 0 {
			continue
		}
		usual := line.Usual.AsBackorders(line.Floor, line.UpTo)
		cover := line.marginal(usual.Costs)
		best, _ := cover.Levels(1)
		level := min(line.Position, best) // more stock than that is no reason to order
		excess += cover.Expect(level, level).Cost

		usual.Costs.Unit, usual.Costs.Review = 0, 0
		excess -= usual.Cover().Expect(line.Floor, max(line.Floor, line.UpTo)).Cost
	}
	return excess
}

func cutAll(lines []*Line, cause result.Limit) {
	for _, line := range lines {
		line.CutTo(0, cause)
		if line.Cut > 0 {
			line.Limit = cause // also for a line that something else had cut already
		}
	}
}

func valueOf(lines []*Line) (value float64) {
	for _, line := range lines {
		value += line.Quantity * line.Item.PriceOf(line.Quantity)
	}
	return value
}

// LoadOf returns the size of some lines.
func LoadOf(lines []*Line) (load result.Load) {
	for _, line := range lines {
		load = load.Plus(line.Quantity, line.Item.Size())
	}
	return load
}

// neededIn returns the periods until a line's next units are needed. Those of the first are needed to reach its floor.
func (l *Line) neededIn(more float64) float64 {
	return (l.Position + l.Quantity + more/2 - l.Floor) / max(l.Usual.Rate(), result.RoundingError)
}

// neededNow returns the part of a line that cannot wait for the next chance to order, as it can be ordered. A
// policy may put up with a shortage to space its lots, but that is no reason to leave it out of an order.
func (l *Line) neededNow() float64 {
	later := l.Usual.Rate() * max(0, l.Usual.Review-l.Costing.Review)
	demand := l.Costing.Forecast.Mean(l.Costing.LeadMean + l.Costing.Review)
	needed := *l
	needed.Wanted = min(l.Quantity, max(l.Floor-later, demand)-l.Position)
	needed.Accept()
	return min(l.Quantity, needed.Quantity)
}

// trimToMinimum leaves for a later order what neither the supplier's minimum nor the time until then calls for. That
// costs nothing where there is no freight. A line with a lot of its own stays as it is.
func (c Cycle) trimToMinimum(lines []*Line) {
	for _, line := range lines {
		if line.Costing.Costs.Order > 0 || line.Item.Breaks != nil {
			continue
		}
		line.CutTo(line.neededNow(), result.RestCanWait)
	}
	c.reachMinimum(lines)
}

// soonestFirst returns the handout of what will be needed soonest.
func soonestFirst(allowed func(*Line) float64, given func(*Line, float64)) handout {
	const stridesInCycle = 20
	return handout{
		gain:    func(l *Line, more float64) float64 { return -l.neededIn(more) },
		stride:  func(l *Line) float64 { return l.Usual.Rate() * l.Usual.Review / stridesInCycle },
		allowed: allowed, given: given,
	}
}

// reachMinimum tops an order up to the supplier's minimum value, and reports whether it gets there. Without any price,
// there is no minimum to keep.
func (c Cycle) reachMinimum(lines []*Line) bool {
	priced := slices.DeleteFunc(slices.Clone(lines), func(l *Line) bool { return l.Item.UnitValue() == 0 })
	lacking := c.MinimumValue - valueOf(priced)
	isReached := func() bool { return lacking <= result.RoundingError*c.MinimumValue }
	if len(priced) == 0 || isReached() {
		return true
	}
	soonestFirst(func(l *Line) float64 {
		if isReached() {
			return 0
		}
		_, least := l.step(0)
		return min(l.Most-l.Quantity, max(least, lacking/l.Item.PriceOf(l.Quantity)))
	}, func(l *Line, more float64) {
		l.topUp(more)
		before := l.Quantity - more
		lacking -= l.Quantity*l.Item.PriceOf(l.Quantity) - before*l.Item.PriceOf(before)
	}).run(priced)
	return isReached()
}

// topUp records more units, which first make up for a cut.
func (l *Line) topUp(more float64) {
	restored := min(more, l.Cut)
	l.Cut -= restored
	l.TopUp += more - restored
}

// room returns how many more units of an item fit into some trucks beside a load.
func (c Cycle) room(trucks float64, load result.Load, item *catalogue.Item) float64 {
	room := math.Inf(1)
	for i, capacity := range c.Truck.Measures() {
		if size := item.Size().Measures()[i]; capacity > 0 && size > 0 {
			room = min(room, (trucks*capacity-load.Measures()[i])/size)
		}
	}
	return room
}

// dropLastTruck leaves what is needed last for the next order, if that saves a truck which would be partly empty, and
// the rest still takes every item to its floor or its own quantity.
func (c Cycle) dropLastTruck(lines []*Line) {
	trucks := math.Floor(c.Trucks(LoadOf(lines)) + result.RoundingError)
	var load result.Load
	needed := map[*Line]float64{}
	for _, line := range lines {
		needed[line] = line.neededNow()
		load = load.Plus(needed[line], line.Item.Size())
	}
	if trucks == 0 || c.Trucks(load) > trucks {
		return
	}
	soonestFirst(
		func(l *Line) float64 { return c.room(trucks, load, l.Item) },
		func(l *Line, more float64) { load = load.Plus(more, l.Item.Size()) },
	).ration(lines, needed, result.TruckIsFull)
}

// fillTrucks tops an order up to whole trucks, with the units whose room in a later truck would cost more than holding
// them until they are needed.
func (c Cycle) fillTrucks(lines []*Line) {
	load := LoadOf(lines)
	trucks := c.WholeTrucks(load)
	soonestFirst(func(l *Line) float64 {
		if l.Costing.Costs.Holding*l.neededIn(0) >= c.OrderCost*c.Trucks(l.Item.Size()) {
			return 0
		}
		return min(l.Most-l.Quantity, c.room(trucks, load, l.Item))
	}, func(l *Line, more float64) {
		l.topUp(more)
		load = load.Plus(more, l.Item.Size())
	}).run(lines)
}
