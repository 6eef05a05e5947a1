package analytic

import (
	"slices"
	"strconv"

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
