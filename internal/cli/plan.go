package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// planFlags are a plan's settings, and what the terminal is to do with the plan.
type planFlags struct {
	settings.Settings
	planFiles
	item, itemScenario string
	project            string
	database           func() string
}

func (a *app) planCommand() *cobra.Command {
	var f planFlags
	command := &cobra.Command{
		Use:   "plan --demand FILE",
		Short: "Set reorder levels for every item of a sales history, test them, and say what to order today",
		Example: "  restock plan --demand sales.csv --lead-time 2 --holding 0.1 --fill-rate 98% --out plan.xlsx\n" +
			"  restock plan --demand sales.csv --items items.csv --stock stock.csv --holding-rate 25% --fill-rate 98%",
		Args: arguments(0, 0),
		RunE: func(command *cobra.Command, _ []string) error {
			if f.project != "" {
				return a.planProject(command.Context(), &f, command.Flags().Changed)
			}
			return a.plan(command.Context(), &f)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	a.addFlags(command, f.All())
	f.register(command)
	flags.StringVar(&f.project, "project", "",
		"a `folder` that keeps the settings, the plans and the placed orders; flags replace its saved ones")
	inGroup(command, settings.Files, "project", "out", "report")
	flags.StringVar(&f.item, "item", "", "the `name` of the item for --write-scenario")
	flags.StringVar(&f.itemScenario, "write-scenario", "",
		"instead of planning, write one item's scenario to a new `file`, for a close look with optimize")
	inGroup(command, settings.Testing, "item", "write-scenario")
	f.database = databaseFlag(command, "keep the work in an SQLite file, or share it out through a postgres:// `URL`")
	command.SetUsageFunc(func(command *cobra.Command) error { return planUsage(command, isTerminal(a.stdout)) })
	return command
}

// check refuses flags that do not go together, before any work.
func (f *planFlags) check() error {
	if err := f.planFiles.check(f.database(), f.Paths()...); err != nil {
		return err
	}
	if (f.item == "") != (f.itemScenario == "") || f.item != "" && f.out+f.report != "" {
		return fault.Field("", "for a close look at one item, give --item NAME --write-scenario FILE without --out "+
			"and --report, then run `restock optimize FILE`; an item list is --items")
	}
	return checkNew(f.itemScenario)
}

func (a *app) plan(ctx context.Context, f *planFlags) error {
	if err := f.check(); err != nil {
		return err
	}
	if !database.IsServer(f.database()) { // there, this process's time limits how many workers can be kept busy
		defer spareMemory()()
	}
	request, err := plan.Prepare(ctx, &f.Settings, a.log)
	if err != nil {
		return err
	}
	return a.carryOut(f, request, func() (*result.PlanOutput, error) {
		return a.runPlan(ctx, f.database(), request, f.report != "")
	})
}

// carryOut does with a catalogue what the flags ask for.
func (a *app) carryOut(f *planFlags, request *plan.Request, run func() (*result.PlanOutput, error)) error {
	if err := f.checkRows(request.Rows()); err != nil {
		return err
	}
	if f.item != "" {
		return a.writeItemScenario(request.Catalogue, f.item, f.itemScenario)
	}
	request.Command = a.commandLine() // as it was typed, with the flags that are no settings
	output, err := run()
	if err != nil {
		return err
	}
	return a.deliverPlan(output, f.planFiles)
}

func (a *app) writeItemScenario(items *catalogue.Catalogue, item, path string) error {
	text, err := options.Scenario(items, item)
	if err != nil {
		return err
	}
	if err := atomicfile.WriteText(path, text); err != nil {
		return err
	}
	_, err = fmt.Fprintf(a.stdout, "Wrote %s. For its best fixed levels, with charts, run:\n\n"+
		"  restock optimize %[1]s --report item.html\n", path)
	return err
}

// runPlan returns the plan, and keeps it in the database if there is one.
func (a *app) runPlan(
	ctx context.Context, address string, request *plan.Request, hasReport bool,
) (*result.PlanOutput, error) {
	plugins, err := a.openHost()
	if err != nil {
		return nil, err
	}
	defer plugins.Close()
	means := plan.Means{Plugins: plugins, Runner: plan.Local{}, Workers: a.workers, Progress: a.progress}
	means.DrawsCurve = hasReport || address != "" // a stored plan may be asked for its report later
	means.IsLast = true
	if address == "" {
		output, _, err := request.Run(ctx, means)
		return output, err
	}
	submitter, err := a.openSubmitter(ctx, address, plugins, request.Name)
	if err != nil {
		return nil, err
	}
	defer submitter.Close()
	means.Runner = submitter
	output, _, err := request.Run(ctx, means)
	if err != nil {
		return nil, err
	}
	return output, submitter.Keep(ctx, output)
}
