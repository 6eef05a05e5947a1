package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/output/scenarioview"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
)

func (a *app) studyCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "study FILE", Short: "Set the formulas against repeated searches of each policy, from end to end",
	}
	flags := a.scenarioFlags(command, withSearch)
	flags.registerComparison(command)
	flags.registerDatabase(command, "searches")
	command.Flags().StringVar(&flags.changes.Repeats, "repeats", "", "the `number` of searches of each policy")
	command.Flags().BoolVar(&flags.full, "full", false, "run the full size that the file gives under study.full")
	return a.scenarioCommand(command, flags, func(ctx context.Context, runner *experiment.Runner) (outcome, error) {
		r, err := a.study(ctx, runner, flags.database)
		if err != nil {
			return outcome{}, err
		}
		return outcomeOf(r, &r.Warnings, r.Best, scenarioview.Study, report.Study), nil
	})
}

// study returns the study, and keeps it in the database if there is one.
func (a *app) study(ctx context.Context, runner *experiment.Runner, database string) (*result.Study, error) {
	if database == "" {
		return runner.Study(ctx, nil)
	}
	submitter, err := a.openSubmitter(ctx, database, runner.Host, runner.Scenario.File)
	if err != nil {
		return nil, err
	}
	defer submitter.Close()
	found, err := runner.Study(ctx, submitter.Study)
	if err != nil {
		return nil, err
	}
	printed := *found
	printed.Warnings = slices.Concat(runner.Scenario.Warnings, found.Warnings)
	return found, keepPrinted(ctx, submitter, scenarioview.Study(&printed))
}
