package estimate

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// The default run is long enough for a noisy item. Where the cost is steady, a search learns as much from shorter
// ones: it needs many replications, to try many settings, but each need only be so precise.

const (
	// costPrecision is the sd of one replication's cost, as a share of it, that is enough. The twenty of a selector's
	// first stage then come near its indifference even without shared random numbers.
	costPrecision = 0.01
	// limitPrecision is the same for what a constraint limits. The some hundred replications of a proof then leave a
	// margin of about 1% of it.
	limitPrecision = 0.085
	// leastWarmups is the fewest warm-ups that a run lasts, which keeps both their cost and the start's bias small.
	leastWarmups = 20

	pilotReplications = 20
	pilotFirst        = 1 << 39 // below the replications of a search, and far above those of an estimate
)

// SearchLength returns the periods that a search's replications need, from the noise of a few at one setting. It is
// the scenario's own length unless that is a default, and stands only for the long run.
func SearchLength(ctx context.Context, p *binding.Policy, setting sdk.Params) (int, error) {
	model := &p.Scenario.Model
	shortest := leastWarmups * model.Warmup
	for _, buyer := range p.Buyers {
		shortest = max(shortest, int(min(manyCycles*buyer.Item.Cycle(), inventory.MaxSteps)))
	}
	if shortest >= model.Periods || !lengthIsOpen(p) {
		return model.Periods, nil
	}
	sums := newTally(p.Goals)
	job, err := p.Job(setting, pilotFirst, pilotReplications)
	if err == nil {
		err = briefly(p).observe(ctx, []host.Job{job}, func(_ int, o *goals.Observation) { sums.add(o) })
	}
	if FailsAlone(err) {
		return model.Periods, nil
	} else if err != nil || len(drifts(p, setting, sums.columns)) > 0 {
		return model.Periods, err
	}
	// A variance falls in proportion to the length.
	needed := min(1, sums.varianceOverTolerable()) * float64(model.Periods)
	return min(max(shortest, model.Warmup*int(math.Ceil(needed/float64(model.Warmup)))), model.Periods), nil
}

// lengthIsOpen reports whether the user has left the length open, and the goals mean the same in a run of any length.
func lengthIsOpen(p *binding.Policy) bool {
	s := p.Scenario
	ofSingleRuns := func(c goals.Constraint) bool { return c.Column == goals.NoColumn }
	return s.DefaultPeriods && s.DefaultWarmup && meansLongRun(p) && !s.Model.Deterministic() && !p.HasOwnCosts() &&
		!slices.ContainsFunc(p.Goals.Constraints, ofSingleRuns)
}

// varianceOverTolerable returns the largest ratio of a goal's variance to the one that is precise enough. It is
// infinite if a goal shows no noise, since it may be about an event too rare to have come up.
func (t *tally) varianceOverTolerable() float64 {
	ratio := func(column int, tolerableSD float64) float64 {
		variance := t.columns[column].plain.Variance()
		if variance == 0 {
			return math.Inf(1)
		}
		return variance / (tolerableSD * tolerableSD)
	}
	largest := ratio(inventory.Cost, costPrecision*t.columns[inventory.Cost].plain.Mean)
	for i, constraint := range t.goals.Constraints {
		// What counts of a share near 1 is the rest. Its variance grows in proportion to it, so the geometric mean
		// carries the setting's noise over to the limit.
		rest := func(value float64) float64 { return min(math.Abs(value), math.Abs(1-value)) }
		size := math.Sqrt(rest(t.columns[constraint.Column].plain.Mean) * rest(t.sides[i].right.plain.Mean))
		largest = max(largest, ratio(constraint.Column, limitPrecision*size))
	}
	return largest
}
