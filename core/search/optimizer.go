package search

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/stats"
)

// A Point holds one value for each axis.
type Point []float64

// A Problem is what an optimizer is given.
type Problem struct {
	Axes         []Axis  // at least one
	Starts       []Point // at least one good guess
	Replications int     // the run's own number, for methods that spend the same on every point
	Seed         int64   // for the optimizer's own random choices
}

// Check returns ErrMisuse unless each point has a number for every axis.
func (p Problem) Check(points ...Point) error {
	for _, point := range points {
		if len(point) != len(p.Axes) || slices.ContainsFunc(point, math.IsNaN) {
			return fmt.Errorf("%w: the point %v, where a point has %d numbers", ErrMisuse, point, len(p.Axes))
		}
	}
	return nil
}

// At returns the allowed point at the given shares of the box, from 0 at Min to 1 at Max.
// Shares outside that range stop at the edge.
func (p Problem) At(shares []float64) Point {
	point := make(Point, len(p.Axes))
	for i, axis := range p.Axes {
		point[i] = axis.Snap(axis.Min + min(max(shares[i], 0), 1)*(axis.Max-axis.Min))
	}
	return point
}

// Shares is the inverse of At.
func (p Problem) Shares(point Point) []float64 {
	shares := make([]float64, len(p.Axes))
	for i, axis := range p.Axes {
		shares[i] = (point[i] - axis.Min) / (axis.Max - axis.Min)
	}
	return shares
}

// A Request asks for the replications First to First+Count−1 at a point. Points share random numbers
// in replications of the same number, and what has been run once is free from then on.
type Request struct {
	Point        Point
	First, Count int
}

// A Sample answers a request, with one value for each replication.
type Sample struct {
	Objective []float64
	Slack     [][]float64 // for each constraint; it holds if its expected slack is 0 or more
}

// infeasible is the merit from which on a constraint is missed.
const infeasible = 1e200

// negligibleMiss is the largest miss of the constraints that is taken for a rounding error.
const negligibleMiss = 1e-12

// Merit ranks samples, lowest first: those that meet the constraints by their mean objective,
// then the others by how far they miss.
func (s Sample) Merit() float64 {
	missed := 0.0
	for _, slack := range s.Slack {
		missed += max(0, -stats.Summarize(slack).Mean)
	}
	return meritOf(stat.Mean(s.Objective, nil), missed)
}

// Feasible reports whether the sample's means meet the constraints.
func (s Sample) Feasible() bool { return s.Merit() < infeasible }

// meritOf returns the merit of an objective, given the sum of what the constraints are missed by.
func meritOf(objective, missed float64) float64 {
	if missed > negligibleMiss {
		return infeasible * (1 + missed)
	}
	return objective
}

// OptimizerLab is the lab of an optimizer.
type OptimizerLab = Lab[Request, Sample]

// A Proposal is what an optimizer ends with.
type Proposal struct {
	Finalists []Point            // the best first; a selector compares the first few
	Figures   map[string]float64 // whatever else the method measures, such as its convergence
	Remark    string             // a sentence for the user, if something fell short
}

// An Optimizer looks for the point with the least expected objective. If it returns ErrBudget or no
// finalist, the driver takes the best point that it has seen.
type Optimizer func(problem Problem, lab OptimizerLab) (Proposal, error)
