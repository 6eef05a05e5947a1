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
	"github.com/restock-sim/restock/internal/result"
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
	flags.registerDatabase(command, "cells")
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
		return a.sweep(command.Context(), design, flags, *reportFile)
	}
	return command
}

func (a *app) sweep(ctx context.Context, design *sweep.Design, flags *scenarioFlags, reportFile string) error {
	first, err := design.First(ctx)
	if err != nil {
		return err
	}
	if err := flags.checkOutputs(first, reportFile); err != nil {
		return err
	}
	a.note(first.Notes...)
	swept, err := a.runSweep(ctx, design, flags.database)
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

// runSweep returns the sweep, and keeps it in the database if there is one.
func (a *app) runSweep(ctx context.Context, design *sweep.Design, address string) (*result.Sweep, error) {
	plugins, err := a.openHost()
	if err != nil {
		return nil, err
	}
	defer plugins.Close()
	means := sweep.Means{Plugins: plugins, Workers: cmp.Or(a.workers, runtime.GOMAXPROCS(0)), Progress: a.progress}
	if address == "" {
		return design.Run(ctx, means)
	}
	submitter, err := a.openSubmitter(ctx, address, plugins, design.File)
	if err != nil {
		return nil, err
	}
	defer submitter.Close()
	means.Runner = submitter.Sweep
	swept, err := design.Run(ctx, means)
	if err != nil || swept.Unfinished {
		return swept, err
	}
	return swept, keepPrinted(ctx, submitter, scenarioview.Sweep(swept))
}
