package estimate

import (
	"fmt"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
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

// divergenceWarnings returns a warning for each backlog and stock that grows without bound.
func divergenceWarnings(p *binding.Policy, params sdk.Params, columns []pooledMean) (warnings []string) {
	const mostWarnings = 5 // a supplier that falls behind takes all of its shops with it
	for _, point := range p.Points {
		if point.Model.Demand.Motion.Trends() { // the stock then ought to grow
			return nil
		}
		reviewPeriod := point.Main.Own(params)[sdk.ReviewPeriodName]
		warnings = append(warnings, divergenceAt(point, columns[p.Goals.First(point.Name):], reviewPeriod)...)
	}
	return warnings[:min(len(warnings), mostWarnings)]
}

// divergenceAt returns the warnings of one point. The columns start at its own.
func divergenceAt(p binding.Point, columns []pooledMean, reviewPeriod float64) (warnings []string) {
	where := ""
	if p.Name != "" {
		where = " at " + p.Name
	}
	item := p.Main.Item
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
