package options

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// This file makes the simulated future on which an item's policy is tuned and its figures are stated. The demand is
// drawn from the forecast with its error, so it allows for what a short history leaves unknown.

const (
	// futureReplications share the length of one run of `simulate`.
	futureReplications = 20
	// coversInRegime makes a regime last so long that few of the stretches that an order covers lie in two.
	coversInRegime = 8
)

// modelOf returns an item's model in some steps, without its demand.
func (s *Study) modelOf(item *catalogue.Item, steps Steps) inventory.Model {
	model := steps.model(item.Model.In(s.defaults.Model))
	model.Rules.ShelfLife = catalogue.WholeLife(item.ShelfLife * float64(steps))
	model.Seed = s.seed
	model.FillRateTarget = s.Target(item)
	return model
}

// GivenModel returns the item's model with its own costs, in some steps, and without its demand.
func (s *Study) GivenModel(steps Steps) inventory.Model { return s.modelOf(s.Given, steps) }

// cover returns the steps of a lead time and a review period.
func (s *Study) cover() float64 { return s.Item.Cover() * float64(s.Steps) }

// comingPeriods returns a future in which every period is like the mean of those that today's order covers.
func (s *Study) comingPeriods(today *inventory.Forecast) *experiment.Runner {
	steady := *today
	steps := s.cover()
	if closed := s.Pool.Calendar.ClosedDays; closed != nil { // whole weeks, since those periods may all be closed
		week := float64(len(closed) * int(s.Steps))
		steps = week * math.Ceil(steps/week)
	}
	steady.Demand = []float64{today.Mean(steps) / steps}
	return s.Runner(s.drawnFrom(steady), futureReplications)
}

// comingYear returns a future that goes through the seasons of the coming year, again and again.
func (s *Study) comingYear(today *inventory.Forecast, year []float64) *experiment.Runner {
	seasonal := *today
	seasonal.Demand = s.Steps.Demand(year)
	model := s.drawnFrom(seasonal)
	years := math.Ceil(float64(model.Periods) / float64(len(seasonal.Demand)))
	model.Periods = int(years) * len(seasonal.Demand)
	return s.Runner(model, futureReplications)
}

func (s *Study) drawnFrom(forecast inventory.Forecast) inventory.Model {
	model := s.modelOf(s.Item, s.Steps)
	model.Demand = inventory.Demand{Forecast: &forecast, Block: int(math.Ceil(coversInRegime * s.cover()))}
	periods, warmup := scenario.DefaultLength(&model)
	model.Periods = periods / futureReplications
	model.Warmup = warmup / 2
	return model
}

// Runner returns the item's scenario with a model.
func (s *Study) Runner(model inventory.Model, replications int) *experiment.Runner {
	future := s.defaults.For(model, replications)
	future.FillRate, future.Constraints = s.constraints(s.Item)
	return &experiment.Runner{Host: s.host, Scenario: future, SettingsOnly: true}
}

// measuring returns a runner that measures a decision on its future, at the item's own costs.
func (s *Study) measuring(d *Decision) *experiment.Runner {
	runner := WithoutGoals(d.Future)
	runner.Known = &d.Future.Scenario.Model
	runner.Scenario.Model.Costs = s.GivenModel(s.Steps).Costs
	return runner
}

// WithoutGoals returns a runner that only measures. An objective or a constraint may name a parameter of the planned
// policy, which the policies that it is compared with lack.
func WithoutGoals(runner *experiment.Runner) *experiment.Runner {
	plain := *runner
	plain.Scenario = new(*runner.Scenario)
	plain.Scenario.Objective = ""
	plain.Scenario.Constraints = nil
	plain.Scenario.FillRate = 0
	return &plain
}
