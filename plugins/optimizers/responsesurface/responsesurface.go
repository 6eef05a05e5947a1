// Package responsesurface is the default optimizer. It works in four phases:
//
//  1. Explore: rate points spread over the box, and keep the best of each separate basin.
//  2. Compare: descend in all basins side by side, dropping those that fall behind, and try the
//     neighbouring values of parameters that have only a few, such as a review period.
//  3. Refine: descend further in those that are left.
//  4. Polish: where the noise allows, step from neighbour to neighbour on the lattice.
//
// A descent fits a quadratic to the differences between points within shared random numbers, and
// moves a trust region to its minimum. Every round uses new replications and the fit pools the
// rounds, so the result rests on many more replications than any one point is given.
//
// With more than five parameters it descends in one basin only, with a parabola along each axis.
package responsesurface

import (
	"errors"
	"slices"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Optimizer describes response-surface.
func Optimizer() sdk.Optimizer {
	return sdk.Optimizer{
		Name:    "response-surface",
		Summary: "a survey of the box, then quadratic fits in each promising basin; it uses replications best",
		Options: []sdk.Parameter{
			{
				Name: "tolerance", Meaning: "stop where the objective varies by less than this", Type: sdk.Amount,
				Min: new(0.0), Default: "0.01%",
			},
			{
				Name: "basins", Meaning: "the most basins to descend in; fewer if the budget is small", Type: sdk.Whole,
				Min: new(1.0), Max: new(100.0), Default: "8",
			},
		},
		Search: run,
	}
}

// The shares of the budget that are spent, at most, by the end of each phase.
const (
	explored = 0.1
	compared = 0.35
	refined  = 0.7 // only if there is something to polish
)

// How many regions a budget can carry: one for each so many replications, in each phase.
const (
	budgetPerBasin   = 400
	budgetPerRefined = 2000
	budgetPerFinal   = 4000
	mostRefined      = 3
)

const (
	// looseTolerance multiplies the tolerance while basins are only being compared.
	looseTolerance = 20
	// coarseSteps is the most steps across the box of an axis that is searched value by value.
	coarseSteps = 12
)

type searcher struct {
	problem search.Problem
	lab     search.OptimizerLab
	stream  *random.Stream
	budget  int
	fresh   int // the first replication that no round has used

	regions []*region      // the best first
	visited []search.Point // where descents have begun
}

func run(problem search.Problem, lab search.OptimizerLab, options sdk.Options) (search.Proposal, error) {
	s := &searcher{
		problem: problem, lab: lab, stream: random.NewStream(problem.Seed, "response-surface", 0),
		budget: lab.Remaining(),
	}
	tolerance := func(level float64) float64 { return options.Amount("tolerance", level) }

	if hasManyAxes(problem.Axes) {
		finalists, err := s.descendSeparably(tolerance)
		if errors.Is(err, search.ErrBudget) {
			err = nil
		}
		if finalists == nil {
			return search.Proposal{Remark: "The budget was too small for a single step; raise search.budget."}, err
		}
		return search.Proposal{Finalists: finalists}, err
	}

	err := s.explore(min(options.Int("basins"), max(2, s.budget/budgetPerBasin)))
	for err == nil {
		err = s.descend(compared, func(level float64) float64 { return looseTolerance * tolerance(level) })
		if err != nil || !s.openNeighbours() {
			break
		}
	}
	contenders := slices.Clone(s.regions)
	if err == nil {
		s.keep(min(mostRefined, s.budget/budgetPerRefined))
		err = s.descend(refined, tolerance)
	}
	if err == nil && !s.regions[0].settled(tolerance) {
		s.keep(s.budget / budgetPerFinal)
		err = s.descend(1, tolerance)
	}
	var finalists []search.Point
	if err == nil && s.regions[0].settled(tolerance) {
		finalists, err = s.polish()
	}
	if err != nil && !errors.Is(err, search.ErrBudget) {
		return search.Proposal{}, err
	}
	for _, r := range slices.Concat(s.regions, contenders) {
		if r.precise && !r.settled(tolerance) { // the centre is then a long step that no round has tried
			finalists = append(finalists, r.best.Point)
		}
		finalists = append(finalists, r.centre)
	}
	if len(s.regions) > 0 {
		finalists = append(finalists, s.regions[0].previous...)
	}
	finalists = rank.Distinct(finalists)
	return search.Proposal{Finalists: finalists[:min(len(finalists), rank.Finalists+2)]}, nil
}

// keep drops all but the best few regions. If more than one may stay, the region of the first guess stays as well,
// because a loose descent says little of a basin that a constraint cuts across.
func (s *searcher) keep(most int) {
	place := 0
	s.regions = slices.DeleteFunc(s.regions, func(r *region) bool {
		place++
		return place > max(1, most) && (most < 2 || !r.fromFirstStart)
	})
}

// left returns the replications that may still be spent before a share of the budget is gone.
func (s *searcher) left(share float64) int {
	return s.lab.Remaining() - int(float64(s.budget)*(1-share))
}

// reserve reserves new replications, and returns the number of the first.
func (s *searcher) reserve(count int) int {
	s.fresh += count
	return s.fresh - count
}

// coarse reports whether an axis has so few values that a quadratic cannot span them. A region holds
// such an axis still.
func coarse(axis search.Axis) bool {
	return axis.Max-axis.Min <= coarseSteps*axis.Step
}
