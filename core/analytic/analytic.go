// Package analytic owns the settings that come from formulas: the eleven heuristics of Lopes and
// Matos (2014), and exact or near-exact methods for the models in which those exist.
package analytic

import (
	"cmp"
	"errors"
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// A Recipe is a named way to set one policy.
type Recipe struct {
	Name, Description string
	Policy            string // the name of a stock policy, such as min-max
	// Solve returns the setting for a valid model, or an error that says in plain words why there is none.
	Solve func(model *inventory.Model) (Solution, error)
}

// A Solution is a recipe's setting.
type Solution struct {
	Params    map[string]float64
	Predicted *Prediction // nil if the recipe has no cost equation
}

// A Prediction is a formula's own idea of the cost a period.
type Prediction struct {
	Ordering float64 `json:"ordering"` // orders and reviews
	Holding  float64 `json:"holding"`
	Shortage float64 `json:"shortage"` // backorders and shortages
}

// Total leaves out the cost of the units, which no setting changes while all demand is served.
func (p Prediction) Total() float64 { return p.Ordering + p.Holding + p.Shortage }

// Recipes returns the paper's eleven heuristics, then the methods that know the model's own rules.
func Recipes() []Recipe { return append(heuristics(), refinements()...) }

func refinements() []Recipe {
	return []Recipe{
		{
			"shortfall", "(R,S) from the distribution of the orders that are outstanding, which allows for crossover",
			orderUpTo, func(m *inventory.Model) (Solution, error) { return Shortfall(m, 0) },
		},
		{"zheng-federgruen", "the exact best (s,S) under review every period", minMax, ZhengFedergruen},
		{
			"federgruen-zheng", "the exact best (s,Q) for Poisson customers who take one unit each", reorderPoint,
			FedergruenZheng,
		},
	}
}

// The stock policies that the recipes set.
const (
	reorderPoint = "reorder-point"
	orderUpTo    = "order-up-to"
	minMax       = "min-max"
	canOrder     = "can-order"
	fullTruck    = "full-truck"
)

// A need is an assumption of a recipe, and what to say where it fails.
type need struct {
	met       bool
	otherwise string
}

func require(needs ...need) error {
	for _, n := range needs {
		if !n.met {
			return errors.New(n.otherwise)
		}
	}
	return nil
}

// textbook is what the refinements have in common.
func textbook(m *inventory.Model) error {
	return cmp.Or(
		require(need{!m.Rules.LostSales, "it assumes backorders, not lost sales"}),
		textbookSupply(m),
		require(need{m.Item().DemandMean > 0, "there is no demand"}),
		require(need{m.Costs.Holding > 0, "there is no holding cost"}),
	)
}

var errSecondSupplier = errors.New("it assumes one supplier for each stock point")

func textbookSupply(m *inventory.Model) error {
	return require(
		need{m.Rules.DecideOn == inventory.OnPosition, "it assumes that the policy sees the position"},
		need{m.Rules.MinOrder == 0 && m.Rules.PackSize == 0, "it assumes no minimum order and no packs"},
		need{m.Rules.MaxOrder == 0, "it assumes that an order can be of any size"},
		need{m.Rules.ShelfLife == 0, "it assumes that the stock keeps"},
		need{m.Rules.Outage.Start == 0, "it assumes a supplier without outages"},
		need{m.Expedite == nil, errSecondSupplier.Error()},
	)
}

// decade returns the largest power of ten that is not above a positive number.
func decade(x float64) float64 { return math.Pow10(int(math.Floor(math.Log10(x)))) }

// golden returns where a function with one minimum between two points is least.
func golden(f func(float64) float64, low, high float64, steps int) float64 {
	const ratio = math.Phi - 1
	left, right := high-ratio*(high-low), low+ratio*(high-low)
	atLeft, atRight := f(left), f(right)
	for range steps {
		if atLeft <= atRight {
			high, right, atRight = right, left, atLeft
			left = high - ratio*(high-low)
			atLeft = f(left)
		} else {
			low, left, atLeft = left, right, atRight
			right = low + ratio*(high-low)
			atRight = f(right)
		}
	}
	return (low + high) / 2
}
