// Package sweep runs a factorial experiment: one scenario for each combination of some keys' values.
//
// A cell is exactly what `optimize` or `simulate` gives with those values set. The cells share the scenario's seed, and
// so their random numbers.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
)

// A Design says what to sweep.
type Design struct {
	File, Text   string // the scenario
	Overrides    []scenario.Override
	Factors      []result.Factor
	SimulateOnly bool
}

// cells returns every combination, with the last factor changing fastest.
func (d *Design) cells() []result.Cell {
	cells := []result.Cell{{}}
	for _, factor := range d.Factors {
		var longer []result.Cell
		for _, cell := range cells {
			for _, level := range factor.Levels {
				values := slices.Clone(cell.Values)
				values.Add(factor.Path, level)
				longer = append(longer, result.Cell{Values: values})
			}
		}
		cells = longer
	}
	return cells
}

func (d *Design) scenarioOf(ctx context.Context, cell result.Cell) (*scenario.Scenario, error) {
	overrides := slices.Clone(d.Overrides)
	for _, value := range cell.Values {
		overrides = append(overrides, scenario.Override{Flag: Flag, Path: value.Name, Value: string(value.Value)})
	}
	return scenario.Parse(ctx, d.File, d.Text, overrides...)
}

// First returns the scenario of the first cell that has a valid one. If none has, the error is that of the first.
func (d *Design) First(ctx context.Context) (_ *scenario.Scenario, firstErr error) {
	for _, cell := range d.cells() {
		s, err := d.scenarioOf(ctx, cell)
		if err == nil {
			return s, nil
		}
		firstErr = cmp.Or(firstErr, err)
	}
	return nil, firstErr
}

// Run runs the cells, so many at a time. A cell that fails keeps its error, and it is an error only if all do.
// If the context ends first, it returns the cells that are finished.
func (d *Design) Run(
	ctx context.Context, plugins *host.Host, workers int, progress experiment.Progress,
) (*result.Sweep, error) {
	cells := d.cells()
	failures := make([]error, len(cells))
	progress.Begin("sweeping", len(cells))
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for i := 0; i < len(cells) && inner.Err() == nil; i++ {
		group.Go(func() error {
			defer progress.Advance(1)
			err := plugins.Persist(func() error { return d.runCell(inner, plugins, &cells[i]) })
			if _, isPlugins := errors.AsType[*host.PluginFailure](err); isPlugins || fault.IsInput(err) {
				failures[i] = err
				cells[i].Error = err.Error()
				return nil
			}
			return err
		})
	}
	if err := group.Wait(); err != nil && ctx.Err() == nil {
		return nil, err
	}
	if !slices.Contains(failures, nil) {
		return nil, failures[0]
	}
	factors := withoutPasswords(d.Factors, cells)
	finished := slices.DeleteFunc(cells, func(cell result.Cell) bool { return cell.Best == nil && cell.Error == "" })
	return &result.Sweep{
		Factors: factors, Optimized: !d.SimulateOnly, Rows: finished, Unfinished: len(finished) < len(failures),
		Warnings: warningsOf(finished),
	}, nil
}

// withoutPasswords takes the passwords of databases out of the values of some cells, and out of a copy of the factors.
func withoutPasswords(factors []result.Factor, cells []result.Cell) (shown []result.Factor) {
	without := func(level result.Level) result.Level { return result.Level(database.WithoutPasswords(string(level))) }
	for _, cell := range cells {
		for i, value := range cell.Values {
			cell.Values[i].Value = without(value.Value)
		}
	}
	for _, factor := range factors {
		levels := make([]result.Level, len(factor.Levels))
		for i, level := range factor.Levels {
			levels[i] = without(level)
		}
		shown = append(shown, result.Factor{Path: factor.Path, Levels: levels})
	}
	return shown
}

// runCell fills in the cell only if it is finished.
func (d *Design) runCell(ctx context.Context, plugins *host.Host, cell *result.Cell) error {
	s, err := d.scenarioOf(ctx, *cell)
	if err != nil {
		return err
	}
	runner := &experiment.Runner{Host: plugins, Scenario: s, SettingsOnly: true}
	run := optimize
	if d.SimulateOnly {
		run = simulate
	}
	found, err := run(ctx, runner)
	if err != nil {
		return s.Locate(err)
	}
	found.Values = cell.Values
	found.Warnings = slices.Concat(s.Warnings, found.Warnings)
	*cell = found
	return nil
}

func optimize(ctx context.Context, runner *experiment.Runner) (result.Cell, error) {
	found, err := runner.Optimize(ctx)
	if err != nil {
		return result.Cell{}, err
	}
	if found.Unfinished {
		return result.Cell{}, ctx.Err()
	}
	cell := result.Cell{Best: found.Best, Selection: &found.Selection, Warnings: found.Warnings}
	for _, ranked := range found.Ranking {
		cell.Policies = append(cell.Policies, result.CellPolicy{
			Simulation: ranked.Simulation, Feasible: ranked.Feasible,
		})
	}
	return cell, nil
}

func simulate(ctx context.Context, runner *experiment.Runner) (result.Cell, error) {
	simulations, err := runner.SimulateEach(ctx)
	if err != nil {
		return result.Cell{}, err
	}
	cell := result.Cell{Best: result.Cheapest(simulations)}
	others := slices.DeleteFunc(simulations, func(s *result.Simulation) bool { return s == cell.Best })
	for _, s := range slices.Insert(others, 0, cell.Best) {
		cell.Policies = append(cell.Policies, result.CellPolicy{Simulation: s, Feasible: !s.Has(result.Violated)})
		cell.Warnings = append(cell.Warnings, s.Warnings...)
	}
	return cell, nil
}

// warningsOf gives each error and each warning once, with the first cell that has it.
func warningsOf(cells []result.Cell) (warnings []string) {
	var messages []string
	holders := map[string][]result.Cell{}
	for _, cell := range cells {
		own := cell.Warnings
		if cell.Error != "" {
			own = []string{"no result: " + cell.Error}
		}
		for _, message := range own {
			if holders[message] == nil {
				messages = append(messages, message)
			}
			holders[message] = append(holders[message], cell)
		}
	}
	for _, message := range messages {
		switch count := len(holders[message]); {
		case count >= len(cells):
			warnings = append(warnings, message)
		case count == 1:
			warnings = append(warnings, "at "+holders[message][0].Name()+": "+message)
		default:
			warnings = append(warnings, "at "+holders[message][0].Name()+" and others: "+message)
		}
	}
	return warnings
}
