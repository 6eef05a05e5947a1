package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/queue"
)

type planFlags struct {
	scenarioFlags
	demand, items, orders, scenario string
	out, report, item, itemScenario string
	holdingRate, fillRate           string
	database                        func() string
	holdout                         int
	options                         reading.Options
}

func (a *app) planCommand() *cobra.Command {
	var f planFlags
	command := &cobra.Command{
		Use:   "plan --demand FILE",
		Short: "Set reorder levels for every item of a sales history, and test them on its last periods",
		Example: "  restock plan --demand sales.csv --lead-time 2 --holding 0.1 --fill-rate 98% --out plan.xlsx\n" +
			"  restock plan --demand sales.csv --items items.csv --orders purchases.csv --holding-rate 25% --holdout 12 --report plan.html\n" +
			"  restock plan --demand sales.csv --items items.csv --holding-rate 25% --order-cost 10 --policy min-max --out fixed.xlsx",
		Args: arguments(0, 0),
		RunE: func(command *cobra.Command, _ []string) error { return a.plan(command.Context(), &f) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.demand, "demand", "", "a history of sales: a CSV, TSV or xlsx `file`, or a folder of them")
	flags.StringVar(&f.items, "items", "", "an item list: a `file` with prices, costs, lead times, packs, targets or current settings")
	flags.StringVar(&f.orders, "orders", "", "a `file` of purchase orders, for the lead times")
	flags.StringVar(&f.scenario, "scenario", "", "a scenario `file` with the defaults for every item")
	flags.IntVar(&f.holdout, "holdout", 0, "choose without this `number` of last periods, then replay them")
	flags.StringVar(&f.out, "out", "", "write every item's settings to a .csv or .xlsx `file`")
	flags.StringVar(&f.report, "report", "", "write a report to an HTML `file`")
	flags.StringVar(&f.item, "item", "", "the `name` of the item for --write-scenario")
	flags.StringVar(&f.itemScenario, "write-scenario", "", "instead of planning, write one item's scenario to a new `file`, for a close look with optimize")
	f.database = databaseFlag(command, "keep the work in an SQLite file, or share it out through a postgres:// `URL`")
	f.shortcut(command, "lead-time", "lead_time", "the default lead `time`: periods of the demand, or with a unit, as in \"2 weeks\"")
	f.shortcut(command, "holding", "costs.holding", "the default `cost` of a unit on hand for a period")
	flags.StringVar(&f.holdingRate, "holding-rate", "", "the default `share` of its price that a unit on hand costs in a year, such as 25%")
	f.shortcut(command, "backorder", "costs.backorder", "the default `cost` of a unit that a customer waits for, for a period")
	f.shortcut(command, "order-cost", "costs.order", "the default `cost` of placing an order")
	flags.StringVar(&f.fillRate, "fill-rate", "", "the default `share` of demand to serve at once, such as 98%")
	f.registerSearch(command)
	f.register(command)
	tableFlags(command, &f.options)
	return command
}

func (a *app) plan(ctx context.Context, f *planFlags) error {
	if f.demand == "" {
		return fault.Field("", "name the sales history with --demand FILE")
	}
	extension := strings.ToLower(filepath.Ext(f.out))
	if f.out != "" && extension != ".xlsx" && extension != ".csv" {
		return fault.At("--out", "%s must end in .csv or .xlsx", f.out)
	}
	inputs := []string{f.demand, f.items, f.orders, f.scenario}
	if address := f.database(); address != "" && (address == f.out || address == f.report) {
		return fault.At("--database", "is also named for an output; give each a file of its own")
	}
	if err := checkOutputs(append(inputs, f.database()), f.out, f.report); err != nil {
		return err
	}
	if (f.item == "") != (f.itemScenario == "") || f.item != "" && f.out+f.report != "" {
		return fault.Field("", "for a close look at one item, give --item NAME --write-scenario FILE without --out and --report, then run `restock optimize FILE`; an item list is --items")
	}
	if err := checkNew(f.itemScenario); err != nil {
		return err
	}
	request, err := a.planRequest(f)
	if err != nil {
		return err
	}
	warnings := request.Warnings()
	if a.warn(warnings...); request.OrdersAreFree() {
		a.note("no order cost is given, so the plan orders as often as it can; --order-cost gives one")
	}
	if f.item != "" {
		return a.writeItemScenario(request, f.item, f.itemScenario)
	}
	r, err := a.runPlan(ctx, f, request)
	if err != nil {
		return err
	}
	r.Warnings = slices.Concat(request.Defaults.Warnings, warnings)
	view := render.Plan(r, 10)
	if err := a.show(view); err != nil {
		return err
	}
	if f.out == "" {
		a.note("--out plan.xlsx writes every item's settings")
	} else if err := atomicfile.Write(f.out, func(w io.Writer) error {
		if extension == ".xlsx" {
			return render.WritePlanWorkbook(w, view.Records)
		}
		return render.WriteCSV(w, view.Records)
	}); err != nil {
		return err
	}
	if f.report == "" {
		return nil
	}
	page := report.Plan(r)
	page.Title, page.Command, page.Scenario = "Restock · plan · "+filepath.Base(f.demand), a.commandLine(), request.Defaults.YAML()
	return a.writeReport(f.report, page)
}

func (a *app) writeItemScenario(request *plan.Request, item, path string) error {
	text, err := request.Scenario(item)
	if err == nil {
		err = writeText(path, text)
	}
	if err == nil {
		_, err = fmt.Fprintf(a.stdout, "Wrote %s. For the item's best fixed levels, with charts, run:\n\n  restock optimize %[1]s --report item.html\n", path)
	}
	return err
}

func (a *app) runPlan(ctx context.Context, f *planFlags, request *plan.Request) (*result.Plan, error) {
	plugins, err := a.openHost()
	if err != nil {
		return nil, err
	}
	defer plugins.Close()
	if f.database() == "" {
		return plan.Run(ctx, plugins, request, plan.Local{})
	}
	store, err := queue.Open(ctx, f.database(), a.log)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	submitter, err := store.Submitter(plugins, filepath.Base(f.demand), a.workers)
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx, plugins, request, submitter)
}
