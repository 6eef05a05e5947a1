// Package compare owns the comparison of settings on shared random numbers: a paired test of every two, and clusters.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/heuristics"
)

// Run compares the scenario's policies, and if asked, the heuristics with them.
func Run(ctx context.Context, r *binding.Setup, withHeuristics bool) (*result.Comparison, error) {
	choices := r.Scenario.Policies
	if own := r.Scenario.Policy; own != nil && len(own.Params) > 0 {
		choices = slices.Insert(slices.Clone(choices), 0, *own)
	}
	if len(choices) < 2 && !withHeuristics {
		return nil, fault.Field("policies", "must list two or more to compare, each as "+
			"`- {label: A, name: order-up-to, params: {order_up_to: 1500}}`; or add --heuristics")
	}
	simulations, err := estimate.Choices(ctx, r, choices)
	if err != nil {
		return nil, err
	}
	if withHeuristics {
		formulas, err := heuristics.Run(ctx, r)
		if err != nil {
			return nil, err
		}
		simulations = append(simulations, result.Solved(formulas.Heuristics)...)
		if len(simulations) < 2 {
			return nil, fault.Field("policies",
				"and the heuristics give fewer than two settings to compare; `restock heuristics` says why")
		}
	}
	return Simulations(ctx, r, simulations, r.Scenario.Compare.Clusters)
}

// Simulations tests every pair and clusters. It gives each simulation a label of its own.
func Simulations(
	ctx context.Context, r *binding.Setup, simulations []*result.Simulation, clusters int,
) (*result.Comparison, error) {
	policy, err := r.Bind(ctx, binding.ChoiceOf(simulations[0].Policy)) // any of them knows the objective
	if err != nil {
		return nil, err
	}
	count := len(simulations)
	found := &result.Comparison{Policies: simulations, Pairs: []result.Pair{}, Correction: "none"}
	confidence := 0.95
	if r.Scenario.Compare.Bonferroni {
		found.Correction = "bonferroni"
		confidence = 1 - 0.05/float64(max(1, count*(count-1)/2))
	}
	var observations [][]float64
	taken := map[string]bool{}
	for _, simulation := range simulations {
		name := simulation.Name()
		simulation.Label = name
		for n := 2; taken[simulation.Label]; n++ {
			simulation.Label = fmt.Sprint(name, " ", n)
		}
		taken[simulation.Label] = true
		observations = append(observations, simulation.Observations)
		found.Matrix = append(found.Matrix, make([]result.Sign, count))
	}
	found.Warnings = result.LabelledWarnings(simulations)
	for i, first := range simulations {
		for j := i + 1; j < count; j++ {
			difference := policy.Goals.Difference(first, simulations[j])
			pair := result.Pair{
				First: first.Label, Second: simulations[j].Label, Difference: difference.Estimate(),
				Interval: difference.Interval(confidence),
			}
			if correlation := stat.Correlation(observations[i], observations[j], nil); !math.IsNaN(correlation) {
				pair.Correlation = &correlation
			}
			if difference.Count > 1 && !r.Scenario.Model.Deterministic() {
				pair.PValue = new(difference.PValue())
			}
			found.Matrix[i][j] = result.Inconclusive
			found.Matrix[j][i] = result.Inconclusive
			// One replication of a random model shows nothing, and rounding is no difference.
			rounding := estimate.RelativeRounding * math.Abs(first.Objective.Mean)
			if difference.Count > 1 || r.Scenario.Model.Deterministic() {
				found.Matrix[i][j] = sign(pair.Interval[0]-rounding, pair.Interval[1]+rounding)
				found.Matrix[j][i] = sign(-pair.Interval[1]-rounding, rounding-pair.Interval[0])
			}
			pair.Sign = found.Matrix[i][j]
			found.Pairs = append(found.Pairs, pair)
		}
	}
	found.Merges = stats.Ward(observations)
	for i, cluster := range stats.Cut(found.Merges, cmp.Or(clusters, naturalClusters(found.Merges))) {
		if cluster > len(found.Clusters) {
			found.Clusters = append(found.Clusters, nil)
		}
		found.Clusters[cluster-1] = append(found.Clusters[cluster-1], simulations[i].Label)
	}
	return found, nil
}

func sign(low, high float64) result.Sign {
	switch {
	case low > 0:
		return result.Above
	case high < 0:
		return result.Below
	}
	return result.Inconclusive
}

// naturalClusters cuts the tree where the height of the merges jumps by the largest factor.
func naturalClusters(merges []stats.Merge) int {
	clusters := len(merges) + 1
	jump := 0.0
	for i := 1; i < len(merges); i++ {
		const heightRange = 1e6 // a merge of equals, at height 0, must not make an infinite jump
		factor := merges[i].Height / max(merges[i-1].Height, merges[len(merges)-1].Height/heightRange)
		if factor > jump {
			clusters = len(merges) + 1 - i
			jump = factor
		}
	}
	return clusters
}
