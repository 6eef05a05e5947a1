package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
	"github.com/restock-sim/restock/internal/run/queue"
)

type planFlags struct {
	scenarioFlags
	planFiles
	demand, items, orders, scenario string
	stock, openOrders, forecast     string
	item, itemScenario              string
	holdingRate, fillRate           string
	lostSales                       bool
	database                        func() string
	holdout                         int
	options                         reading.Options
}

func (a *app) planCommand() *cobra.Command {
	var f planFlags
	command := &cobra.Command{
		Use:   "plan --demand FILE",
		Short: "Set reorder levels for every item of a sales history, test them, and say what to order today",
		Example: "  restock plan --demand sales.csv --lead-time 2 --holding 0.1 --fill-rate 98% --out plan.xlsx\n" +
			"  restock plan --demand sales.csv --items items.csv --holding-rate 25% --stock stock.csv --lost-sales\n" +
			"  restock plan --demand sales.csv --items items.csv --holding-rate 25% --holdout 12 --report plan.html\n" +
			"  restock plan --demand sales.csv --items items.csv --holding-rate 25% --policy min-max --out fixed.xlsx",
		Args: arguments(0, 0),
		RunE: func(command *cobra.Command, _ []string) error { return a.plan(command.Context(), &f) },
	}
	f.register(command)
	groupFlags(command, []flagGroup{
		{"Files", "demand items stock open-orders orders forecast out report"},
		{"Defaults, for the items that have none of their own",
			"lead-time fill-rate holding holding-rate order-cost backorder shortage lost-sales scenario set"},
		{"Testing the plan", "holdout item write-scenario"},
		{"Another policy or search", "policy optimizer selector budget seed"},
		{"Running it", "database help"},
	}, readingFlags)
	return command
}

func (f *planFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.demand, "demand", "", "a history of sales: a CSV, TSV, xlsx, xls or ods `file`, or a folder")
	flags.StringVar(&f.items, "items", "",
		"an item list: a `file` with prices, costs, lead times, packs, shelf lives, targets or current settings")
	flags.StringVar(&f.stock, "stock", "", "a `file` with each item's stock on hand today, to say what to order")
	flags.StringVar(&f.openOrders, "open-orders", "", "a `file` of the orders on their way, with their due dates")
	flags.StringVar(&f.orders, "orders", "", "a `file` of past purchase orders, for the lead times")
	flags.StringVar(&f.forecast, "forecast", "", "a `file` with your own forecast, in place of the built-in one")
	flags.StringVar(&f.scenario, "scenario", "", "a scenario `file` with the defaults for every item")

	f.shortcut(command, "lead-time", "lead_time",
		"the default lead `time`: periods of the demand, or with a unit, as in \"10 working days\"")
	f.shortcut(command, "holding", "costs.holding", "the default `cost` of a unit on hand for a period")
	flags.StringVar(&f.holdingRate, "holding-rate", "",
		"the default `share` of its price that a unit on hand costs in a year, such as 25%")
	flags.StringVar(&f.fillRate, "fill-rate", "", "the default `share` of demand to serve at once, such as 98%")
	f.shortcut(command, "backorder", "costs.backorder",
		"the default `cost` of a unit that a customer waits for, for a period")
	flags.BoolVar(&f.lostSales, "lost-sales", false, "customers do not wait: demand that is not served at once is lost")
	f.shortcut(command, "shortage", "costs.shortage", "the default `cost` of a unit that is not served at once")
	f.shortcut(command, "order-cost", "costs.order", "the default `cost` of placing an order")

	flags.IntVar(&f.holdout, "holdout", 0, "plan without this `number` of last periods, then replay them")
	f.planFiles.register(command)
	flags.StringVar(&f.item, "item", "", "the `name` of the item for --write-scenario")
	flags.StringVar(&f.itemScenario, "write-scenario", "",
		"instead of planning, write one item's scenario to a new `file`, for a close look with optimize")
	f.database = databaseFlag(command, "keep the work in an SQLite file, or share it out through a postgres:// `URL`")
	f.registerSearch(command)
	f.scenarioFlags.register(command)
	tableFlags(command, &f.options)
}

// check refuses flags that do not go together, before any work.
func (f *planFlags) check() error {
	if f.demand == "" {
		return fault.Field("", "name the sales history with --demand FILE")
	}
	inputs := []string{f.demand, f.items, f.orders, f.scenario, f.stock, f.openOrders, f.forecast, f.options.InStock}
	if err := f.planFiles.check(f.database(), inputs...); err != nil {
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
	request, doubts, err := a.planRequest(f)
	if err != nil {
		return err
	}
	if err := f.checkRows(request.Rows()); err != nil {
		return err
	}
	warnings := request.Warnings
	a.warn(warnings...)
	a.note(request.Notes...)
	if f.item != "" {
		return a.writeItemScenario(request.Catalogue, f.item, f.itemScenario)
	}
	output := &result.PlanOutput{
		Demand: filepath.Base(f.demand), Command: a.commandLine(), Scenario: request.Defaults.YAML(),
	}
	err = a.runPlan(ctx, f.database(), request, output, slices.Concat(doubts, warnings))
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
	if err := writeText(path, text); err != nil {
		return err
	}
	_, err = fmt.Fprintf(a.stdout, "Wrote %s. For the item's best fixed levels, with charts, run:\n\n"+
		"  restock optimize %[1]s --report item.html\n", path)
	return err
}

// runPlan puts the plan in the output, and the output in the database if there is one.
func (a *app) runPlan(
	ctx context.Context, database string, request *plan.Request, output *result.PlanOutput, warnings []string,
) error {
	plugins, err := a.openHost()
	if err != nil {
		return err
	}
	defer plugins.Close()
	run := func(runner plan.Runner) (err error) {
		output.Plan, _, err = plan.Run(ctx, plugins, request, runner)
		if err == nil {
			output.Plan.Warnings = warnings
		}
		return err
	}
	if database == "" {
		return run(plan.Local{})
	}
	store, err := queue.Open(ctx, database, a.log)
	if err != nil {
		return err
	}
	defer store.Close()
	submitter, err := store.Submitter(plugins, output.Demand, a.workers)
	if err != nil {
		return err
	}
	if err := run(submitter); err != nil {
		return err
	}
	return submitter.Keep(ctx, output)
}
