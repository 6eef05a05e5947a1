package cli

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/output/scenarioview"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// checkOutputs refuses, before the work, an output file that cannot be written or is named twice.
func checkOutputs(inputs []string, outputs ...string) error {
	var earlier []string
	for _, output := range outputs {
		if output == "" {
			continue
		}
		absolute, _ := filepath.Abs(output) // it fails only without a working directory, as the check below then does
		if slices.Contains(earlier, absolute) {
			return fault.At(output, "is named for two outputs; give each a file of its own")
		}
		earlier = append(earlier, absolute)
		if err := atomicfile.Check(output, inputs...); err != nil {
			return err
		}
	}
	return nil
}

// An outcome is what a scenario command has found.
type outcome struct {
	warnings *[]string // the result's own
	view     func() render.View
	best     *result.Simulation // the policy to trace, if any
	page     func(*result.CloseUp) *report.Page
	flags    string // those that the scenario does not record
	failure  error  // set if the result is only partial
}

// outputFiles are the files that a scenario command writes besides its answer.
type outputFiles struct{ report, trace string }

// writeOutputs prints an outcome, and writes its trace and its report.
func (a *app) writeOutputs(
	ctx context.Context, runner *experiment.Runner, command string, found outcome, files outputFiles,
) error {
	a.warn(*found.warnings...)
	found.addWarningsOf(runner.Scenario)
	if err := a.show(found.view()); err != nil {
		return err
	}
	if found.failure != nil {
		found.best = nil // there is no time for more replications
	}
	if files.trace != "" && found.best != nil {
		err := atomicfile.Write(files.trace, func(w io.Writer) error { return writeTrace(ctx, w, runner, found.best) })
		if err != nil {
			return err
		}
	} else if files.trace != "" {
		a.warn(files.trace + " is not written, because the command has ended without a policy to trace")
	}
	if files.report == "" {
		return found.failure
	}
	page, err := found.report(ctx, runner, command)
	if err != nil {
		return err
	}
	return errors.Join(a.writeReport(files.report, page), found.failure)
}

func (found outcome) addWarningsOf(s *scenario.Scenario) {
	*found.warnings = slices.Concat(s.Warnings, *found.warnings)
}

func (found outcome) report(ctx context.Context, runner *experiment.Runner, command string) (*report.Page, error) {
	var closeUp *result.CloseUp
	if found.best != nil {
		var err error
		closeUp, err = runner.CloseUp(ctx, found.best)
		if err != nil {
			return nil, err
		}
	}
	page := found.page(closeUp)
	name := filepath.Base(runner.Scenario.File)
	page.Title = "Restock · " + command + " · " + name
	page.Command = "restock " + command + " " + name + found.flags
	page.Scenario = runner.Scenario.YAML()
	return page, nil
}

func (a *app) writeReport(path string, page *report.Page) error {
	if err := atomicfile.Write(path, page.Write); err != nil {
		return err
	}
	a.note("the report is in " + path)
	return nil
}

func writeTrace(ctx context.Context, w io.Writer, runner *experiment.Runner, r *result.Simulation) error {
	writer := csv.NewWriter(w)
	_ = writer.Write(scenarioview.TraceHeader(r.StockPoints != nil)) // the writer keeps its first error
	err := runner.Trace(ctx, r, func(event inventory.Event) bool {
		return writer.Write(scenarioview.TraceRecord(event)) == nil
	})
	writer.Flush()
	return errors.Join(err, writer.Error())
}

// commandLine returns the arguments as a shell would take them, without those that change no result.
// One of those may hold a password.
func (a *app) commandLine() string {
	var kept []string
	skipped := []string{"--database", "--workers", "--out", "--report"}
	for i, arg := range a.args {
		name, _, _ := strings.Cut(arg, "=")
		isValue := i > 0 && slices.Contains(skipped, a.args[i-1])
		if !isValue && !slices.Contains(skipped, name) {
			kept = append(kept, arg)
		}
	}
	return settings.CommandLine(kept)
}

// checkNew refuses, before the work, a file that the user will edit, if it exists or cannot be written.
func checkNew(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fault.At(path, "exists already, and is left as it is; name another file")
	}
	return checkOutputs(nil, path)
}
