package meter

const (
	periodOnHand = iota
	periodBacklog
	periodNetStock
	periodOnOrder
	periodPosition
	periodDemand
	periodUnmet
	periodFillRate
	periodTime
	periodReceived
	periodOrdered
	periodPreviousOrdered
	periodOwed
	periodVariableCount
)

// PeriodVariables describes the variables of a per-period formula, in the order that it gets them.
func PeriodVariables() []Variable {
	return []Variable{
		periodOnHand:          {"on_hand", "the stock on hand"},
		periodBacklog:         {"backlog", "the demand that waits to be served"},
		periodNetStock:        {"net_stock", "on hand minus backlog"},
		periodOnOrder:         {"on_order", "the total of the open orders"},
		periodPosition:        {"position", "net stock plus on order"},
		periodDemand:          {"demand", "the period's demand"},
		periodUnmet:           {"unmet", "the part of it that was not served at once"},
		periodFillRate:        {"fill_rate", "the share of it that was served at once; 1 without demand"},
		periodTime:            {"time", "the period's number, from 0 at the start of the warm-up"},
		periodReceived:        {"received", "the quantity that arrived in the period"},
		periodOrdered:         {"ordered", "the quantity that was ordered in it"},
		periodPreviousOrdered: {"previous_ordered", "the quantity that was ordered in the period before"},
		periodOwed:            {"owed", "the part of the backlog that is owed to other stock points"},
	}
}

const (
	orderQuantity = iota
	orderLeadTime
	orderTime
	orderOnHand
	orderBacklog
	orderNetStock
	orderPosition
	orderPreviousQuantity
	orderVariableCount
)

// OrderVariables describes the variables of a per-order formula, in the order that it gets them.
func OrderVariables() []Variable {
	return []Variable{
		orderQuantity:         {"quantity", "the quantity ordered, after the minimum and the packs"},
		orderLeadTime:         {"lead_time", "the time that the order takes to arrive"},
		orderTime:             {"time", "when it is placed, from 0 at the start of the warm-up"},
		orderOnHand:           {"on_hand", "the stock on hand at that time"},
		orderBacklog:          {"backlog", "the backlog at that time"},
		orderNetStock:         {"net_stock", "on hand minus backlog"},
		orderPosition:         {"position", "net stock plus on order, without this order"},
		orderPreviousQuantity: {"previous_quantity", "the quantity of the order before; 0 for the first"},
	}
}

// GoodsVariables names the variables of terms that need the goods received, ordered and owed. A constant may
// take one of these names.
func GoodsVariables() []string {
	return []string{"received", "ordered", "previous_ordered", "previous_quantity", "owed"}
}
