package result

import "slices"

// WithOrders returns a copy of the plan in which the planner's quantities, by item, replace today's orders.
func (p *Plan) WithOrders(quantities map[string]float64) *Plan {
	changed := *p
	changed.Items = slices.Clone(p.Items)
	for i, item := range changed.Items {
		if quantity, ok := quantities[item.Item]; ok {
			changed.Items[i] = item.WithOrder(quantity)
		}
	}
	changed.PurchaseOrders = changed.Purchases(changed.Items)
	changed.Transfers = TransfersOf(changed.Items)
	return &changed
}

// WithOrder returns the item with the planner's quantity as today's order. An item without a figure for its stock has
// no order to replace, and stays as it is.
func (item PlannedItem) WithOrder(quantity float64) PlannedItem {
	if item.Today == nil {
		return item
	}
	today := *item.Today
	today.Proposed = new(today.OrderNow)
	today.OrderNow = quantity
	if item.Price != nil && item.SuppliedBy == "" {
		today.OrderValue = new(PriceOf(quantity, *item.Price, item.Breaks) * quantity)
	}
	item.Today = &today
	return item
}
