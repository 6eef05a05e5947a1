package cli

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/output/scenarioview"
	"github.com/restock-sim/restock/internal/run/sweep"
)

func (a *app) sweepCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "sweep SCENARIO",
		Short: "Optimize or simulate the scenario for every combination of some keys' values",
		Example: "  restock sweep item.yaml --vary costs.backorder=4,9,19 --vary lead_time=1..4 --report sweep.html\n" +
			"  restock sweep item.yaml --vary constants.target=0.9..0.99:0.01 --format csv",
		Args: arguments(1, 1),
	}
	flags := a.scenarioFlags(command, withSearch)
	factors := command.Flags().StringArray("vary", nil,
		"a key and its values, as `path=values`: a list with commas, or FROM..TO, or FROM..TO:STEP; may be repeated")
	simulateOnly := command.Flags().Bool("simulate", false, "only simulate the scenario's policy, or its policies")
	reportFile := command.Flags().String("report", "", "write a report with charts to an HTML `file`")
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		design := &sweep.Design{File: args[0], SimulateOnly: *simulateOnly}
		design.Factors, err = sweep.ParseFactors(*factors)
		if err != nil {
			return err
		}
		design.Overrides, err = flags.changes.Overrides()
		if err != nil {
			return err
		}
		design.Text, err = scenario.ReadText(design.File)
		if err != nil {
			return err
		}
		return a.sweep(command.Context(), design, *reportFile)
	}
	return command
}

func (a *app) sweep(ctx context.Context, design *sweep.Design, reportFile string) error {
	first, err := design.First(ctx)
	if err != nil {
		return err
	}
	if err := checkOutputs(first.Inputs, reportFile); err != nil {
		return err
	}
	a.note(first.Notes...)
	plugins, err := a.openHost()
	if err != nil {
		return err
	}
	defer plugins.Close()
	swept, err := design.Run(ctx, plugins, cmp.Or(a.workers, runtime.GOMAXPROCS(0)), a.progress)
	if err != nil {
		return err
	}
	a.warn(swept.Warnings...)
	err = a.show(scenarioview.Sweep(swept))
	if err == nil && reportFile != "" {
		page := report.Sweep(swept)
		page.Title = "Restock · sweep · " + filepath.Base(design.File)
		page.Command = a.commandLine()
		page.Scenario = database.WithoutPasswords(design.Text)
		err = a.writeReport(reportFile, page)
	}
	if err == nil && swept.Unfinished {
		return errors.New("interrupted; the result has the cells that were finished")
	}
	return err
}
