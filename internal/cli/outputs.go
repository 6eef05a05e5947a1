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
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
)

// checkOutputs refuses, before the work, an output file that cannot be written or is named twice.
func checkOutputs(inputs []string, outputs ...string) error {
	for i, output := range outputs {
		if output == "" {
			continue
		}
		if slices.Contains(outputs[:i], output) {
			return fault.At(output, "is named for two outputs; give each a file of its own")
		}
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
	s := runner.Scenario
	a.warn(*found.warnings...)
	*found.warnings = slices.Concat(s.Warnings, *found.warnings)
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
	}
	if files.report == "" {
		return found.failure
	}
	var closeUp *result.CloseUp
	if found.best != nil {
		var err error
		closeUp, err = runner.CloseUp(ctx, found.best)
		if err != nil {
			return err
		}
	}
	page := found.page(closeUp)
	name := filepath.Base(s.File)
	page.Title = "Restock · " + command + " · " + name
	page.Command = "restock " + command + " " + name + found.flags
	page.Scenario = s.YAML()
	return errors.Join(a.writeReport(files.report, page), found.failure)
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
	_ = writer.Write(render.TraceHeader(r.StockPoints != nil)) // the writer keeps its first error
	err := runner.Trace(ctx, r, func(event inventory.Event) bool {
		return writer.Write(render.TraceRecord(event)) == nil
	})
	writer.Flush()
	return errors.Join(err, writer.Error())
}

// commandLine returns the arguments as a shell would take them, without those that change no result.
// One of those may hold a password.
func (a *app) commandLine() string {
	words := []string{"restock"}
	skipped := []string{"--database", "--workers", "--out", "--report"}
	for i, arg := range a.args {
		name, _, _ := strings.Cut(arg, "=")
		if slices.Contains(skipped, name) || i > 0 && slices.Contains(skipped, a.args[i-1]) {
			continue
		}
		if strings.ContainsAny(arg, " \t\n'\"\\$`&|;<>()[]{}*?#~!") || arg == "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// checkNew refuses, before the work, a file that the user will edit, if it exists or cannot be written.
func checkNew(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fault.At(path, "exists already, and is left as it is; name another file")
	}
	return checkOutputs(nil, path)
}

func writeText(path, text string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
