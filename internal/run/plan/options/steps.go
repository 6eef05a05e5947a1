package options

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Steps is the number of the engine's periods that make one period of the history. The engine reviews once in each
// at most, so an item that is reviewed more often than its history counts is simulated in shorter steps. So is one
// whose shelf life is far from a whole number of periods.
type Steps int

// mostSteps allows a daily review on a monthly history.
const mostSteps = 31

// StepsIn returns the fewest steps of which a review period takes one at least.
func StepsIn(review float64) Steps {
	return Steps(min(math.Ceil(1/min(review, 1)-result.RoundingError), mostSteps))
}

// stepsFor returns the steps for a review period and a shelf life. The user's own formulas are written for whole
// periods, so with them a period stays one step.
func (t *Tuner) stepsFor(review, shelfLife float64) Steps {
	if t.hasOwnGoals() {
		return 1
	}
	least := StepsIn(review)
	count := least
	for !fitsLife(shelfLife*float64(count)) && count+least <= mostSteps {
		count += least
	}
	return count
}

// model returns an item's model in steps, without its demand.
func (s Steps) model(model inventory.Model) inventory.Model {
	count := float64(s)
	lead := &model.LeadTime
	for _, length := range []*float64{&lead.Value, &lead.Mean, &lead.SD, &lead.Min, &lead.Mode, &lead.Max} {
		*length *= count
	}
	lead.Values = slices.Clone(lead.Values)
	floats.Scale(count, lead.Values)
	model.ExactLeadTimes = !lead.Whole()
	model.Rules.OrderDelay *= count
	model.Costs.Holding /= count
	model.Costs.Backorder /= count
	return model
}

// Demand shares out each period's demand evenly.
func (s Steps) Demand(periods []float64) (demand []float64) {
	for _, quantity := range periods {
		demand = append(demand, slices.Repeat([]float64{quantity / float64(s)}, int(s))...)
	}
	return demand
}

// Forecasts returns those for the start of each step, from those for the start of each period.
func (s Steps) Forecasts(periods []inventory.Forecast) (forecasts []inventory.Forecast) {
	for _, forecast := range periods {
		demand := s.Demand(forecast.Demand)
		for step := range int(s) {
			forecast.Demand = demand[step:]
			forecasts = append(forecasts, forecast)
		}
	}
	return forecasts
}

// Outcome returns a period's figures from a step's.
func (s Steps) Outcome(means experiment.Means) (outcome result.Outcome) {
	count := float64(s)
	outcome.Add(result.Outcome{
		Cost: count * means.Cost, Demand: count * means.Demand, Unmet: count * means.Unmet, OnHand: means.OnHand,
		Wasted: count * means.Wasted,
	})
	return outcome
}

// inSteps returns a policy whose review period counts steps.
func (s Steps) inSteps(policy scenario.Policy) scenario.Policy {
	if review, ok := policy.Params[sdk.ReviewPeriodName]; ok {
		policy.Params = maps.Clone(policy.Params)
		policy.Params[sdk.ReviewPeriodName] = max(1, review*float64(s))
	}
	return policy
}

// inPeriods returns a policy whose review period counts the history's periods.
func (s Steps) inPeriods(policy result.Policy) result.Policy {
	policy.Params = slices.Clone(policy.Params)
	for i, param := range policy.Params {
		if param.Name == sdk.ReviewPeriodName {
			policy.Params[i].Value = result.Round(param.Value / float64(s))
		}
	}
	return policy
}
