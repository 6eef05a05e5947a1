// Package meter owns what is measured of a run: the columns of its Row, the values of its terms, and the events of
// its trace.
package meter

// A Row holds the results of one replication, by the positions below, then one for each of the model's Terms, and
// then any others of its Layout. Costs and flows are per period; stock levels are averages over time.
type Row []float64

// Positions in a Row. Columns gives their names and meanings.
const (
	Cost = iota
	OrderCost
	UnitCost
	ReviewCost
	HoldingCost
	BackorderCost
	ShortageCost
	FillRate
	CycleServiceLevel
	NoBacklogShare
	MeanOnHand
	MeanBacklog
	MeanOnOrder
	OrdersPerPeriod
	OvertakenShare
	MeanLeadTime
	MeanDemand
	MeanUnmet
	BacklogGrowth
	StockGrowth
	BuiltInColumns
)

// A Variable is a named number that a row or a formula holds.
type Variable struct {
	Name, Meaning string
}

// BuiltInVariables describes the positions that every row has.
func BuiltInVariables() []Variable {
	return []Variable{
		Cost:          {"cost", "the sum of the cost terms"},
		OrderCost:     {"order", "the fixed cost of orders"},
		UnitCost:      {"unit", "the cost of the units ordered"},
		ReviewCost:    {"review", "the cost of periodic reviews"},
		HoldingCost:   {"holding", "the cost of stock on hand"},
		BackorderCost: {"backorder", "the cost of the backlog, for as long as it waits"},
		ShortageCost:  {"shortage", "the cost of units not served on demand"},
		FillRate:      {"fill_rate", "the share of demand served from stock at once; 1 without demand"},
		CycleServiceLevel: {"cycle_service_level",
			"the share of cycles, from one receipt to the next, that end without backlog and lose no sale"},
		NoBacklogShare: {"no_backlog_share",
			"the share of periods that close without backlog; of time, under continuous demand"},
		MeanOnHand:      {"on_hand", "the mean stock on hand"},
		MeanBacklog:     {"backlog", "the mean backlog"},
		MeanOnOrder:     {"on_order", "the mean quantity on order"},
		OrdersPerPeriod: {"orders", "the orders placed in a period"},
		OvertakenShare:  {"overtaken_share", "the share of orders that arrive after one placed later"},
		MeanLeadTime:    {"lead_time", "the mean time from placing an order to its arrival; 0 without orders"},
		MeanDemand:      {"demand", "the demand in a period"},
		MeanUnmet:       {"unmet", "the units in a period that are not served on demand"},
		BacklogGrowth: {"backlog_growth",
			"the rise of the backlog in a period, from the run's first half to its second"},
		StockGrowth: {"stock_growth", "the same for the stock on hand"},
	}
}

// An Extra is a column that a stock point has only with the rule that it measures.
type Extra int

// The Extra columns.
const (
	WasteCost Extra = iota
	TransitCost
	ExpediteOrderCost
	ExpediteUnitCost
	SupplierOrderCost
	MeanWasted
	MeanInTransit
	ExpediteOrdersPerPeriod
	MeanExpedited
	SupplierOrders
	MeanOwed
	SupplyFillRate // from here on they are shares, which do not add up over the points
	OutageShare
	ExtraCount
)

// ExtraVariables describes the columns that a stock point has only with a shelf life, a cost of transit, a second
// supplier, a shared one, points to supply or outages.
func ExtraVariables() []Variable {
	return []Variable{
		WasteCost:               {"waste", "the cost of the units thrown away"},
		TransitCost:             {"transit", "the cost of the units on their way"},
		ExpediteOrderCost:       {"expedite_order", "the fixed cost of the second supplier's orders"},
		ExpediteUnitCost:        {"expedite_unit", "the cost of the second supplier's units"},
		SupplierOrderCost:       {"supplier_order", "the cost of the orders or trucks of a shared supplier"},
		MeanWasted:              {"wasted", "the units thrown away in a period"},
		MeanInTransit:           {"in_transit", "the mean quantity that has been shipped and has not arrived"},
		ExpediteOrdersPerPeriod: {"expedite_orders", "the orders placed with the second supplier in a period"},
		MeanExpedited:           {"expedited", "the units ordered from the second supplier in a period"},
		SupplierOrders:          {"supplier_orders", "those orders or trucks in a period, shared by units"},
		MeanOwed:                {"owed", "the mean quantity that it owes to the points that it supplies"},
		SupplyFillRate:          {"supply_fill_rate", "the share of what those order that it ships in the same period"},
		OutageShare:             {"outage_share", "the share of periods in which the main supplier is down"},
	}
}

// InCost reports whether the column is a term of the cost.
func (e Extra) InCost() bool { return e < MeanWasted }
