// Package neldermead is the simplex search of Nelder and Mead (1965), from gonum.
package neldermead

import (
	"gonum.org/v1/gonum/optimize"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/restart"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Optimizer describes nelder-mead.
func Optimizer() sdk.Optimizer {
	return sdk.Optimizer{
		Name:    "nelder-mead",
		Summary: "a simplex that rolls downhill, restarted with more replications and a smaller size",
		Options: []sdk.Parameter{
			{
				Name: "points", Meaning: "the most points of one run, for each parameter", Type: sdk.Whole,
				Min: new(5.0), Max: new(1e4), Default: "25",
			},
		},
		Search: func(problem search.Problem, lab search.OptimizerLab, options sdk.Options) (search.Proposal, error) {
			return restart.Search(problem, lab, func(step float64, _ *random.Stream) optimize.Method {
				// gonum's own coefficients collapse the simplex in one dimension.
				return &optimize.NelderMead{
					SimplexSize: step, Reflection: 1, Expansion: 2, Contraction: 0.5, Shrink: 0.5,
				}
			}, options.Int("points"))
		},
	}
}
