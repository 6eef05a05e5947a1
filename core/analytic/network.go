package analytic

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// NetworkRecipes returns the methods for a network of several stock points. Each sets order-up-to at all of them, and
// its parameters have paths for names, such as depot.order_up_to.
func NetworkRecipes() []Recipe {
	return []Recipe{
		{"clark-scarf", "the exact best levels of a chain, by Chen and Zheng's recursion", orderUpTo, ClarkScarf},
		{"shang-song", "halfway between Shang and Song's newsvendor bounds for a chain", orderUpTo, shangSong(0.5)},
		{"shang-song-lower", "their lower bound on each echelon's best level", orderUpTo, shangSong(0)},
		{"shang-song-upper", "their upper bound", orderUpTo, shangSong(1)},
		{
			"decomposition",
			"for any tree: those bounds for each shop's chain under normal demand, pooled at each supplier",
			orderUpTo, decomposition,
		},
	}
}

// RecipesFor returns the methods that suit a network: the NetworkRecipes for a tree, and others where it has components
// or shared suppliers.
func RecipesFor(m *inventory.Model) []Recipe {
	recipes := sharedRecipes(m)
	if isAssembly(m) {
		const description = "for a pure assembly: the exact best levels of the chain that Rosling shows it to equal"
		recipes = append(recipes, Recipe{"rosling", description, orderUpTo, rosling})
	}
	if recipes == nil {
		return NetworkRecipes()
	}
	if !slices.ContainsFunc(m.Tree().Sources, func(sources []int) bool { return len(sources) > 0 }) {
		return recipes
	}
	const description = "for any network: newsvendor bounds for each product under normal demand, pooled at each source"
	return append(recipes, Recipe{"decomposition", description, orderUpTo, decomposition})
}

// networkParams returns the parameters for each point's own level. A point that decides on its echelon gets the sum.
func networkParams(m *inventory.Model, levels []float64) map[string]float64 {
	params := map[string]float64{}
	echelons := echelonLevels(m.Tree(), levels)
	for i, point := range m.Points {
		level := levels[i]
		if point.Model.Rules.Echelon {
			level = echelons[i]
		}
		params[point.Name+".review_period"] = 1
		params[point.Name+".order_up_to"] = withoutResidue(level)
	}
	return params
}

// withoutResidue clears what multiplying by a step leaves in the last digits.
func withoutResidue(level float64) float64 {
	const digits = 12
	level, _ = strconv.ParseFloat(strconv.FormatFloat(level, 'g', digits, 64), 64)
	return level
}

func echelonLevels(tree inventory.Tree, levels []float64) []float64 {
	echelons := make([]float64, len(levels))
	for _, i := range tree.Upstream {
		echelons[i] = levels[i]
		for _, below := range tree.Supplied[i] {
			echelons[i] += tree.Takes(below, i) * echelons[below]
		}
	}
	return echelons
}

func decomposition(m *inventory.Model) (Solution, error) {
	for _, point := range m.Points {
		if point.Model.Expedite != nil {
			return Solution{}, errSecondSupplier
		}
	}
	levels := decompose(m)
	for i, item := range m.Items() {
		const finest = 100 // parts of a unit, or of a period's demand if that is less
		step := min(1, math.Pow10(int(math.Floor(math.Log10(max(item.DemandMean, negligible)))))) / finest
		if item.WholeUnits {
			step = 1
		}
		levels[i] = step * math.Round(levels[i]/step)
	}
	return Solution{Params: networkParams(m, levels)}, nil
}

// A normal is a demand that is known by its mean and its variance.
type normal struct{ mean, variance float64 }

func (n normal) plus(other normal) normal {
	return normal{n.mean + other.mean, n.variance + other.variance}
}

func (n normal) times(factor float64) normal {
	return normal{factor * n.mean, factor * factor * n.variance}
}

func (n normal) quantile(chance float64) float64 {
	const extreme = 1e-4
	return n.mean + math.Sqrt(n.variance)*distuv.UnitNormal.Quantile(min(max(chance, extreme), 1-extreme))
}

// excess returns E(X − level)⁺.
func (n normal) excess(level float64) float64 {
	if n.variance == 0 {
		return max(0, n.mean-level)
	}
	sd := math.Sqrt(n.variance)
	return sd * loss((level-n.mean)/sd)
}

// levelFor returns the level with a given excess.
func (n normal) levelFor(excess float64) float64 {
	const steps = 50
	low, high := n.mean-excess, n.mean+farSDs*math.Sqrt(n.variance)
	for range steps {
		if middle := (low + high) / 2; n.excess(middle) > excess {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// over returns a period's demand over an item's lead time and some more periods. Where orders may cross, a late one is
// offset by an early one.
func (n normal) over(item inventory.Item, morePeriods float64) normal {
	leadVariance := item.LeadSD * item.LeadSD
	if !item.Rules.NoCrossover {
		leadVariance = min(leadVariance, item.LeadSD/math.SqrtPi)
	}
	periods := item.LeadMean + morePeriods
	return normal{periods * n.mean, periods*n.variance + n.mean*n.mean*leadVariance}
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
