package plan

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment"
)

// This file makes the simulated future on which an item's policy is tuned and its figures are stated. The demand is
// drawn from the forecast with its error, so it allows for what a short history leaves unknown.

const (
	// futureReplications share the length of one run of `simulate`.
	futureReplications = 20
	// coversInRegime makes a regime last so long that few of the stretches that an order covers lie in two.
	coversInRegime = 8
)

// model returns the item's model in steps, without its demand.
func (w *itemPlan) model() inventory.Model {
	model := w.steps.model(w.item.Model)
	model.Rules.ShelfLife = wholeLife(w.item.ShelfLife * float64(w.steps))
	model.Terms = w.defaults.Model.Terms
	model.Seed = w.seed
	model.FillRateTarget = w.target(w.item)
	return model
}

// cover returns the steps of a lead time and a review period.
func (w *itemPlan) cover() float64 { return w.series(w.item).Cover * float64(w.steps) }

// comingPeriods returns a future in which every period is like the mean of those that today's order covers.
func (w *itemPlan) comingPeriods(today *inventory.Forecast) *experiment.Runner {
	steady := *today
	steady.Demand = []float64{today.Mean(w.cover()) / w.cover()}
	return w.runner(w.drawnFrom(steady), futureReplications)
}

// comingYear returns a future that goes through the seasons of the coming year, again and again.
func (w *itemPlan) comingYear(today *inventory.Forecast, year []float64) *experiment.Runner {
	seasonal := *today
	seasonal.Demand = w.steps.demand(year)
	model := w.drawnFrom(seasonal)
	years := math.Ceil(float64(model.Periods) / float64(len(seasonal.Demand)))
	model.Periods = int(years) * len(seasonal.Demand)
	return w.runner(model, futureReplications)
}

func (w *itemPlan) drawnFrom(forecast inventory.Forecast) inventory.Model {
	model := w.model()
	model.Demand = inventory.Demand{Forecast: &forecast, Block: int(math.Ceil(coversInRegime * w.cover()))}
	periods, warmup := scenario.DefaultLength(&model)
	model.Periods = periods / futureReplications
	model.Warmup = warmup / 2
	return model
}

func (w *itemPlan) runner(model inventory.Model, replications int) *experiment.Runner {
	s := w.defaults.For(model, replications)
	s.Constraints = w.constraints(w.item)
	return &experiment.Runner{Host: w.host, Scenario: s, SettingsOnly: true}
}

// withoutGoals returns a runner that only measures. An objective or a constraint may name a parameter of the planned
// policy, which the policies that it is compared with lack.
func withoutGoals(runner *experiment.Runner) *experiment.Runner {
	plain := *runner
	plain.Scenario = new(*runner.Scenario)
	plain.Scenario.Objective = ""
	plain.Scenario.Constraints = nil
	return &plain
}
