package cli

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/output/scenarioview"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
)

// outcomeOf pairs a result with the functions that lay it out.
func outcomeOf[R any](
	r *R, warnings *[]string, best *result.Simulation,
	view func(*R) render.View, page func(*R, *result.CloseUp) *report.Page,
) outcome {
	return outcome{
		warnings: warnings, best: best,
		view: func() render.View { return view(r) },
		page: func(closeUp *result.CloseUp) *report.Page { return page(r, closeUp) },
	}
}

func (a *app) simulateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "simulate SCENARIO",
		Short:   "Estimate the cost and service of the scenario's policy",
		Example: "  restock simulate item.yaml --set policy.params.order_up_to=1520",
	}
	return a.scenarioCommand(command, a.scenarioFlags(command, withoutSearch), simulate)
}

func simulate(ctx context.Context, runner *experiment.Runner) (outcome, error) {
	r, err := runner.Simulate(ctx)
	if err != nil {
		return outcome{}, err
	}
	return outcomeOf(r, &r.Warnings, r, scenarioview.Simulation, report.Simulation), nil
}

func (a *app) optimizeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "optimize SCENARIO",
		Short: "Find the best settings of the scenario's policy or, if it names none, the best of all policies",
		Example: "  restock optimize item.yaml --report item.html\n" +
			"  restock optimize item.yaml --policy order-up-to,min-max --set 'constraints=[fill_rate >= 0.98]'",
	}
	return a.scenarioCommand(command, a.scenarioFlags(command, withSearch), optimize)
}

func optimize(ctx context.Context, runner *experiment.Runner) (outcome, error) {
	r, err := runner.Optimize(ctx)
	if err != nil {
		return outcome{}, err
	}
	found := outcomeOf(r, &r.Warnings, r.Best, scenarioview.Optimization, report.Optimization)
	if r.Unfinished {
		found.failure = errors.New("interrupted; the result is the best so far")
	}
	return found, nil
}

func (a *app) heuristicsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "heuristics SCENARIO",
		Short: "Show the settings that formulas give, with their predicted and their simulated cost",
	}
	flags := a.scenarioFlags(command, withoutSearch)
	return a.scenarioCommand(command, flags, func(ctx context.Context, runner *experiment.Runner) (outcome, error) {
		r, err := runner.Heuristics(ctx)
		if err != nil {
			return outcome{}, err
		}
		best := result.Cheapest(result.Solved(r.Heuristics))
		return outcomeOf(r, &r.Warnings, best, scenarioview.Heuristics, report.Heuristics), nil
	})
}

func (a *app) compareCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "compare FILE",
		Short: "Test and cluster several policies on shared random numbers",
		Long: "Test and cluster several policies on shared random numbers. FILE is a scenario with a list:\n\n" +
			"  policies:\n    - {label: daily, name: order-up-to, params: {order_up_to: 1500}}\n" +
			"    - {label: lots, name: reorder-point, params: {reorder_point: 1300, order_quantity: 280}}",
	}
	flags := a.scenarioFlags(command, withoutSearch)
	flags.registerComparison(command)
	command.Flags().StringVar(&flags.samples, "samples", "",
		"write each policy's objective in each replication to a CSV `file`")
	withHeuristics := command.Flags().Bool("heuristics", false, "add the settings that formulas give")
	return a.scenarioCommand(command, flags, func(ctx context.Context, runner *experiment.Runner) (outcome, error) {
		r, err := runner.Compare(ctx, *withHeuristics)
		if err != nil {
			return outcome{}, err
		}
		found := outcomeOf(r, &r.Warnings, result.Cheapest(r.Policies), scenarioview.Comparison, report.Comparison)
		if flags.samples != "" {
			err = atomicfile.Write(flags.samples, func(w io.Writer) error {
				return render.WriteCSV(w, scenarioview.Samples(r))
			})
		}
		if *withHeuristics {
			found.flags = " --heuristics"
		}
		return found, err
	})
}

// A scenarioAction is what a command does with a scenario and the plugins.
type scenarioAction func(context.Context, *experiment.Runner) (outcome, error)

// scenarioCommand completes a command that runs one scenario file with the plugins.
func (a *app) scenarioCommand(command *cobra.Command, flags *scenarioFlags, run scenarioAction) *cobra.Command {
	var files outputFiles
	command.Flags().StringVar(&files.report, "report", "", "write a report with charts to an HTML `file`")
	command.Flags().StringVar(&files.trace, "trace", "",
		"write the (best) policy's first replication, event by event, to a CSV `file`")
	command.Args = arguments(1, 1)
	command.RunE = func(command *cobra.Command, args []string) error {
		s, err := flags.load(command.Context(), args[0])
		if err != nil {
			return err
		}
		if err := flags.checkOutputs(s, files.report, files.trace); err != nil {
			return err
		}
		a.note(s.Notes...)
		a.warn(s.Warnings...)
		plugins, err := a.openHost(unneededKinds(s, flags.searches)...)
		if err != nil {
			return err
		}
		defer plugins.Close()
		runner := &experiment.Runner{Host: plugins, Scenario: s, Progress: a.progress}
		found, err := run(command.Context(), runner)
		if err == nil {
			err = a.writeOutputs(command.Context(), runner, command.Name(), found, files)
		}
		return s.Locate(err)
	}
	return command
}
