package inventory

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// An InitialOrder is on its way when a run starts. It has been paid for, and counts in no metric of the orders.
type InitialOrder struct {
	Quantity float64 `json:"quantity"`
	Due      float64 `json:"due"` // from 0 at the start of the warm-up
}

func (m *Model) validateInitialOrders() error {
	if len(m.InitialOrders) > maxOpenOrders {
		return fault.Field("initial_orders", "has %d entries; the limit is %d", len(m.InitialOrders), maxOpenOrders)
	}
	for i, order := range m.InitialOrders {
		field := fmt.Sprintf("initial_orders.%d.", i+1)
		err := cmp.Or(random.CheckAmount(field+"quantity", order.Quantity), random.CheckAmount(field+"due", order.Due))
		if err != nil {
			return err
		}
		if !m.Demand.Continuous() && order.Due != math.Floor(order.Due) {
			return fault.Field(field+"due", "is %v; under per-period demand it must be a whole number", order.Due)
		}
	}
	return nil
}

// sendInitialOrders puts the model's orders on their way. Each is taken to have had the mean lead time, or more.
func (p *stockPoint) sendInitialOrders(model *Model, send func(due, quantity float64)) {
	if len(model.InitialOrders) == 0 {
		return
	}
	leadTime, _ := model.LeadTime.Moments()
	leadTime += model.Rules.OrderDelay
	byDue := func(a, b InitialOrder) int { return cmp.Compare(a.Due, b.Due) }
	for _, initial := range slices.SortedStableFunc(slices.Values(model.InitialOrders), byDue) {
		if !isOrder(initial.Quantity, p.tolerance) {
			continue
		}
		p.position += initial.Quantity
		p.lastDue = initial.Due
		placed := min(0, initial.Due-leadTime)
		p.book.orders = append(p.book.orders, order{placed: placed, due: initial.Due, quantity: initial.Quantity})
		send(initial.Due, initial.Quantity)
	}
}
