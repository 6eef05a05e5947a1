package cli

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/atomicfile"
	"github.com/restock-sim/restock/internal/fit"
	"github.com/restock-sim/restock/internal/history"
	"github.com/restock-sim/restock/internal/plan"
	"github.com/restock-sim/restock/internal/queue"
	"github.com/restock-sim/restock/internal/render"
	"github.com/restock-sim/restock/internal/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/scenario"
)

type planFlags struct {
	scenarioFlags
	demand, items, orders, scenario string
	out, report                     string
	holdingRate, fillRate           string
	database                        func() string
	holdout                         int
	options                         history.Options
}

func (a *app) planCommand() *cobra.Command {
	var f planFlags
	command := &cobra.Command{
		Use:   "plan --demand FILE",
		Short: "Set reorder levels for every item of a sales history, and test them on its last periods",
		Example: "  restock plan --demand sales.csv --lead-time 2 --holding 0.1 --fill-rate 98% --out plan.xlsx\n" +
			"  restock plan --demand sales.csv --items items.csv --orders purchases.csv --holdout 12 --report plan.html",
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
	f.database = databaseFlag(command, "keep the work in an SQLite file, or share it out through a postgres:// `URL`")
	f.shortcut(command, "lead-time", "lead_time", "the default lead time, in `periods` of the demand")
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
	for _, folder := range inputs[:3] {
		if info, err := os.Stat(filepath.Dir(f.out)); f.out != "" && err == nil {
			if source, err := os.Stat(folder); err == nil && os.SameFile(info, source) {
				return fault.At("--out", "%s lies among the files that are read; write it to another folder", f.out)
			}
		}
	}
	if address := f.database(); address != "" && (address == f.out || address == f.report) {
		return fault.At("--database", "is also named for an output; give each a file of its own")
	}
	if err := checkOutputs(append(inputs, f.database()), f.out, f.report); err != nil {
		return err
	}
	request, err := a.planRequest(f)
	if err != nil {
		return err
	}
	r, err := a.runPlan(ctx, f, request)
	if err != nil {
		return err
	}
	r.Warnings = request.Defaults.Warnings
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

// commandLine returns the arguments as a shell would take them, without those that change no result.
// One of those may hold a password.
func (a *app) commandLine() string {
	words := []string{"restock"}
	skipped := []string{"--database", "--workers", "--out", "--report"}
	for i, arg := range a.args {
		if name, _, _ := strings.Cut(arg, "="); slices.Contains(skipped, name) || i > 0 && slices.Contains(skipped, a.args[i-1]) {
			continue
		}
		if strings.ContainsAny(arg, " \t\n'\"\\$`&|;<>()[]{}*?#~!") || arg == "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// share reads 0.25, 25 or 25% as a quarter.
func share(flag, text string) (*float64, error) {
	if text == "" {
		return nil, nil
	}
	number, percent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if percent || value > 1 {
		value /= 100
	}
	if err != nil || !(value > 0 && value <= 1) {
		return nil, fault.At(flag, "is %q; it must be a share above 0, such as 0.25 or 25%%", text)
	}
	return &value, nil
}

func (f *planFlags) defaults(period history.Period) (defaults scenario.Defaults, err error) {
	overrides, err := f.overrides()
	fillRate, rateErr := share("--fill-rate", f.fillRate)
	if err := cmp.Or(err, rateErr); err != nil {
		return defaults, err
	}
	if fillRate != nil {
		overrides = slices.Insert(overrides, 0, scenario.Override{Flag: "--fill-rate", Path: "constraints", Value: "[fill_rate >= " + render.Setting(*fillRate) + "]"})
	}
	text := ""
	if f.scenario != "" {
		if text, err = scenario.ReadText(f.scenario); err != nil {
			return defaults, err
		}
	}
	return scenario.ParseDefaults(cmp.Or(f.scenario, "the flags"), text, period, overrides...)
}

func (a *app) planRequest(f *planFlags) (_ *plan.Request, err error) {
	r := &plan.Request{Holdout: f.holdout, Workers: a.workers, Progress: a.progress}
	if r.HoldingRate, err = share("--holding-rate", f.holdingRate); err != nil {
		return nil, err
	}
	if r.Demand, err = history.ReadDemand(f.demand, f.options); err != nil {
		return nil, err
	}
	a.note(r.Demand.Understood.Lines()...)
	if r.Defaults, err = f.defaults(r.Demand.Period); err != nil {
		return nil, err
	}
	a.note(r.Defaults.Notes...)
	a.warn(r.Defaults.Warnings...)
	if f.items != "" {
		if r.Items, err = readCompanion(history.ReadItems, f.items, f.options); err != nil {
			return nil, err
		}
		a.note(r.Items.Understood.Lines()...)
	}
	if f.orders != "" {
		orders, err := readCompanion(history.ReadOrders, f.orders, f.options)
		if err != nil {
			return nil, err
		}
		a.note(orders.Understood.Lines()...)
		r.Supply = fit.Orders(orders)
	}
	return r, r.Check()
}

// readCompanion reads a file beside the demand. The flags that name a sheet or a column may be meant
// for the demand alone, so if the file does not fit them, it is read without.
func readCompanion[Table any](read func(string, history.Options) (*Table, error), path string, options history.Options) (*Table, error) {
	table, err := read(path, options)
	plain := options
	plain.Sheet, plain.Layout, plain.ItemColumn, plain.IgnoreColumns = "", "", "", ""
	if err != nil && plain != options {
		if table, plainErr := read(path, plain); plainErr == nil {
			return table, nil
		}
	}
	return table, err
}
