// Package search finds the best settings of a noisy simulation. It knows nothing of inventory.
//
// An Optimizer proposes finalists and a Selector picks one of them. Both only ask for replications
// and are told the observations. Run is the driver: it owns the budget, the cache and the numbering
// of replications. Lower objectives are better.
package search

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/stats"
)

// ErrBudget answers a batch that costs more than is left. None of the batch has been run.
var ErrBudget = errors.New("the budget of replications is spent")

// ErrMisuse marks a request or a result that makes no sense, which is a bug in its method.
var ErrMisuse = errors.New("an invalid request")

// An Axis is one parameter as an optimizer sees it.
type Axis struct {
	Name     string
	Min, Max float64 // the box
	// Floor and Ceiling are the hard limits. They lie beyond the box where the box is only a guess,
	// and an optimizer may then leave it.
	Floor, Ceiling float64
	Step           float64 // values are Min plus whole steps; 0 allows any real number
	UserStep       bool    // the user chose Step, and a grid visits every value
}

// Snap returns the allowed value that is nearest to x.
func (a Axis) Snap(x float64) float64 {
	x = min(max(x, a.Floor), a.Ceiling)
	if a.Step > 0 {
		steps := math.Round((x - a.Min) / a.Step)
		steps = min(max(steps, math.Ceil((a.Floor-a.Min)/a.Step-1e-9)), math.Floor((a.Ceiling-a.Min)/a.Step+1e-9))
		x = tidy(a.Min+steps*a.Step, a.Step)
	}
	return x
}

// Grain returns the least move worth making: the step, or a small part of the box.
func (a Axis) Grain() float64 {
	if a.Step > 0 {
		return a.Step
	}
	return (a.Max - a.Min) / 2000
}

// tidy clears the binary residue of a sum of decimals of the given size, so that 3 × 0.1 is 0.3.
func tidy(x, size float64) float64 {
	if x == math.Floor(x) {
		return x + 0 // not −0
	}
	decimals := max(0, 9-int(math.Floor(math.Log10(size))))
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return x + 0
}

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

// Merit ranks samples, lowest first: those that meet the constraints by their mean objective,
// then the others by how far they miss.
func (s Sample) Merit() float64 { return s.merit(0) }

// Feasible reports whether the sample's means meet the constraints.
func (s Sample) Feasible() bool { return s.Merit() < infeasible }

// merit holds each constraint to a margin of that many standard errors.
func (s Sample) merit(margin float64) float64 {
	missed := 0.0
	for _, slack := range s.Slack {
		summary := stats.Summarize(slack)
		missed += max(0, margin*summary.StdErr()-summary.Mean)
	}
	if missed > 1e-12 {
		return infeasible * (1 + missed)
	}
	return stat.Mean(s.Objective, nil)
}

// A Lab runs batches of requests while the budget lasts.
type Lab[Question, Answer any] interface {
	// Ask returns one answer for each question, or ErrBudget.
	Ask(batch ...Question) ([]Answer, error)
	// Remaining returns the number of replications left.
	Remaining() int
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

// A Contest is what a selector is given.
type Contest struct {
	// Earlier sums up what the search saw of each candidate, its favourite first. There are at least two.
	Earlier []stats.Summary
}

// Check returns ErrMisuse unless the selection names a candidate and its figures are possible.
func (c Contest) Check(s Selection) error {
	if s.Winner < 0 || s.Winner >= len(c.Earlier) || !(s.Probability >= 0 && s.Probability <= 1 && s.Indifference >= 0 && s.Indifference < infeasible) {
		return fmt.Errorf("%w: the selection %+v, among %d candidates", ErrMisuse, s, len(c.Earlier))
	}
	return nil
}

// A Draw asks for the replications First to First+Count−1 of a candidate. None has served the search.
type Draw struct {
	Candidate    int
	First, Count int
	Independent  bool // gives the candidate random numbers of its own, instead of shared ones
}

// SelectorLab is the lab of a selector. It answers a draw with the objective in each replication.
type SelectorLab = Lab[Draw, []float64]

// A Selection is a selector's choice. With the stated Probability, the winner's expected objective is
// within Indifference of the least among the candidates.
type Selection struct {
	Winner       int
	Probability  float64 // 0 if the method promises nothing
	Indifference float64
	Exhausted    bool   // the budget ran out first, so the promise does not hold
	Remark       string // a sentence for the user on what the choice rests on
}

// A Selector picks the candidate with the least expected objective.
type Selector func(contest Contest, lab SelectorLab) (Selection, error)
