// Package cmaes is the covariance matrix adaptation evolution strategy, from gonum.
package cmaes

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/restart"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Optimizer describes cma-es.
func Optimizer() sdk.Optimizer {
	return sdk.Optimizer{
		Name:    "cma-es",
		Summary: "a normal cloud of points that learns the valley's shape, restarted with more replications",
		Options: []sdk.Parameter{
			{
				Name: "points", Meaning: "the most points of one run, for each parameter", Type: sdk.Whole,
				Min: new(5.0), Max: new(1e4), Default: "60",
			},
			{
				Name: "population", Meaning: "the points of a generation; by default 4 + 3 ln(parameters)",
				Type: sdk.Whole, Min: new(4.0), Max: new(1e3), Optional: true,
			},
		},
		Search: func(problem search.Problem, lab search.OptimizerLab, options sdk.Options) (search.Proposal, error) {
			return restart.Search(problem, lab, func(step float64, stream *random.Stream) optimize.Method {
				return &optimize.CmaEsChol{
					InitStepSize: 1, InitCholesky: sphere(len(problem.Axes), step),
					Population: options.Int("population"), Src: stream,
				}
			}, options.Int("points"))
		},
	}
}

// sphere returns the covariance of the first generation. gonum draws from it without the step size.
func sphere(dimensions int, sd float64) *mat.Cholesky {
	covariance := mat.NewSymDense(dimensions, nil)
	for i := range dimensions {
		covariance.SetSym(i, i, sd*sd)
	}
	var factor mat.Cholesky
	factor.Factorize(covariance)
	return &factor
}
