package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
)

// Compare compares the scenario's policies, and if asked, the heuristics with them.
func (b *Runner) Compare(ctx context.Context, withHeuristics bool) (*result.Comparison, error) {
	choices := b.Scenario.Policies
	if own := b.Scenario.Policy; own != nil && len(own.Params) > 0 {
		choices = slices.Insert(slices.Clone(choices), 0, *own)
	}
	if len(choices) < 2 && !withHeuristics {
		return nil, fault.Field("policies", "must list two or more to compare, each as `- {label: A, name: order-up-to, params: {order_up_to: 1500}}`; "+
			"or add --heuristics")
	}
	simulations, err := b.simulateAll(ctx, choices)
	if err != nil {
		return nil, err
	}
	if withHeuristics {
		heuristics, err := b.Heuristics(ctx)
		if err != nil {
			return nil, err
		}
		if simulations = append(simulations, result.Solved(heuristics.Heuristics)...); len(simulations) < 2 {
			return nil, fault.Field("policies", "and the heuristics give fewer than two settings to compare; `restock heuristics` says why")
		}
	}
	return b.compare(ctx, simulations, b.Scenario.Compare.Clusters)
}

func (b *Runner) simulateAll(ctx context.Context, choices []scenario.Policy) (simulations []*result.Simulation, _ error) {
	b.begin("simulating", len(choices)*b.Scenario.Replications)
	for _, choice := range choices {
		policy, params, err := b.bindWhole(ctx, choice)
		if err != nil {
			return nil, err
		}
		simulation, err := policy.estimate(ctx, params, b.Scenario.Replications)
		if err != nil {
			return nil, err
		}
		simulations = append(simulations, simulation)
	}
	return simulations, nil
}

// compare tests every pair and clusters. It gives each simulation a label of its own.
func (b *Runner) compare(ctx context.Context, simulations []*result.Simulation, clusters int) (*result.Comparison, error) {
	policy, err := b.bind(ctx, ChoiceOf(simulations[0].Policy)) // any of them knows the objective
	if err != nil {
		return nil, err
	}
	count := len(simulations)
	r := &result.Comparison{Policies: simulations, Pairs: []result.Pair{}, Correction: "none"}
	confidence := 0.95
	if b.Scenario.Compare.Bonferroni {
		r.Correction, confidence = "bonferroni", 1-0.05/float64(max(1, count*(count-1)/2))
	}
	var observations [][]float64
	taken := map[string]bool{}
	for _, simulation := range simulations {
		name := cmp.Or(simulation.Label, simulation.Policy.Name)
		simulation.Label = name
		for n := 2; taken[simulation.Label]; n++ {
			simulation.Label = fmt.Sprint(name, " ", n)
		}
		taken[simulation.Label], observations = true, append(observations, simulation.Observations)
		r.Matrix, r.Warnings = append(r.Matrix, make([]result.Sign, count)), append(r.Warnings, labelled(simulation)...)
	}
	for i, first := range simulations {
		for j := i + 1; j < count; j++ {
			difference := policy.difference(first, simulations[j])
			pair := result.Pair{First: first.Label, Second: simulations[j].Label, Difference: difference.Estimate(), Interval: difference.Interval(confidence)}
			if correlation := stat.Correlation(observations[i], observations[j], nil); !math.IsNaN(correlation) {
				pair.Correlation = &correlation
			}
			if difference.Count > 1 {
				pair.PValue = new(difference.PValue())
			}
			r.Matrix[i][j], r.Matrix[j][i] = result.Inconclusive, result.Inconclusive
			// One replication of a random model shows nothing, and rounding is no difference.
			if rounding := 1e-12 * math.Abs(first.Objective.Mean); difference.Count > 1 || b.Scenario.Model.Deterministic() {
				r.Matrix[i][j], r.Matrix[j][i] = sign(pair.Interval[0]-rounding, pair.Interval[1]+rounding), sign(-pair.Interval[1]-rounding, rounding-pair.Interval[0])
			}
			pair.Sign = r.Matrix[i][j]
			r.Pairs = append(r.Pairs, pair)
		}
	}
	r.Merges = stats.Ward(observations)
	for i, cluster := range stats.Cut(r.Merges, cmp.Or(clusters, naturalClusters(r.Merges))) {
		if cluster > len(r.Clusters) {
			r.Clusters = append(r.Clusters, nil)
		}
		r.Clusters[cluster-1] = append(r.Clusters[cluster-1], simulations[i].Label)
	}
	return r, nil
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
	clusters, jump := len(merges)+1, 0.0
	for i := 1; i < len(merges); i++ {
		if factor := merges[i].Height / max(merges[i-1].Height, merges[len(merges)-1].Height/1e6); factor > jump {
			clusters, jump = len(merges)+1-i, factor
		}
	}
	return clusters
}

// difference estimates x's objective minus y's, from the same replications.
func (p *boundPolicy) difference(x, y *result.Simulation) stats.Summary {
	size := p.batchSize()
	if size == 1 {
		return stats.Paired(x.Observations, y.Observations)
	}
	// Sectioning: the batches give the spread, and the whole samples the centre.
	size = min(size, max(1, len(x.Observations)/2))
	measure := func(batch []float64) float64 { return p.measure(batch).Mean }
	sections := stats.Paired(batched(x.Observations, size, measure), batched(y.Observations, size, measure))
	sections.Mean = x.Objective.Mean - y.Objective.Mean
	return sections
}
