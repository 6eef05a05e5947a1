package inventory

import "slices"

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
	builtInColumns
)

// Detailed reports whether a Simulator that is Brief leaves out the column at a position.
func Detailed(column int) bool {
	return slices.Contains([]int{CycleServiceLevel, NoBacklogShare, MeanOnOrder, OvertakenShare, MeanLeadTime}, column)
}

// A Variable is a named number that a row or a formula holds.
type Variable struct {
	Name, Meaning string
}

// Names returns the names of the variables.
func Names(variables []Variable) []string {
	names := make([]string, len(variables))
	for i, variable := range variables {
		names[i] = variable.Name
	}
	return names
}

// builtInVariables describes the positions that every row has.
func builtInVariables() []Variable {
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

// A run has three milestones, each at the start of a period.
const (
	warmedUp = iota
	halfway
	finished
)

func (m *Model) milestone(which int) int {
	return m.Warmup + [...]int{0, m.Periods / 2, m.Periods}[which]
}

// recorder turns a stock point's tally into a row, as the milestones pass.
type recorder struct {
	demand    float64 // at the end of the warm-up
	reviews   int     // likewise
	firstHalf tally
}

func (r *recorder) pass(milestone int, p *stockPoint) {
	switch milestone {
	case warmedUp:
		r.demand = p.clock.demand
		r.reviews = p.reviews
		p.tally = tally{}
		p.book.restartCount()
	case halfway:
		r.firstHalf = p.tally
	}
}

func (r *recorder) fill(row Row, m *Model, p *stockPoint) {
	p.book.sweep(p.clock.time)
	sum := &p.tally
	periods := float64(m.Periods)
	orders := float64(p.tally.orders)
	mean := func(total float64) float64 {
		if total <= p.tolerance*periods {
			return 0
		}
		return total / periods
	}
	row[MeanOnHand] = mean(sum.onHand)
	row[MeanBacklog] = mean(sum.backlog)
	row[MeanOnOrder] = significant(sum.position-sum.onHand+sum.backlog, sum.onHand+sum.backlog) / periods
	row[MeanDemand] = (p.clock.demand - r.demand) / periods
	row[MeanUnmet] = mean(sum.unmet)
	row[FillRate] = max(0, 1-share(row[MeanUnmet], row[MeanDemand]))
	row[CycleServiceLevel] = 1 - share(float64(sum.shortCycles), float64(sum.cycles))
	if sum.cycles == 0 { // the run is all one unfinished cycle
		row[CycleServiceLevel] = float64(bit(row[MeanUnmet] == 0))
	}
	row[NoBacklogShare] = max(0, 1-sum.backlogTime/periods)
	row[OrdersPerPeriod] = orders / periods
	row[OvertakenShare] = share(float64(p.book.overtaken), orders)
	row[MeanLeadTime] = share(sum.leadTime, orders)
	if half := float64(m.Periods / 2); half > 0 {
		growth := func(first, all float64) float64 { return ((all-first)/(periods-half) - first/half) / (periods / 2) }
		row[BacklogGrowth] = growth(r.firstHalf.backlog, sum.backlog)
		row[StockGrowth] = growth(r.firstHalf.onHand, sum.onHand)
	}

	row[OrderCost] = m.Costs.Order * row[OrdersPerPeriod]
	row[UnitCost] = m.Costs.Unit * sum.ordered / periods
	if p.reviewPeriod > 0 {
		row[ReviewCost] = m.Costs.Review * float64(p.reviews-r.reviews) / periods
	}
	row[HoldingCost] = m.Costs.Holding * row[MeanOnHand]
	row[BackorderCost] = m.Costs.Backorder * row[MeanBacklog]
	row[ShortageCost] = m.Costs.Shortage * row[MeanUnmet]
	for _, cost := range row[OrderCost : ShortageCost+1] {
		row[Cost] += cost
	}
}

func share(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}
