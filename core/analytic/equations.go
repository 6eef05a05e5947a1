package analytic

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// inputs are an item in the terms of the paper's equations, whose numbers the comments give.
type inputs struct {
	Demand, DemandSD float64 // D and σ_D, of one period
	Lead, LeadSD     float64 // L and σ_L
	Order            float64 // A
	OrderAndReview   float64 // M
	Holding          float64 // h
	Shortage         float64 // b, once for each unit short
}

// ShortageRate returns the paper's one rate for running out, b: the shortage cost plus a period's backorder cost.
func ShortageRate(m *inventory.Model) float64 {
	if m.Rules.LostSales {
		return m.Costs.Shortage
	}
	return m.Costs.Shortage + m.Costs.Backorder
}

// inputsOf returns a model's inputs. The lead time is not rounded and has no order delay.
func inputsOf(m *inventory.Model) inputs {
	item := m.Item()
	costs := m.Costs
	in := inputs{
		Demand: item.DemandMean, DemandSD: item.DemandSD,
		Order: costs.Order, OrderAndReview: costs.Order + costs.Review, Holding: costs.Holding,
		Shortage: ShortageRate(m),
	}
	in.Lead, in.LeadSD = m.LeadTime.Moments()
	return in
}

// sigma is the sd of the demand in a time T whose sd is σ_L: √(Tσ_D² + D²σ_L²).
func (in inputs) sigma(time float64) float64 {
	return math.Hypot(math.Sqrt(time)*in.DemandSD, in.Demand*in.LeadSD)
}

// An equation is one of the two forms of the cost.
type equation bool

// The forms. The simplified one does not count the backlog into the stock on hand.
const (
	full       equation = true  // (11) and (17)
	simplified equation = false // (13) and (18)
)

// cost is that of a cycle of lots of Q: AD/Q + h(Q/2 + kσ + σG) + bDσG/Q. With Q = DR it is also (17).
func (in inputs) cost(form equation, fixed, lot, k, sigma float64) Prediction {
	short := sigma * loss(k)
	cycles := in.Demand / lot
	stock := lot/2 + k*sigma
	if form == full {
		stock += short
	}
	return Prediction{fixed * cycles, in.Holding * stock, in.Shortage * short * cycles}
}

// reorderPointCost is equation (11) or (13).
func (in inputs) reorderPointCost(form equation, point, lot float64) Prediction {
	sigma := in.sigma(in.Lead)
	return in.cost(form, in.Order, lot, (point-in.Lead*in.Demand)/sigma, sigma)
}

// orderUpToCost is equation (17) or (18).
func (in inputs) orderUpToCost(form equation, period, level float64) Prediction {
	sigma := in.sigma(in.Lead + period)
	return in.cost(form, in.OrderAndReview, in.Demand*period, (level-(in.Lead+period)*in.Demand)/sigma, sigma)
}

// safetyFactor returns the k whose chance of running out is hQ/(hQ + bD) in the full form, (21), and
// hQ/(bD) in the simplified, (22). With Q = DR these are (23) and (24).
func (in inputs) safetyFactor(form equation, lot float64) (float64, error) {
	if in.Shortage == 0 {
		return 0, errNoShortageCost
	}
	chance := in.Holding * lot / (in.Shortage * in.Demand)
	if form == full {
		chance /= 1 + chance
	}
	if !(chance > 0 && chance < 1) {
		return 0, fmt.Errorf("its chance of running out comes to %.3g, which is no probability: "+
			"running out is too cheap beside holding", chance)
	}
	return -distuv.UnitNormal.Quantile(chance), nil
}

var errNoShortageCost = errors.New("there is no shortage or backorder cost")

// economicLot is √(2·fixed·D/h).
func (in inputs) economicLot(fixed float64) float64 {
	return math.Sqrt(2 * fixed * in.Demand / in.Holding)
}

// lot is (20): √(2D(A + bσG)/h).
func (in inputs) lot(k float64) float64 {
	return in.economicLot(in.Order + in.Shortage*in.sigma(in.Lead)*loss(k))
}
