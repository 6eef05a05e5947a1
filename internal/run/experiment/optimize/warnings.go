package optimize

import (
	"fmt"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
)

// shortRunWarnings warns of a winner that may owe its cost to ordering outside the periods that count.
// A run without warm-up is taken to mean its horizon.
func shortRunWarnings(best *result.Simulation) []string {
	orders := best.Metrics.Get("orders").Mean * float64(best.Run.Periods)
	orders += best.Metrics.Get("expedite_orders").Mean * float64(best.Run.Periods)
	const enoughOrders = 5 // with fewer, one order more or less moves the cost by a fifth
	if orders >= enoughOrders || best.Run.Warmup == 0 || best.Metrics.Get("demand").Mean == 0 {
		return nil
	}
	return []string{fmt.Sprintf(
		"a replication holds only %.2g orders, too few to show the cost in the long run; raise run.periods", orders)}
}

// shortWarmupWarnings warns of a winner that settles more slowly than the runs of the search have allowed for.
func shortWarmupWarnings(s *scenario.Scenario, best *result.Simulation) []string {
	if best.Run.Warmup == s.Model.Warmup {
		return nil
	}
	return []string{fmt.Sprintf("the search itself ran with a warm-up of %d, so a better setting may lie elsewhere; "+
		"to search for the long run, set run.warmup to %d", s.Model.Warmup, best.Run.Warmup)}
}

// OneSidedCostWarnings warns of a cost that only pulls one way, so that the optimum is no stock or no end of it.
func OneSidedCostWarnings(p *binding.Policy) []string {
	s := p.Scenario
	if p.HasOwnCosts() || len(p.Goals.Constraints) > 0 {
		return nil
	}
	for _, point := range s.Model.StockPoints() {
		costs := point.Model.Costs
		field := scenario.FieldOf(point, "costs")
		perishes := point.Model.Rules.ShelfLife > 0 && costs.Waste+costs.Unit > 0
		switch {
		case point.HasCustomers() && costs.Shortage == 0 && (costs.Backorder == 0 || point.Model.Rules.LostSales):
			return []string{s.Warning(field, "charges nothing for running out, so the cheapest policy holds no stock; "+
				`add a shortage or backorder cost, or a constraint such as "fill_rate >= 0.98"`)}
		case costs.Holding == 0 && !perishes:
			return []string{s.Warning(field,
				"charges nothing for holding stock, so more is always better; add a holding cost")}
		}
	}
	return nil
}
