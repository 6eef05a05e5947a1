package analytic

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
)

// A chain is a serial system. Its stages count from the customers' up, and its quantities are in steps.
type chain struct {
	model     *inventory.Model
	stages    []stage
	holding   []float64 // for a unit at each stage, and then 0 for one outside
	backorder float64
	step      float64
	demands   []lattice // of each stage's lead time; the customers' stage has one period more
	totals    []lattice // the sums of those up to each stage
	constant  Prediction
}

func newChain(m *inventory.Model) (*chain, error) {
	const otherwise = "it is for a chain, in which each point supplies one other"
	err := require(need{!isAssembly(m), otherwise}, need{len(m.Suppliers) == 0, "it knows no shared supplier"})
	if err != nil {
		return nil, err
	}
	return equivalentChain(m, otherwise)
}

// equivalentChain returns that of a model in which each point supplies one other, and otherwise gives the reason.
func equivalentChain(m *inventory.Model, otherwise string) (*chain, error) {
	tree := m.Tree()
	points := m.StockPoints()
	items := make([]inventory.Item, len(points))
	for stage, place := range tree.Upstream {
		suppliesOne := require(need{len(tree.Supplied[place]) == min(stage, 1), otherwise})
		if err := cmp.Or(suppliesOne, checkStage(points[place], stage)); err != nil {
			return nil, err
		}
		items[place] = points[place].Model.Item()
	}
	c := &chain{model: m, stages: stagesOf(tree, items, tree.Upstream[0])}
	shop := &points[tree.Upstream[0]].Model
	item := shop.Item()
	var periods []int
	total := 0
	for _, stage := range c.stages {
		own := items[stage.point]
		periods = append(periods, int(stage.lead)-total)
		total = int(stage.lead)
		c.holding = append(c.holding, stage.holding)
		c.constant.Holding += own.Costs.Transit * own.LeadMean * item.DemandMean
		c.constant.Ordering += own.Costs.Review + own.Costs.Order*(1-item.Demand.CDF(0))
	}
	independent := shop.Demand.Motion == nil && (shop.Demand.Sequence == nil || shop.Demand.Block == 1)
	if err := cmp.Or(textbook(shop), require(
		need{independent, "it assumes independent periods that are all alike"},
		need{shop.Costs.Backorder > 0, "it needs a backorder cost"},
		need{shop.Costs.Shortage == 0, "it knows a backorder cost, but no shortage cost"},
	)); err != nil {
		return nil, err
	}
	c.holding = append(c.holding, 0)
	c.backorder = shop.Costs.Backorder
	periods[0]++
	var demand lattice
	demand, c.step = onLattice(item.Demand, total+1)
	sum := certainly(0)
	for _, count := range periods {
		own := demand.times(count)
		sum = sum.plus(own)
		c.demands = append(c.demands, own)
		c.totals = append(c.totals, sum)
	}
	return c, nil
}

func checkStage(point inventory.Point, stage int) error {
	model := &point.Model
	return cmp.Or(require(
		need{stage == 0 || !point.HasCustomers(), "it assumes customers only at the end of the chain"},
		need{model.Item().LeadSD == 0, "it assumes constant lead times"},
		need{model.Costs.Holding > 0, point.Name + " has no holding cost"},
	), textbookSupply(model))
}

// ClarkScarf returns the best order-up-to levels of a chain, by the recursion of Chen and Zheng (1994) for the model
// of Clark and Scarf (1960). Without order costs no policy is better. With hⱼ for the holding cost that stage j adds,
// H for that of the customers' stage and Dⱼ for the demand of j's lead time:
//
//	G₀(x) = (b + H)·max(0, −x),  Cⱼ(y) = E[hⱼ·(y − Dⱼ) + Gⱼ₋₁(y − Dⱼ)],  Gⱼ(x) = Cⱼ(min(x, Sⱼ)),
//
// where Sⱼ, the echelon's level, makes Cⱼ least.
func ClarkScarf(m *inventory.Model) (Solution, error) {
	c, err := newChain(m)
	if err != nil {
		return Solution{}, err
	}
	return c.solution(c.bestEchelons()), nil
}

func (c *chain) bestEchelons() []int {
	cost := curve{-1, []float64{c.backorder + c.holding[0], 0, 0}}
	levels := make([]int, len(c.stages))
	for stage, demand := range c.demands {
		total := c.totals[stage]
		cost = cost.expected(c.holding[stage]-c.holding[stage+1], demand, total.first-1, total.last()+1)
		levels[stage] = cost.flattenAtMinimum()
	}
	return levels
}

// A curve is a convex function of whole steps, which goes on straight beyond its ends.
type curve struct {
	first  int
	values []float64
}

func (f curve) at(x int) float64 {
	last := len(f.values) - 1
	switch i := x - f.first; {
	case i < 0:
		return f.values[0] + float64(i)*(f.values[1]-f.values[0])
	case i > last:
		return f.values[last] + float64(i-last)*(f.values[last]-f.values[last-1])
	default:
		return f.values[i]
	}
}

// expected returns E[slope·(y − D) + f(y − D)] for y from low to high, up to a constant.
func (f curve) expected(slope float64, demand lattice, low, high int) curve {
	width := len(demand.masses)
	inner := make([]float64, high-low+width)
	base := f.at(low - demand.last())
	for i := range inner {
		inner[i] = slope*float64(i) + f.at(low-demand.last()+i) - base
	}
	weights := slices.Clone(demand.masses)
	slices.Reverse(weights)
	result := curve{low, make([]float64, high-low+1)}
	for i := range result.values {
		result.values[i] = floats.Dot(weights, inner[i:][:width])
	}
	return result
}

// flattenAtMinimum makes the curve constant from its minimum on, and returns where that is. It has none where a stage
// holds stock more cheaply than its supplier, which then keeps nothing back.
func (f curve) flattenAtMinimum() int {
	least := floats.MinIdx(f.values)
	if least == len(f.values)-1 {
		return math.MaxInt
	}
	for i := least; i < len(f.values); i++ {
		f.values[i] = f.values[least]
	}
	return f.first + least
}

// newsvendorChances returns the chances of not running out at the lower and at the upper bound of an echelon's level
// (Shang and Song, 2003). The holding costs are those of the customers' stage, of the stage and of its supplier.
// A stage that is dearer than one below it keeps nothing, so the cheaper cost stands for its own.
func newsvendorChances(backorder, atShop, atStage, atSupplier float64) (low, high float64) {
	atSupplier = min(atSupplier, atStage)
	return (backorder + atSupplier) / (backorder + atShop), (backorder + atSupplier) / (backorder + atStage)
}

// shangSong returns the levels that lie a share of the way from Shang and Song's lower bounds to their upper ones.
func shangSong(share float64) func(*inventory.Model) (Solution, error) {
	return func(m *inventory.Model) (Solution, error) {
		c, err := newChain(m)
		if err != nil {
			return Solution{}, err
		}
		var down, up []int
		for stage, total := range c.totals {
			atStage := slices.Min(c.holding[:stage+1])
			low, high := newsvendorChances(c.backorder, c.holding[0], atStage, c.holding[stage+1])
			level := (1-share)*float64(total.quantile(low)) + share*float64(total.quantile(high))
			if min(low, high) >= 1 {
				level = float64(c.totals[len(c.totals)-1].last()) // no bound: the supplier keeps nothing back
			}
			down = append(down, int(math.Floor(level)))
			up = append(up, int(math.Ceil(level)))
		}
		byCost := func(a, b Solution) int { return cmp.Compare(a.Predicted.Total(), b.Predicted.Total()) }
		return slices.MinFunc([]Solution{c.solution(down), c.solution(up)}, byCost), nil
	}
}

// solution returns the setting and the exact cost of some echelon levels. What a stage owes adds to the demand that the
// next must cover from its own level.
func (c *chain) solution(echelons []int) Solution {
	top := len(echelons) - 1
	echelons[top] = min(echelons[top], c.totals[top].last())
	for stage := top - 1; stage >= 0; stage-- {
		echelons[stage] = min(echelons[stage], echelons[stage+1])
	}
	predicted := c.constant
	levels := make([]float64, len(echelons))
	owed := certainly(0)
	for stage := top; stage >= 0; stage-- {
		level := echelons[stage]
		if stage > 0 {
			level -= echelons[stage-1]
		}
		needed := owed.plus(c.demands[stage])
		owed = needed.beyond(level)
		predicted.Holding += c.holding[stage] * c.step * max(0, float64(level)-needed.mean()+owed.mean())
		levels[c.stages[stage].point] = float64(level) * c.step
	}
	predicted.Shortage = c.backorder * c.step * owed.mean()
	return Solution{networkParams(c.model, levels), &predicted}
}
