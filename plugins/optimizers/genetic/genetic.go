// Package genetic evolves a population of points: parents are crossed and mutated, and the best of
// parents and children live on. All are rated on the same replications, whose number grows as the
// generations pass, so that early ones are cheap and late ones are sharp.
package genetic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Optimizer describes genetic.
func Optimizer() sdk.Optimizer {
	return sdk.Optimizer{
		Name:    "genetic",
		Summary: "a population that is crossed and mutated, with replications that grow by generation",
		Options: options(),
		Search:  run,
	}
}

const (
	// A mutation's size ranges from the full one down to this part of it, on a log scale, which serves both
	// the early search and the last digits.
	mutationRange = 50
	// leastMutation is the smallest sd of a mutation, in grains. It reaches another value two times in five.
	leastMutation = 0.6
)

type evolution struct {
	protocol
	problem search.Problem
	stream  *random.Stream
}

func run(problem search.Problem, lab search.OptimizerLab, options sdk.Options) (search.Proposal, error) {
	e := evolution{newProtocol(options, lab.Remaining()), problem, random.NewStream(problem.Seed, "genetic", 0)}
	population, err := rank.Sort(lab, e.founders(), 0, e.replications(0))
	if err != nil {
		return search.Proposal{}, err
	}
	var remark string
	generation := 0
	for ; generation < e.generations; generation++ {
		count := e.replications(generation)
		if count == e.maxReplications && e.convergence > 0 && convergence(population) >= e.convergence {
			break
		}
		points := rank.Points(population, e.population)
		for range e.children {
			points = append(points, e.child(population))
		}
		next, err := rank.Sort(lab, points, 0, count)
		if errors.Is(err, search.ErrBudget) {
			if e.prescribed {
				remark = fmt.Sprintf("The budget ended after %d of %d generations.", generation, e.generations)
			}
			break
		}
		if err != nil {
			return search.Proposal{}, err
		}
		population = next[:min(len(next), e.population)]
	}
	return search.Proposal{
		Finalists: rank.Points(population, rank.Finalists), Remark: remark,
		Figures: map[string]float64{"generations": float64(generation), "convergence": convergence(population)},
	}, nil
}

func (e *evolution) founders() []search.Point {
	var founders []search.Point
	if e.guesses {
		founders = slices.Clone(e.problem.Starts[:min(len(e.problem.Starts), e.population/2)])
	}
	for len(founders) < e.population {
		founders = append(founders, rank.Anywhere(e.problem, e.stream))
	}
	return founders
}

// parent is the better of two members picked at random.
func (e *evolution) parent(population []rank.Rated) []float64 {
	return e.problem.Shares(population[min(e.stream.IntN(len(population)), e.stream.IntN(len(population)))].Point)
}

func (e *evolution) child(population []rank.Rated) search.Point {
	genes := e.parent(population)
	other := e.parent(population)
	if e.stream.Float64() < e.crossoverRate {
		switch e.crossover {
		case "halves":
			copy(genes[len(genes)/2:], other[len(genes)/2:])
		case "blend": // anywhere on the line through both, so that a child can follow a valley
			weight := 2*e.stream.Float64() - 0.5 // up to half the parents' distance beyond either
			for i := range genes {
				genes[i] += weight * (other[i] - genes[i])
			}
		}
	}
	size := e.mutation * math.Pow(mutationRange, -e.stream.Float64())
	alwaysMutated := e.stream.IntN(len(genes))
	for i, axis := range e.problem.Axes {
		if e.mutation > 0 && (i == alwaysMutated || e.stream.Float64() < e.mutationRate) {
			genes[i] += e.stream.NormFloat64() * max(size, leastMutation*axis.Grain()/(axis.Max-axis.Min))
		}
	}
	return e.problem.At(genes)
}

// convergence says how near the population's worst mean is to its best, in percent.
func convergence(population []rank.Rated) float64 {
	best := stat.Mean(population[0].Sample.Objective, nil)
	gap := math.Abs(stat.Mean(population[len(population)-1].Sample.Objective, nil) - best)
	if gap == 0 {
		return 100
	}
	return 100 * max(0, 1-gap/math.Abs(best))
}
