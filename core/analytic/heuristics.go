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

// Heuristics returns the paper's recipes, under its names.
func Heuristics() []Recipe {
	recipe := func(name, policy, description string, solve func(Inputs) (Solution, error)) Recipe {
		return Recipe{name, description, policy, func(m *inventory.Model) (Solution, error) {
			in := InputsOf(m)
			if err := require(need{in.Demand > 0, "there is no demand"}, need{in.Holding > 0, "there is no holding cost"}); err != nil {
				return Solution{}, err
			}
			return solve(in)
		}}
	}
	return []Recipe{
		recipe("PE1", reorderPoint, "lot and safety stock iterated together on the full cost equation", Inputs.pe1),
		recipe("PE2", reorderPoint, "the same on the simplified cost equation", func(in Inputs) (Solution, error) { return in.iterate(Simplified) }),
		recipe("PE3", reorderPoint, "a safety factor of 1.28, then the lot that suits it", Inputs.pe3),
		recipe("PE4", reorderPoint, "the economic order quantity, then the safety stock that suits it", Inputs.pe4),
		recipe("RC1", orderUpTo, "the review period with the least full cost, and its level", Inputs.rc1),
		recipe("RC2", orderUpTo, "the same on the simplified cost equation", func(in Inputs) (Solution, error) { return in.scan(Simplified) }),
		recipe("RC3", orderUpTo, "the economic review period, and a safety factor of 1.28", Inputs.rc3),
		recipe("RC4", orderUpTo, "the economic review period, and the safety stock that suits it", Inputs.rc4),
		recipe("M1", minMax, "Wagner's levels, at the review period of RC1", func(in Inputs) (Solution, error) { return in.wagner(in.rc1()) }),
		recipe("M2", minMax, "Wagner's levels, at the review period of RC3", func(in Inputs) (Solution, error) { return in.wagner(in.rc3()) }),
		recipe("M3", minMax, "the period and level of RC1, with the reorder point a lot of PE1 below", Inputs.m3),
	}
}

func (in Inputs) varies(time float64) error {
	return require(need{in.sigma(time) > 0, "the demand that the stock must cover has no variance"})
}

func (in Inputs) reorderPoint(form Equation, k, lot float64) (Solution, error) {
	point := in.Lead*in.Demand + k*in.sigma(in.Lead)
	return Solution{map[string]float64{"reorder_point": point, "order_quantity": lot}, new(in.ReorderPointCost(form, point, lot))},
		cmp.Or(in.varies(in.Lead), require(need{lot > 0, "there is no order cost, so the lot is 0"}))
}

func (in Inputs) pe1() (Solution, error) { return in.iterate(Full) }

// iterate alternates between the safety factor and the lot.
func (in Inputs) iterate(form Equation) (Solution, error) {
	if err := in.varies(in.Lead); err != nil {
		return Solution{}, err
	}
	lot := cmp.Or(in.economicLot(in.Order), in.sigma(in.Lead)/100)
	for range 10_000 {
		k, err := in.safetyFactor(form, lot)
		if err != nil {
			return Solution{}, err
		}
		next := in.lot(k)
		if math.Abs(next-lot) <= 1e-10*lot {
			return in.reorderPoint(form, k, next)
		}
		lot = next
	}
	return Solution{}, errors.New("the iteration does not converge")
}

func (in Inputs) pe3() (Solution, error) {
	return in.reorderPoint(Full, ruleOfThumb, in.lot(ruleOfThumb))
}

func (in Inputs) pe4() (Solution, error) {
	lot := in.economicLot(in.Order)
	k, err := in.safetyFactor(Full, lot)
	if lot > 0 && err != nil {
		return Solution{}, err
	}
	return in.reorderPoint(Full, k, lot)
}

func (in Inputs) orderUpTo(form Equation, k, period float64) (Solution, error) {
	level := (in.Lead+period)*in.Demand + k*in.sigma(in.Lead+period)
	return Solution{map[string]float64{"review_period": period, "order_up_to": level}, new(in.OrderUpToCost(form, period, level))},
		cmp.Or(require(need{period > 0, "there is no order or review cost, so the review period is 0"}), in.varies(in.Lead+period))
}

func (in Inputs) suitedOrderUpTo(form Equation, period float64) (Solution, error) {
	k, err := in.safetyFactor(form, in.Demand*period)
	if period > 0 && err != nil {
		return Solution{}, err
	}
	return in.orderUpTo(form, k, period)
}

func (in Inputs) economicPeriod() float64 { return in.economicLot(in.OrderAndReview) / in.Demand }

func (in Inputs) rc1() (Solution, error) { return in.scan(Full) }
func (in Inputs) rc3() (Solution, error) { return in.orderUpTo(Full, ruleOfThumb, in.economicPeriod()) }
func (in Inputs) rc4() (Solution, error) { return in.suitedOrderUpTo(Full, in.economicPeriod()) }

// scan takes the lowest dip of the cost over the review period. The simplified cost also falls where
// its chance of running out nears 1, but there it counts a negative stock, so that is no solution.
func (in Inputs) scan(form Equation) (Solution, error) {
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
	best, least := 0.0, math.Inf(1)
	for period := 1e-4; period < 1e6; period *= stride {
		if here := cost(period); here < least && here <= cost(period/stride) && here <= cost(period*stride) {
			best, least = period, here
		}
	}
	if best == 0 {
		return Solution{}, errors.New("its cost has no minimum at a review period where the chance of running out is below 1")
	}
	return in.suitedOrderUpTo(form, golden(cost, best/stride, best*stride, 40))
}

// wagner is the procedure of Wagner (1975) as the paper prints it, which ignores the review period and
// the variance of the lead time. It takes the review period of another recipe.
func (in Inputs) wagner(periodic Solution, err error) (Solution, error) {
	lot, mean, sigma := in.economicLot(in.Order), (in.Lead+1)*in.Demand, in.DemandSD*math.Sqrt(in.Lead+1)
	if err := cmp.Or(err, require(
		need{in.Shortage > 0, errNoShortageCost.Error()},
		need{sigma > 0, "the demand has no variance"},
		need{lot > 0, "there is no order cost, so the lot is 0"},
	)); err != nil {
		return Solution{}, err
	}
	wanted := in.Holding * lot / (in.Shortage * sigma)
	u := golden(func(k float64) float64 { return math.Abs(math.Log(loss(k) / wanted)) }, -wanted-1, 20, 120)
	point, level := mean+u*sigma, mean+u*sigma+lot
	if lot <= 1.5*in.Demand {
		v := distuv.UnitNormal.Quantile(in.Shortage / (in.Shortage + in.Holding))
		point, level = mean+min(u, v)*sigma, min(level, mean+v*sigma)
	}
	return Solution{Params: map[string]float64{"review_period": periodic.Params["review_period"], "reorder_point": point, "order_up_to": level}}, nil
}

func (in Inputs) m3() (Solution, error) {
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
