package analytic

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// Limits of the exact methods, in units.
const (
	maxCover = 1 << 18 // of the demand that the stock must cover
	maxLot   = 5000
)

var errTooLarge = errors.New("the quantities are too large to go through unit by unit")

// masses returns the probabilities of 0, 1, 2, … for a distribution rounded to whole numbers.
func masses(d random.Distribution) ([]float64, error) {
	table, ok := d.Rounded(maxCover)
	if !ok {
		return nil, errTooLarge
	}
	mass := make([]float64, int(floats.Max(table.Values))+1)
	for i, value := range table.Values {
		if table.Weights == nil {
			mass[int(value)]++
		} else {
			mass[int(value)] += table.Weights[i]
		}
	}
	floats.Scale(1/floats.Sum(mass), mass)
	return mass, nil
}

// sumOf returns the masses of the sum of independent copies.
func sumOf(copies int, mass []float64) ([]float64, error) {
	size := copies*(len(mass)-1) + 1
	if size > maxCover {
		return nil, errTooLarge
	}
	padded := make([]float64, 2<<bits.Len(uint(size)))
	copy(padded, mass)
	transform := fourier.NewFFT(len(padded))
	spectrum := transform.Coefficients(nil, padded)
	for i, c := range spectrum {
		spectrum[i] = cmplx.Pow(c, complex(float64(copies), 0)) / complex(float64(len(padded)), 0)
	}
	return transform.Sequence(padded, spectrum)[:size], nil
}

// A levelCost gives the expected holding and backorder cost that a position y leads to, once the
// demand X of a lead time has been taken from it.
type levelCost struct {
	costs    inventory.Costs
	leftover []float64 // E(y − X)⁺
	mean     float64
	cheapest int
}

func newLevelCost(mass []float64, costs inventory.Costs) levelCost {
	g := levelCost{costs: costs, leftover: make([]float64, len(mass)+1)}
	below := 0.0
	for y, p := range mass {
		below += p
		g.leftover[y+1] = g.leftover[y] + below
		g.mean += float64(y) * p
	}
	for y := range mass {
		if g.total(y) < g.total(g.cheapest) {
			g.cheapest = y
		}
	}
	return g
}

func (g levelCost) at(y int) Prediction {
	last := len(g.leftover) - 1
	onHand := g.leftover[min(max(y, 0), last)] + float64(max(0, y-last))
	return Prediction{Holding: g.costs.Holding * onHand, Shortage: g.costs.Backorder * (onHand - float64(y) + g.mean)}
}

func (g levelCost) total(y int) float64 { return g.at(y).Total() }

// average returns the cost of a cycle that spends the given times at the positions from top downwards.
func (g levelCost) average(top int, times []float64) (p Prediction) {
	length := floats.Sum(times)
	for j, time := range times {
		at := g.at(top - j)
		p.Holding += at.Holding * time / length
		p.Shortage += at.Shortage * time / length
	}
	p.Ordering = g.costs.Order / length
	return p
}

func exactNeeds(m *inventory.Model) error {
	return cmp.Or(textbook(m), require(
		need{m.Item().LeadSD == 0, "it assumes a constant lead time"},
		need{m.Costs.Backorder > 0 && m.Costs.Shortage == 0, "it assumes a backorder cost, and no shortage cost"},
	))
}

// ZhengFedergruen returns the best (s,S) policy under review every period, by the algorithm of Zheng
// and Federgruen (1991). The cost of a policy is c(s,S) = (K + Σ m(j)·G(S−j)) / Σ m(j), over j < S − s,
// where G is the level cost and m(j) the expected periods of a cycle with j units taken.
func ZhengFedergruen(m *inventory.Model) (Solution, error) {
	if err := cmp.Or(require(
		need{m.Demand.PerPeriod != nil && m.Demand.Motion == nil, "it assumes independent demand in each period"},
		need{m.Item().WholeUnits, "it assumes demand in whole units"},
	), exactNeeds(m)); err != nil {
		return Solution{}, err
	}
	demand, err := masses(*m.Demand.PerPeriod)
	if err != nil || m.Item().Lot() > maxLot/2 {
		return Solution{}, errTooLarge
	}
	cover, err := sumOf(int(math.Round(m.Item().LeadMean))+1, demand)
	if err != nil {
		return Solution{}, err
	}
	g := newLevelCost(cover, m.Costs)
	times := []float64{1 / (1 - demand[0])}
	predict := func(point, level int) Prediction {
		for j := len(times); j < level-point; j++ {
			reached := 0.0
			for step := 1; step <= min(j, len(demand)-1); step++ {
				reached += demand[step] * times[j-step]
			}
			times = append(times, reached*times[0])
		}
		return g.average(level, times[:level-point])
	}
	cost := func(point, level int) float64 { return predict(point, level).Total() }

	level, point := g.cheapest, g.cheapest-1
	for ; cost(point, level) > g.total(point); point-- {
		if level-point > maxLot {
			return Solution{}, errTooLarge
		}
	}
	least := cost(point, level)
	for next := level + 1; g.total(next) <= least; next++ {
		if next-point > 2*maxLot {
			return Solution{}, errTooLarge
		}
		if cost(point, next) < least {
			level = next
			for point+1 < level && cost(point, level) <= g.total(point+1) {
				point++
			}
			least = cost(point, level)
		}
	}
	predicted := predict(point, level)
	predicted.Ordering += m.Costs.Review
	params := map[string]float64{"review_period": 1, "reorder_point": float64(point), "order_up_to": float64(level)}
	return Solution{params, &predicted}, nil
}

// FedergruenZheng returns the best (s,Q) policy for Poisson customers who take one unit each, by the
// algorithm of Federgruen and Zheng (1992). The position is uniform on s+1 … s+Q, so that window grows
// by its cheaper neighbour for as long as that lowers the average.
func FedergruenZheng(m *inventory.Model) (Solution, error) {
	size, sizeSD := m.Demand.Marginal().Moments()
	if err := cmp.Or(require(
		need{
			m.Demand.Continuous() && m.Demand.Arrivals.Family == random.Exponential,
			"it assumes customers who arrive one by one, at exponential intervals",
		},
		need{size == 1 && sizeSD == 0, "it assumes that each customer takes one unit"},
	), exactNeeds(m)); err != nil {
		return Solution{}, err
	}
	item := m.Item()
	cover, err := masses(random.Distribution{Family: random.Poisson, Mean: item.DemandMean * item.LeadMean})
	if err != nil {
		return Solution{}, err
	}
	g := newLevelCost(cover, m.Costs)
	low, high := g.cheapest, g.cheapest
	sum := m.Costs.Order*item.DemandMean + g.total(g.cheapest)
	for {
		next := min(g.total(low-1), g.total(high+1))
		if next >= sum/float64(high-low+1) {
			break
		}
		sum += next
		if next == g.total(low-1) {
			low--
		} else {
			high++
		}
		if high-low > maxCover {
			return Solution{}, errTooLarge
		}
	}
	times := make([]float64, high-low+1)
	floats.AddConst(1/item.DemandMean, times)
	params := map[string]float64{"reorder_point": float64(low - 1), "order_quantity": float64(len(times))}
	return Solution{params, new(g.average(high, times))}, nil
}
