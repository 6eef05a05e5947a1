// Package heuristics owns the formulas' part in an experiment: it solves each recipe that suits the scenario, and
// simulates its setting beside what it predicts.
package heuristics

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Run solves every recipe, and simulates those that have a solution.
func Run(ctx context.Context, r *binding.Setup) (*result.Heuristics, error) {
	s := r.Scenario
	recipes, notes := recipesFor(&s.Model)
	found := &result.Heuristics{Notes: notes}
	r.Begin("simulating the heuristics", len(recipes)*s.Replications)
	var misfit error
	for _, recipe := range recipes {
		row := result.Heuristic{Name: recipe.Name, Description: recipe.Description}
		solution, err := recipe.Solve(&s.Model)
		if err != nil {
			row.Reason = err.Error()
		} else if row.Simulation, err = simulateRecipe(ctx, r, recipe, &solution); err != nil {
			_, isMisfit := errors.AsType[binding.Misfit](err)
			input, isInput := errors.AsType[*fault.Input](err)
			switch {
			case isMisfit:
				misfit = err
				row.Reason = "the scenario's expressions name a parameter that " + recipe.Policy + " lacks"
			case isInput && slices.Contains([]string{"policy", "initial_stock"}, strings.Split(input.Field, ".")[0]),
				isInput && strings.HasSuffix(input.Field, ".initial_stock"):
				row.Reason = "its setting cannot be simulated: " + input.Error()
			default:
				return nil, err
			}
		}
		if row.Simulation != nil && solution.Predicted != nil {
			row.Predicted = &result.Predicted{Cost: solution.Predicted.Total(), Prediction: *solution.Predicted}
		}
		found.Heuristics = append(found.Heuristics, row)
	}
	solved := result.Solved(found.Heuristics)
	if len(solved) == 0 && misfit != nil {
		return nil, misfit
	}
	found.Warnings = result.LabelledWarnings(solved)
	reviewsTooOften := func(simulation *result.Simulation) bool {
		return r.ReviewsTooOften(simulation.Policy.Params.Get(sdk.ReviewPeriodName))
	}
	if slices.ContainsFunc(solved, reviewsTooOften) {
		found.Notes = append(found.Notes, "There is at most one review a period, so an R below 1 is simulated as 1.")
	}
	return found, nil
}

// recipesFor returns the recipes that suit a model, whose solutions have the names of its parameters, and what a reader
// should know of them.
func recipesFor(model *inventory.Model) ([]analytic.Recipe, []string) {
	points := model.StockPoints()
	if len(model.Suppliers) > 0 {
		return analytic.RecipesFor(model), []string{
			"The formulas take backorders and no limits on an order for granted; the simulation knows the rules.",
		}
	}
	if len(points) > 1 {
		return analytic.RecipesFor(model), []string{
			"Each point orders in every period. Its level is its own, or its echelon's if it decides on that.",
			"The predictions leave out the cost of units and the scenario's own terms.",
		}
	}
	only := &points[0].Model
	prefix := scenario.PrefixOf(model.Buyers()[0])
	recipes := analytic.Recipes()
	for i, recipe := range recipes {
		recipes[i].Solve = func(*inventory.Model) (analytic.Solution, error) {
			if only.Expedite != nil {
				return analytic.Solution{}, errors.New("it assumes one supplier")
			}
			solution, err := recipe.Solve(only)
			params := sdk.Params{}
			for name, value := range solution.Params {
				if binding.IsOrderSize(name) {
					value = binding.NearestOrder(only.Rules, value)
				}
				params[prefix+name] = value
			}
			solution.Params = params
			return solution, err
		}
	}
	return recipes, formulaNotes(only)
}

// simulateRecipe takes a parameter that the formula does not set, such as max_lots, from the scenario. It drops the
// prediction if some points share the parameters of others, and so do not have the formula's.
func simulateRecipe(
	ctx context.Context, r *binding.Setup, recipe analytic.Recipe, solution *analytic.Solution,
) (*result.Simulation, error) {
	s := r.Scenario
	choice := scenario.Policy{Choice: scenario.Choice{Name: recipe.Policy, Field: "policy"}}
	if s.Composite() {
		choice = s.Everywhere(choice.Choice)
	} else if s.Policy != nil && s.Policy.Name == recipe.Policy {
		choice.Params = s.Policy.Params
	}
	choice.Label = recipe.Name
	policy, err := r.Bind(ctx, choice)
	if err != nil {
		return nil, err
	}
	params := sdk.Params{}
	maps.Copy(params, choice.Params)
	for _, buyer := range policy.Buyers {
		for name, bound := range r.BoundsOf(buyer) {
			if bound.Fixed() {
				params[buyer.Choice.Prefix+name] = *bound.Min
			}
		}
		if buyer.Shares() {
			solution.Predicted = nil
		}
	}
	maps.Copy(params, solution.Params)
	if params, err = policy.Resolve(params); err != nil {
		return nil, err
	}
	return estimate.Setting(ctx, policy, params, s.Replications)
}

func formulaNotes(model *inventory.Model) []string {
	costs := model.Costs
	source := "the scenario has no cost for running out"
	backorders := costs.Backorder > 0 && !model.Rules.LostSales
	switch {
	case backorders && costs.Shortage > 0:
		source = "they use costs.shortage plus costs.backorder, as if each unit short waited one period"
	case backorders:
		source = "they use costs.backorder, as if each unit short waited one period"
	case costs.Shortage > 0:
		source = "they use costs.shortage"
	}
	notes := []string{fmt.Sprintf("The formulas PE1 to M3 have one rate for each unit short, b = %.6g: %s.",
		analytic.ShortageRate(model), source)}
	if model.Rules != (inventory.Rules{}) {
		notes = append(notes, "Those formulas do not know the scenario's rules; the simulation does.")
	}
	if binding.LeastOrder(model.Rules) > 0 {
		notes = append(notes,
			"Each Q is the nearest to the formula's that can be ordered; the prediction is for the formula's.")
	}
	if len(model.Terms) > 0 || costs.Unit > 0 {
		notes = append(notes, "The predictions leave out the cost of units and the scenario's own terms.")
	}
	return notes
}
