package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/optimize"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
	"github.com/restock-sim/restock/internal/run/host"
)

// A subject is a policy that is ready to be searched.
type subject struct {
	*searchspace.Space
	plan search.Plan
}

// subjectsOf returns the policies that the scenario searches, or else the paper's three.
func subjectsOf(ctx context.Context, r *binding.Setup) ([]subject, error) {
	if s := r.Scenario; len(s.Search.Policies) == 0 {
		for _, name := range []string{"reorder-point", "order-up-to", "min-max"} {
			choice := scenario.Choice{Name: name, Field: "policy"}
			s.Search.Policies = append(s.Search.Policies, scenario.Policy{Choice: choice})
		}
	}
	spaces, _, err := searchspace.Candidates(ctx, r)
	subjects := make([]subject, len(spaces))
	for i := 0; i < len(spaces) && err == nil; i++ {
		subjects[i].Space = spaces[i]
		subjects[i].plan, _, err = optimize.Plan(ctx, spaces[i])
	}
	return subjects, err
}

// Found is what one search has found.
type Found struct {
	Settings     search.Settings
	Simulation   *result.Simulation
	IsProven     bool // to keep the constraints, if there are any
	Replications int  // that the search has used
	Progress     []result.Point
	// The optimizer's own:
	Figures map[string]float64
	Remark  string
}

// repeatStride separates the replications of the repeats, beyond the ranges that one search uses.
const repeatStride int64 = 1 << 43

// search searches on random numbers of the repeat's own. It has no selector, which later chooses among the repeats.
func (p subject) search(ctx context.Context, repeat int) (*Found, error) {
	policy := p.Policy
	s := policy.Scenario
	plan := p.plan
	plan.Selector = nil
	plan.Seed = s.Model.Seed*1000 + int64(repeat)
	shifted := p.Subject()
	if !policy.HasOwnCosts() {
		shifted.Scans = nil // the spread of the repeats is to show what the optimizer finds by itself
	}
	simulate := shifted.Simulate
	shifted.Simulate = func(ctx context.Context, trials []search.Trial) ([]search.Sample, error) {
		trials = slices.Clone(trials)
		for i := range trials {
			trials[i].First += int64(repeat+1) * repeatStride
		}
		return simulate(ctx, trials)
	}
	outcome, err := search.Run(ctx, plan, shifted)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	winner := outcome.Winners[0]
	simulation, err := estimate.Setting(ctx, policy, winner.Settings, s.Replications)
	if err != nil {
		return nil, err
	}
	return &Found{
		Settings: winner.Settings, Simulation: simulation,
		IsProven:     len(policy.Goals.Constraints) == 0 || winner.Checks.ProvenOn > 0,
		Replications: outcome.Used * policy.Goals.BatchSize, Progress: optimize.Progress(policy, winner),
		Figures: winner.Proposal.Figures, Remark: winner.Proposal.Remark,
	}, nil
}

// A Task is all that is needed to run one search, on any machine.
type Task struct {
	Scenario       scenario.Portable
	Policy, Repeat int // counted from 0
}

// Run runs the search.
func (t Task) Run(ctx context.Context, plugins *host.Host) (*Found, error) {
	s, err := t.Scenario.Parse()
	if err != nil {
		return nil, err
	}
	subjects, err := subjectsOf(ctx, &binding.Setup{Host: plugins, Scenario: s})
	if err != nil {
		return nil, err
	}
	return subjects[t.Policy].search(ctx, t.Repeat)
}

// A Runner has some searches done elsewhere, and returns the result or the error of each.
type Runner func(ctx context.Context, searches []Task, advance func(int)) ([]*Found, []error, error)

// searchRepeatedly returns the repeats of the first policy, then those of the second, and so on.
func searchRepeatedly(ctx context.Context, r *binding.Setup, subjects []subject, runner Runner) ([]*Found, error) {
	repeats := r.Scenario.Study.Repeats
	portable, err := r.Scenario.Portable()
	if err != nil {
		return nil, err
	}
	var tasks []Task
	for policy := range subjects {
		for repeat := range repeats {
			tasks = append(tasks, Task{portable, policy, repeat})
		}
	}
	if runner != nil {
		r.Begin("searching", len(tasks))
		found, failures, err := runner(ctx, tasks, r.Advance)
		return found, cmp.Or(err, cmp.Or(failures...))
	}
	found := make([]*Found, len(tasks))
	for i := 0; i < len(tasks) && err == nil; i++ {
		p := subjects[tasks[i].Policy]
		r.Begin(fmt.Sprintf("searching %s, %d of %d", p.Policy.Choice.Name, tasks[i].Repeat+1, repeats),
			p.plan.Budget*p.Policy.Goals.BatchSize)
		found[i], err = p.search(ctx, tasks[i].Repeat)
	}
	return found, err
}
