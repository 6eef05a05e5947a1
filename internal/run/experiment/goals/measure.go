package goals

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/result"
)

// tailPerBatch is the number of replications in a batch that lie beyond a risk measure's quantile.
const tailPerBatch = 5

func (g *Set) batchSize() int {
	const levelOfMoments = 0.8 // it makes batches of 25, on which an sd is 1% too low
	level := g.Objective.Level
	for _, goal := range g.expressions() {
		for _, statistic := range goal.Statistics() {
			level = max(level, statistic.Level, levelOfMoments)
		}
	}
	if level == 0 {
		return 1
	}
	const rounding = 1e-6 // 5 / (1 − 0.9) is a little more than 50
	return int(math.Ceil(tailPerBatch/(1-level) - rounding))
}

// Measure estimates the objective from its value in each replication.
func (g *Set) Measure(observations []float64) stats.Estimate {
	switch g.Objective.Measure {
	case dsl.Quantile:
		return stats.Quantile(observations, g.Objective.Level)
	case dsl.CVaR:
		return stats.CVaR(observations, g.Objective.Level)
	}
	return stats.Summarize(observations).Estimate()
}

// MeasureBatches returns the objective of each batch of so many replications.
func (g *Set) MeasureBatches(observations []float64, size int) (measures []float64) {
	for batch := range slices.Chunk(observations, size) {
		measures = append(measures, g.Measure(batch).Mean)
	}
	return measures
}

// Difference estimates x's objective minus y's, from the same replications.
func (g *Set) Difference(x, y *result.Simulation) stats.Summary {
	size := g.BatchSize
	if size == 1 {
		return stats.Paired(x.Observations, y.Observations)
	}
	// Sectioning: the batches give the spread, and the whole samples the centre.
	size = min(size, max(1, len(x.Observations)/2))
	sections := stats.Paired(g.MeasureBatches(x.Observations, size), g.MeasureBatches(y.Observations, size))
	sections.Mean = x.Objective.Mean - y.Objective.Mean
	return sections
}
