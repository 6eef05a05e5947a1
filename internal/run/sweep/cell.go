package sweep

import (
	"context"
	"slices"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
)

// A Task is all that is needed to run one cell, on any machine.
type Task struct {
	Scenario     scenario.Portable
	SimulateOnly bool
}

// Run returns the cell without its values, and without the warnings of its scenario.
func (t Task) Run(ctx context.Context, plugins *host.Host) (*result.Cell, error) {
	s, err := t.Scenario.Parse()
	if err != nil {
		return nil, err
	}
	return runCell(ctx, plugins, s, t.SimulateOnly)
}

func runCell(ctx context.Context, plugins *host.Host, s *scenario.Scenario, simulateOnly bool) (*result.Cell, error) {
	run := optimize
	if simulateOnly {
		run = simulate
	}
	cell, err := run(ctx, &experiment.Runner{Host: plugins, Scenario: s, SettingsOnly: true})
	if err != nil {
		return nil, err
	}
	// No cell is compared by replication, and a large sweep has many millions of those.
	cell.Best.Observations = nil
	for _, policy := range cell.Policies {
		policy.Observations = nil
	}
	return cell, nil
}

func optimize(ctx context.Context, runner *experiment.Runner) (*result.Cell, error) {
	found, err := runner.Optimize(ctx)
	if err != nil {
		return nil, err
	}
	if found.Unfinished {
		return nil, ctx.Err()
	}
	cell := &result.Cell{Best: found.Best, Selection: &found.Selection, Warnings: found.Warnings}
	for _, ranked := range found.Ranking {
		cell.Policies = append(cell.Policies, result.CellPolicy{
			Simulation: ranked.Simulation, Feasible: ranked.Feasible,
		})
	}
	return cell, nil
}

func simulate(ctx context.Context, runner *experiment.Runner) (*result.Cell, error) {
	simulations, err := runner.SimulateEach(ctx)
	if err != nil {
		return nil, err
	}
	cell := &result.Cell{Best: result.Cheapest(simulations)}
	others := slices.DeleteFunc(simulations, func(s *result.Simulation) bool { return s == cell.Best })
	for _, s := range slices.Insert(others, 0, cell.Best) {
		cell.Policies = append(cell.Policies, result.CellPolicy{Simulation: s, Feasible: !s.Has(result.Violated)})
		cell.Warnings = append(cell.Warnings, s.Warnings...)
	}
	return cell, nil
}
