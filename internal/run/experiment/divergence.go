package experiment

import (
	"fmt"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A stock or a backlog counts as growing without bound only if all of this holds. A run of a few cycles has
// a start and an end that differ by themselves, as does one that starts from a large stock.
const (
	growthCycles   = 5   // each half of the run holds this many order cycles
	growthStdErrs  = 4   // the growth is this many standard errors
	growthDemands  = 2   // the rise from one half to the next is the demand of this many periods
	growthOfItself = 0.1 // and this share of the mean level
)

func (p *boundPolicy) warnOfDivergence(r *result.Simulation, columns []pooledMean, job host.Job) {
	const mostWarnings = 5 // a supplier that falls behind takes all of its shops with it
	var warnings []string
	for _, point := range p.points {
		if point.Model.Demand.Motion.Trends() { // the stock then ought to grow
			return
		}
		reviewPeriod := job.Settings[point.buyer].Params[sdk.ReviewPeriodName]
		item := p.buyers[point.buyer].item
		warnings = append(warnings, point.divergence(item, columns[point.first:], reviewPeriod)...)
	}
	r.Diverging = len(warnings) > 0
	r.Warnings = append(r.Warnings, warnings[:min(len(warnings), mostWarnings)]...)
}

// divergence returns a warning for each of the point's backlog and stock that grows. The columns start at its own.
func (p boundPoint) divergence(item inventory.Item, columns []pooledMean, reviewPeriod float64) (warnings []string) {
	where := ""
	if p.Name != "" {
		where = " at " + p.Name
	}
	half := float64(p.Model.Periods) / 2
	cycle := max(1, item.LeadMean+reviewPeriod)
	if orders := columns[inventory.OrdersPerPeriod].plain.Mean; orders > 0 {
		cycle = max(cycle, 1/orders)
	}
	grows := func(growth, level stats.Summary) bool {
		rise := growth.Mean * half
		significant := half >= growthCycles*cycle && growth.Mean > growthStdErrs*growth.StdErr()
		large := rise > growthDemands*item.DemandMean && rise > growthOfItself*level.Mean && rise > 0
		return significant && large
	}
	for _, side := range []struct {
		what          string
		growth, level int
	}{
		{"backlog", inventory.BacklogGrowth, inventory.MeanBacklog},
		{"stock", inventory.StockGrowth, inventory.MeanOnHand},
	} {
		if growth := columns[side.growth].plain; grows(growth, columns[side.level].plain) {
			warnings = append(warnings, fmt.Sprintf(
				"the %s%s grows without bound, by about %.3g units a period, "+
					"so the mean cost only reflects the length of the run", side.what, where, growth.Mean))
		}
	}
	return warnings
}
