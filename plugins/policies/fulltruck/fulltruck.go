// Package fulltruck is can-order with each joint order rounded to whole trucks.
package fulltruck

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/canorder"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes full-truck.
func Policy() sdk.Policy {
	policy := canorder.Policy()
	policy.Name = "full-truck"
	policy.Summary = "joint: can-order, rounded to whole trucks by the units that change the points' cover least"
	policy.Unsuitable = func(item inventory.Item) string {
		if item.Supplier.Truck == 0 || item.Supplier.OrderCost == 0 {
			return "without a cost for each truck, it is can-order"
		}
		return ""
	}
	unrounded := policy.NewJoint
	policy.NewJoint = func(params []sdk.Params, items []inventory.Item) inventory.JointPolicy {
		if items[0].Supplier.Truck == 0 {
			return unrounded(params, items)
		}
		return &loader{canOrder: unrounded(params, items), items: items, truck: items[0].Supplier.Truck}
	}
	return policy
}

type loader struct {
	canOrder inventory.JointPolicy
	items    []inventory.Item
	truck    float64
	lines    []line
}

// A line is an item that is in the order. Only those change, so that no item pays for a line of its own.
type line struct {
	quantity          *float64
	wanted, demand    float64
	step, least, most float64
}

const (
	// stepsInTruck is how finely an item that has neither packs nor whole units is loaded.
	stepsInTruck = 1000
	// rounding forgives the sums of such steps, as a share of a truck. It is less than the supplier does.
	rounding = 1e-10
)

func (l *loader) Orders(states []*inventory.State, orders []float64) {
	l.canOrder.Orders(states, orders)
	l.lines = l.lines[:0]
	for i, wanted := range orders {
		if wanted > rounding*l.truck {
			l.lines = append(l.lines, l.newLine(&l.items[i], &orders[i]))
		}
	}
	if len(l.lines) == 0 {
		return
	}
	// Where the nearest number of trucks is less, the order is cut until it fits. What room is then left is filled.
	load := floats.Sum(orders)
	load -= l.move(-1, load-l.truck*max(1, math.Round(load/l.truck)))
	l.move(1, l.truck*math.Ceil(load/l.truck-rounding)-load)
}

// newLine makes a quantity one that the supplier delivers as it is ordered.
func (l *loader) newLine(item *inventory.Item, quantity *float64) line {
	rules := item.Rules
	step := l.truck / stepsInTruck
	if item.WholeUnits {
		step = 1
	}
	rules.PackSize = cmp.Or(rules.PackSize, step)
	own := line{
		quantity: quantity, wanted: *quantity, demand: max(item.DemandMean, rounding),
		step: rules.PackSize, least: rules.Accepted(rules.PackSize), most: rules.Largest(),
	}
	*quantity = min(rules.Accepted(*quantity), own.most)
	return own
}

// move adds (1) up to an amount, or takes away (-1) at least that if it can, and returns how much it has moved. Each
// time it takes the line that then lies nearest to what is wanted, in periods of its demand.
func (l *loader) move(direction, amount float64) (moved float64) {
	for slack := rounding * l.truck; amount-moved > slack; {
		var best *line
		var bestStride float64
		least := math.Inf(1)
		for i := range l.lines {
			own := &l.lines[i]
			room := *own.quantity - own.least
			if direction > 0 {
				room = min(own.most-*own.quantity, amount-moved)
			}
			change := (direction*(*own.quantity-own.wanted) + own.step/2) / own.demand
			if room >= own.step-slack && change < least {
				// Strides that shrink with what is left keep a large truck from being loaded unit by unit.
				stride := min(room, (amount-moved)/float64(2*len(l.lines)))
				best, least, bestStride = own, change, own.step*max(1, math.Floor(stride/own.step))
			}
		}
		if best == nil {
			break
		}
		*best.quantity += direction * bestStride
		moved += bestStride
	}
	return moved
}
