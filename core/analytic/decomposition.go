package analytic

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

func decomposition(m *inventory.Model) (Solution, error) {
	for _, point := range m.Points {
		if point.Model.Expedite != nil {
			return Solution{}, errSecondSupplier
		}
	}
	levels := decompose(m)
	for i, item := range m.Items() {
		const finest = 100 // parts of a unit, or of a period's demand if that is less
		step := min(1, decade(max(item.DemandMean, negligible))) / finest
		if item.WholeUnits {
			step = 1
		}
		levels[i] = step * math.Round(levels[i]/step)
	}
	return Solution{Params: networkParams(m, levels)}, nil
}

// usualOdds are those of not running out, 95%, where no cost speaks against it.
const usualOdds = 19

// decompose returns an order-up-to level for each point. It solves the chain from each point with customers to its
// outside supplier by itself. A point on several chains gets the level at which it owes, on average, what they would
// have it owe together. That is the idea of Rong, Atan and Snyder's decomposition-aggregation heuristic (2017).
func decompose(m *inventory.Model) []float64 {
	tree := m.Tree()
	points := m.StockPoints()
	items := make([]inventory.Item, len(points))
	for i := range points {
		items[i] = adjusted(points[i].Model.Item())
	}
	covered := make([]normal, len(points))
	owed := make([]float64, len(points))
	for shop, point := range points {
		if !point.HasCustomers() {
			continue
		}
		stages := stagesOf(tree, items, shop)
		demands, levels := boundsOf(stages, items)
		for i, stage := range stages {
			covered[stage.point] = covered[stage.point].plus(demands[i].times(stage.units))
			owed[stage.point] += stage.units * demands[i].excess(levels[i])
		}
	}
	levels := make([]float64, len(points))
	for i := range levels {
		levels[i] = max(0, covered[i].levelFor(owed[i]))
	}
	return levels
}

// boundsOf returns, for each stage of a shop's chain, the shop's demand that it covers and its level for that.
func boundsOf(stages []stage, items []inventory.Item) (demands []normal, levels []float64) {
	item := items[stages[0].point]
	period := normal{item.DemandMean, item.DemandSD * item.DemandSD}
	atShop := item.Costs.Holding
	backorder := cmp.Or(item.Costs.Backorder+item.Costs.Shortage, usualOdds*atShop, 1)
	totals := make([]normal, len(stages))
	morePeriods := 1.0
	atStage := atShop
	for i, stage := range stages {
		atSupplier := 0.0
		if i+1 < len(stages) {
			atSupplier = stages[i+1].holding
		}
		atStage = min(atStage, stage.holding)
		own := period.over(items[stage.point], morePeriods)
		morePeriods = 0
		totals[i] = totals[stage.next].plus(own)
		low, high := newsvendorChances(backorder, atShop, atStage, atSupplier)
		demands = append(demands, own)
		levels = append(levels, (totals[i].quantile(low)+totals[i].quantile(high))/2)
	}
	return demands, localLevels(stages, levels)
}
