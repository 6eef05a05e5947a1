package experiment

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
)

// Study runs the heuristics, searches each policy again and again, selects among the results, and compares.
func (b *Runner) Study(ctx context.Context) (*result.Study, error) {
	s := b.Scenario
	if len(s.Search.Policies) == 0 {
		for _, name := range []string{"reorder-point", "order-up-to", "min-max"} {
			s.Search.Policies = append(s.Search.Policies, scenario.Policy{Choice: scenario.Choice{Name: name, Field: "policy"}})
		}
	}
	boxes, _, err := b.boxes(ctx)
	if err != nil {
		return nil, err
	}
	plans := make([]search.Plan, len(boxes))
	for i := range boxes {
		if plans[i], _, err = b.plan(ctx, boxes[i:i+1]); err != nil {
			return nil, err
		}
		if work := float64(plans[i].Budget*s.Study.Repeats) * s.Model.Steps(0); work > scenario.MaxSearchWork {
			return nil, fault.Field("study.repeats", "makes %.3g periods and customers for one policy; the limit is %.0e, so lower it or search.budget",
				work, scenario.MaxSearchWork)
		}
	}
	r := &result.Study{Note: s.Study.Note}
	if err := b.addPublished(ctx, r); err != nil {
		return nil, err
	}
	heuristics, err := b.Heuristics(ctx)
	if err != nil {
		return nil, err
	}
	r.Heuristics, r.Notes, r.Warnings = heuristics.Heuristics, heuristics.Notes, append(b.lopsidedCosts(), heuristics.Warnings...)

	var winners []*result.Simulation
	for i, box := range boxes {
		searches, err := b.repeat(ctx, box, plans[i], r)
		if err != nil {
			return nil, err
		}
		r.Searches, winners = append(r.Searches, *searches), append(winners, searches.Winner)
	}
	if r.Winners, err = b.compare(ctx, winners, 0); err != nil {
		return nil, err
	}
	formulas := result.Solved(r.Heuristics)
	if len(formulas) > 1 {
		if r.AmongHeuristics, err = b.compare(ctx, formulas, s.Compare.Clusters); err != nil {
			return nil, err
		}
	}
	r.Warnings = append(r.Warnings, r.Winners.Warnings...)
	r.Best = result.Cheapest(slices.Concat(winners, formulas))
	return r, nil
}

func (b *Runner) addPublished(ctx context.Context, r *result.Study) error {
	published := b.Scenario.Study.Published
	var choices []scenario.Policy
	for _, entry := range published {
		choices = append(choices, entry.Policy)
	}
	simulations, err := b.simulateAll(ctx, choices)
	var clustered, others []*result.Simulation
	for i, simulation := range simulations {
		r.Published = append(r.Published, result.Published{
			Simulation: simulation, PrintedCost: published[i].Cost, PrintedCluster: published[i].Cluster, PrintedFigures: published[i].Figures,
		})
		if published[i].Cluster > 0 {
			clustered = append(clustered, simulation)
		} else {
			others = append(others, simulation)
		}
	}
	if len(clustered) > 1 {
		r.AmongPublished, err = b.compare(ctx, clustered, b.Scenario.Compare.Clusters)
	}
	if len(others) > 1 && err == nil {
		r.AmongUnclustered, err = b.compare(ctx, others, 0)
	}
	return err
}

// repeatStride parts the replications of the repeats, beyond the ranges that one search uses.
const repeatStride int64 = 1 << 43

// repeat searches one policy on new random numbers each time, without a selector, which then chooses
// among the results.
func (b *Runner) repeat(ctx context.Context, box *box, plan search.Plan, study *result.Study) (*result.Searches, error) {
	s, policy := b.Scenario, box.policy
	r := &result.Searches{Policy: policy.Name}
	selector, figures := plan.Selector, map[string][]float64{}
	plan.Selector = nil
	subject := box.subject()
	var found []search.Settings
	for repeat := range s.Study.Repeats {
		b.begin(fmt.Sprintf("searching %s, %d of %d", policy.Name, repeat+1, s.Study.Repeats), plan.Budget*policy.batchSize())
		own := *subject
		own.Simulate = func(ctx context.Context, trials []search.Trial) ([]search.Sample, error) {
			trials = slices.Clone(trials)
			for i := range trials {
				trials[i].First += int64(repeat+1) * repeatStride
			}
			return policy.samples(ctx, trials)
		}
		plan.Seed = s.Model.Seed*1000 + int64(repeat)
		outcome, err := search.Run(ctx, plan, &own)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		winner := outcome.Winners[0]
		simulation, err := policy.estimate(ctx, winner.Settings, s.Replications)
		if err != nil {
			return nil, err
		}
		study.ReplicationsUsed += outcome.Used * policy.batchSize()
		r.Results, r.Progress = append(r.Results, simulation), append(r.Progress, policy.progress(winner))
		if winner.Feasible && !slices.ContainsFunc(found, func(known search.Settings) bool { return maps.Equal(known, winner.Settings) }) {
			found = append(found, winner.Settings)
		}
		for name, value := range winner.Proposal.Figures {
			figures[name] = append(figures[name], value)
		}
		if remark := winner.Proposal.Remark; remark != "" && repeat == 0 {
			study.Notes = append(study.Notes, policy.Name+": "+remark)
		}
	}

	r.Objective = spreadOf(r.Results, func(s *result.Simulation) float64 { return s.Objective.Mean })
	for _, d := range box.Dimensions {
		r.Params.Add(d.Name, spreadOf(r.Results, func(s *result.Simulation) float64 { return s.Policy.Params.Get(d.Name) }))
	}
	for _, name := range slices.Sorted(maps.Keys(figures)) {
		r.Figures.Add(name, spreadOf(figures[name], func(x float64) float64 { return x }))
	}
	if len(found) == 0 {
		found = append(found, result.Cheapest(r.Results).Policy.Params.Map())
	}
	budget := max(plan.Budget, 200*len(found))
	b.begin("selecting among the results", budget)
	verdict, err := search.Choose(ctx, selector, budget, subject, found)
	if err != nil {
		return nil, err
	}
	chosen := *r.Results[slices.IndexFunc(r.Results, func(s *result.Simulation) bool { return maps.Equal(s.Policy.Params.Map(), found[verdict.Winner]) })]
	chosen.Label = "searched " + policy.Name
	r.Winner, r.Selection = &chosen, b.selection(search.Outcome{Verdict: verdict}, policy, "different results")
	return r, nil
}

func spreadOf[T any](items []T, value func(T) float64) result.Spread {
	var summary stats.Summary
	least, most := math.Inf(1), math.Inf(-1)
	for _, item := range items {
		x := value(item)
		summary.Add(x)
		least, most = min(least, x), max(most, x)
	}
	return result.Spread{Mean: summary.Mean, SD: math.Sqrt(summary.Variance()), Min: least, Max: most}
}
