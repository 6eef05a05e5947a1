package meter

import (
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A Recorder turns a stock point's tally into a row, as the milestones pass.
type Recorder struct {
	demand    float64 // at the end of the warm-up
	reviews   int     // likewise
	firstHalf stock.Tally
}

// Pass notes a milestone.
func (r *Recorder) Pass(milestone int, p *stock.Point) {
	switch milestone {
	case stock.WarmedUp:
		r.demand = p.TotalDemand()
		r.reviews = p.Reviews
		p.Tally = stock.Tally{}
		p.Book.RestartCount()
	case stock.Halfway:
		r.firstHalf = p.Tally
	}
}

// LeaveOut takes a period's demand and reviews out of the count.
func (r *Recorder) LeaveOut(demand float64, reviews int) {
	r.demand += demand
	r.reviews += reviews
}

// Fill writes a finished run's built-in columns.
func (r *Recorder) Fill(row Row, s *stock.Setup, p *stock.Point) {
	p.Book.Sweep(p.Time())
	sum := &p.Tally
	periods := float64(s.Periods)
	orders := float64(p.Tally.Orders)
	mean := func(total float64) float64 {
		if total <= p.Tolerance*periods {
			return 0
		}
		return total / periods
	}
	row[MeanOnHand] = mean(sum.OnHand)
	row[MeanBacklog] = mean(sum.Backlog)
	row[MeanOnOrder] = amount.Significant(sum.Position-sum.OnHand+sum.Backlog, sum.OnHand+sum.Backlog) / periods
	row[MeanDemand] = (p.TotalDemand() - r.demand) / periods
	row[MeanUnmet] = mean(sum.Unmet)
	row[FillRate] = max(0, 1-amount.Share(row[MeanUnmet], row[MeanDemand]))
	row[CycleServiceLevel] = 1 - amount.Share(float64(sum.ShortCycles), float64(sum.Cycles))
	if sum.Cycles == 0 { // the run is all one unfinished cycle
		row[CycleServiceLevel] = float64(amount.Bit(row[MeanUnmet] == 0))
	}
	row[NoBacklogShare] = max(0, 1-sum.BacklogTime/periods)
	row[OrdersPerPeriod] = orders / periods
	row[OvertakenShare] = amount.Share(float64(p.Book.Overtaken), orders)
	row[MeanLeadTime] = amount.Share(sum.LeadTime, orders)
	if half := float64(s.Periods / 2); half > 0 {
		growth := func(first, all float64) float64 { return ((all-first)/(periods-half) - first/half) / (periods / 2) }
		row[BacklogGrowth] = growth(r.firstHalf.Backlog, sum.Backlog)
		row[StockGrowth] = growth(r.firstHalf.OnHand, sum.OnHand)
	}

	row[OrderCost] = s.Costs.Order * row[OrdersPerPeriod]
	row[UnitCost] = s.Costs.Unit * sum.Ordered / periods
	if p.ReviewPeriod > 0 {
		row[ReviewCost] = s.Costs.Review * float64(p.Reviews-r.reviews) / periods
	}
	row[HoldingCost] = s.Costs.Holding * row[MeanOnHand]
	row[BackorderCost] = s.Costs.Backorder * row[MeanBacklog]
	row[ShortageCost] = s.Costs.Shortage * row[MeanUnmet]
	for _, cost := range row[OrderCost : ShortageCost+1] {
		row[Cost] += cost
	}
}
