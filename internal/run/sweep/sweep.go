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
		overrides = append(overrides, scenario.Override{Flag: flag, Path: value.Name, Value: string(value.Value)})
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

// A Runner has some cells done elsewhere. It returns the result or the error of each, and if the context ends first,
// neither for some.
type Runner func(ctx context.Context, cells []Task, advance func(int)) ([]*result.Cell, []error, error)

// Means are what a sweep is worked out with.
type Means struct {
	Plugins  *host.Host
	Runner   Runner // nil does all the work here
	Workers  int    // the cells at a time
	Progress experiment.Progress
}

// Run runs the cells. A cell that fails keeps its error, and it is an error only if all do. If the context ends first,
// it returns the cells that are finished.
func (d *Design) Run(ctx context.Context, with Means) (*result.Sweep, error) {
	cells := d.cells()
	with.Progress.Begin("sweeping", len(cells))
	run := d.runHere
	if with.Runner != nil {
		run = d.runElsewhere
	}
	failures, err := run(ctx, cells, with)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	for i, failure := range failures {
		if failure != nil {
			cells[i].Error = failure.Error()
		}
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

// eachCell does some work on each cell's scenario, so many at a time. It returns the errors that are a cell's own.
func (d *Design) eachCell(
	ctx context.Context, cells []result.Cell, with Means, work func(context.Context, int, *scenario.Scenario) error,
) (failures []error, _ error) {
	failures = make([]error, len(cells))
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(with.Workers)
	for i := 0; i < len(cells) && inner.Err() == nil; i++ {
		group.Go(func() error {
			err := with.Plugins.Persist(func() error {
				s, err := d.scenarioOf(inner, cells[i])
				if err != nil {
					return err
				}
				return s.Locate(work(inner, i, s))
			})
			if _, isPlugins := errors.AsType[*host.PluginFailure](err); !isPlugins && !fault.IsInput(err) {
				return err
			}
			failures[i] = err
			with.Progress.Advance(1)
			return nil
		})
	}
	return failures, cmp.Or(group.Wait(), ctx.Err())
}

// runHere fills in the cells that it finishes, and returns the errors of those that fail.
func (d *Design) runHere(ctx context.Context, cells []result.Cell, with Means) ([]error, error) {
	return d.eachCell(ctx, cells, with, func(ctx context.Context, i int, s *scenario.Scenario) error {
		found, err := runCell(ctx, with.Plugins, s, d.SimulateOnly)
		if err == nil {
			fill(&cells[i], found, s)
			with.Progress.Advance(1)
		}
		return err
	})
}

// runElsewhere does the same through the Runner. The files that the scenarios name are read here.
func (d *Design) runElsewhere(ctx context.Context, cells []result.Cell, with Means) ([]error, error) {
	scenarios := make([]*scenario.Scenario, len(cells))
	portables := make([]scenario.Portable, len(cells))
	failures, err := d.eachCell(ctx, cells, with, func(_ context.Context, i int, s *scenario.Scenario) (err error) {
		scenarios[i] = s
		portables[i], err = s.Portable()
		return err
	})
	var tasks []Task
	var places []int
	for i, failure := range failures {
		if failure == nil {
			tasks = append(tasks, Task{portables[i], d.SimulateOnly})
			places = append(places, i)
		}
	}
	if err != nil || len(tasks) == 0 {
		return failures, err
	}
	found, taskFailures, err := with.Runner(ctx, tasks, with.Progress.Advance)
	for task, i := range places {
		failures[i] = scenarios[i].Locate(taskFailures[task])
		if found[task] != nil {
			fill(&cells[i], found[task], scenarios[i])
		}
	}
	return failures, err
}

func fill(cell, found *result.Cell, s *scenario.Scenario) {
	found.Values = cell.Values
	found.Warnings = slices.Concat(s.Warnings, found.Warnings)
	*cell = *found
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
