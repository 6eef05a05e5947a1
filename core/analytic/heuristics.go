package analytic

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// ruleOfThumb is the safety factor for a 90% chance of not running out in a cycle.
const ruleOfThumb = 1.28

// The limits of the iteration between the lot and the safety factor, which usually takes under a hundred steps.
const (
	mostIterations = 10_000
	converged      = 1e-10 // the change of the lot, as a share of it
)

// The review periods that scan tries span every practical unit of time.
const (
	shortestReview = 1e-4
	longestReview  = 1e6
)

// heuristics returns the paper's recipes, under its names.
func heuristics() []Recipe {
	recipe := func(name, policy, description string, solve func(inputs) (Solution, error)) Recipe {
		return Recipe{name, description, policy, func(m *inventory.Model) (Solution, error) {
			in := inputsOf(m)
			err := require(need{in.Demand > 0, "there is no demand"}, need{in.Holding > 0, "there is no holding cost"})
			if err != nil {
				return Solution{}, err
			}
			return solve(in)
		}}
	}
	return []Recipe{
		recipe("PE1", reorderPoint, "lot and safety stock iterated together on the full cost equation", inputs.pe1),
		recipe("PE2", reorderPoint, "the same on the simplified cost equation", func(in inputs) (Solution, error) {
			return in.iterate(simplified)
		}),
		recipe("PE3", reorderPoint, "a safety factor of 1.28, then the lot that suits it", inputs.pe3),
		recipe("PE4", reorderPoint, "the economic order quantity, then the safety stock that suits it", inputs.pe4),
		recipe("RC1", orderUpTo, "the review period with the least full cost, and its level", inputs.rc1),
		recipe("RC2", orderUpTo, "the same on the simplified cost equation", func(in inputs) (Solution, error) {
			return in.scan(simplified)
		}),
		recipe("RC3", orderUpTo, "the economic review period, and a safety factor of 1.28", inputs.rc3),
		recipe("RC4", orderUpTo, "the economic review period, and the safety stock that suits it", inputs.rc4),
		recipe("M1", minMax, "Wagner's levels, at the review period of RC1", func(in inputs) (Solution, error) {
			return in.wagner(in.rc1())
		}),
		recipe("M2", minMax, "Wagner's levels, at the review period of RC3", func(in inputs) (Solution, error) {
			return in.wagner(in.rc3())
		}),
		recipe("M3", minMax, "the period and level of RC1, with the reorder point a lot of PE1 below", inputs.m3),
	}
}

func (in inputs) varies(time float64) error {
	return require(need{in.sigma(time) > 0, "the demand that the stock must cover has no variance"})
}

func (in inputs) reorderPoint(form equation, k, lot float64) (Solution, error) {
	point := in.Lead*in.Demand + k*in.sigma(in.Lead)
	params := map[string]float64{"reorder_point": point, "order_quantity": lot}
	err := cmp.Or(in.varies(in.Lead), require(need{lot > 0, "there is no order cost, so the lot is 0"}))
	return Solution{params, new(in.reorderPointCost(form, point, lot))}, err
}

func (in inputs) pe1() (Solution, error) { return in.iterate(full) }

// iterate alternates between the safety factor and the lot.
func (in inputs) iterate(form equation) (Solution, error) {
	if err := in.varies(in.Lead); err != nil {
		return Solution{}, err
	}
	lot := cmp.Or(in.economicLot(in.Order), in.sigma(in.Lead)/100)
	for range mostIterations {
		k, err := in.safetyFactor(form, lot)
		if err != nil {
			return Solution{}, err
		}
		next := in.lot(k)
		if math.Abs(next-lot) <= converged*lot {
			return in.reorderPoint(form, k, next)
		}
		lot = next
	}
	return Solution{}, errors.New("the iteration does not converge")
}

func (in inputs) pe3() (Solution, error) {
	return in.reorderPoint(full, ruleOfThumb, in.lot(ruleOfThumb))
}

func (in inputs) pe4() (Solution, error) {
	lot := in.economicLot(in.Order)
	k, err := in.safetyFactor(full, lot)
	if lot > 0 && err != nil {
		return Solution{}, err
	}
	return in.reorderPoint(full, k, lot)
}

func (in inputs) orderUpTo(form equation, k, period float64) (Solution, error) {
	level := (in.Lead+period)*in.Demand + k*in.sigma(in.Lead+period)
	params := map[string]float64{"review_period": period, "order_up_to": level}
	err := cmp.Or(
		require(need{period > 0, "there is no order or review cost, so the review period is 0"}),
		in.varies(in.Lead+period),
	)
	return Solution{params, new(in.orderUpToCost(form, period, level))}, err
}

func (in inputs) suitedOrderUpTo(form equation, period float64) (Solution, error) {
	k, err := in.safetyFactor(form, in.Demand*period)
	if period > 0 && err != nil {
		return Solution{}, err
	}
	return in.orderUpTo(form, k, period)
}

func (in inputs) economicPeriod() float64 { return in.economicLot(in.OrderAndReview) / in.Demand }

func (in inputs) rc1() (Solution, error) { return in.scan(full) }
func (in inputs) rc3() (Solution, error) { return in.orderUpTo(full, ruleOfThumb, in.economicPeriod()) }
func (in inputs) rc4() (Solution, error) { return in.suitedOrderUpTo(full, in.economicPeriod()) }

// scan takes the lowest dip of the cost over the review period. The simplified cost also falls where
// its chance of running out nears 1, but there it counts a negative stock, so that is no solution.
func (in inputs) scan(form equation) (Solution, error) {
	if err := cmp.Or(in.varies(in.Lead+1), require(need{in.Shortage > 0, errNoShortageCost.Error()})); err != nil {
		return Solution{}, err
	}
	cost := func(period float64) float64 {
		solution, err := in.suitedOrderUpTo(form, period)
		if err != nil {
			return math.NaN()
		}
		return solution.Predicted.Total()
	}
	const stride = 1.02
	best := 0.0
	least := math.Inf(1)
	for period := shortestReview; period < longestReview; period *= stride {
		if here := cost(period); here < least && here <= cost(period/stride) && here <= cost(period*stride) {
			best, least = period, here
		}
	}
	if best == 0 {
		return Solution{}, errors.New(
			"its cost has no minimum at a review period where the chance of running out is below 1")
	}
	return in.suitedOrderUpTo(form, golden(cost, best/stride, best*stride, 40))
}

// wagner is the procedure of Wagner (1975) as the paper prints it, which ignores the review period and
// the variance of the lead time. It takes the review period of another recipe.
func (in inputs) wagner(periodic Solution, err error) (Solution, error) {
	lot := in.economicLot(in.Order)
	mean := (in.Lead + 1) * in.Demand
	sigma := in.DemandSD * math.Sqrt(in.Lead+1)
	if err := cmp.Or(err, require(
		need{in.Shortage > 0, errNoShortageCost.Error()},
		need{sigma > 0, "the demand has no variance"},
		need{lot > 0, "there is no order cost, so the lot is 0"},
	)); err != nil {
		return Solution{}, err
	}
	wanted := in.Holding * lot / (in.Shortage * sigma)
	u := golden(func(k float64) float64 { return math.Abs(math.Log(loss(k) / wanted)) }, -wanted-1, 20, 120)
	point := mean + u*sigma
	level := point + lot
	const smallLot = 1.5 // in periods of demand; Wagner's own threshold
	if lot <= smallLot*in.Demand {
		v := distuv.UnitNormal.Quantile(in.Shortage / (in.Shortage + in.Holding))
		point = mean + min(u, v)*sigma
		level = min(level, mean+v*sigma)
	}
	period := periodic.Params["review_period"]
	params := map[string]float64{"review_period": period, "reorder_point": point, "order_up_to": level}
	return Solution{Params: params}, nil
}

func (in inputs) m3() (Solution, error) {
	periodic, err := in.rc1()
	if err != nil {
		return Solution{}, fmt.Errorf("it needs RC1, but %w", err)
	}
	lots, err := in.pe1()
	if err != nil {
		return Solution{}, fmt.Errorf("it needs PE1, but %w", err)
	}
	periodic.Params["reorder_point"] = periodic.Params["order_up_to"] - lots.Params["order_quantity"]
	return Solution{Params: periodic.Params}, nil
}
