package cli

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/output/render"
)

type fitFlags struct {
	demand, orders, item, scenario string
	options                        reading.Options
}

func (a *app) fitCommand() *cobra.Command {
	var f fitFlags
	command := &cobra.Command{
		Use:   "fit --demand FILE | --orders FILE",
		Short: "Say what a history of sales or of purchase orders shows, and write a scenario from it",
		Example: "  restock fit --demand sales.csv\n  restock fit --orders purchases.xlsx --sheet 2024\n" +
			"  restock fit --demand sales.csv --orders purchases.csv --item A-100 --write-scenario item.yaml",
		Args: arguments(0, 0),
		RunE: func(*cobra.Command, []string) error { return a.fit(f) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.demand, "demand", "", "a history of sales: a CSV, TSV or xlsx `file`, or a folder of them")
	flags.StringVar(&f.orders, "orders", "", "a `file` or folder of purchase orders, with the dates of order and receipt")
	flags.StringVar(&f.item, "item", "", "fit only the item of this `name`")
	flags.StringVar(&f.scenario, "write-scenario", "", "write a scenario for the item to a new `file`")
	tableFlags(command, &f.options)
	return command
}

// tableFlags adds the flags that settle what a table leaves open.
func tableFlags(command *cobra.Command, options *reading.Options) {
	for _, field := range options.Fields() {
		command.Flags().StringVar(field.Value, field.Name, "", field.Usage)
	}
}

func (a *app) fit(f fitFlags) error {
	if f.demand == "" && f.orders == "" {
		return fault.Field("", "name a history: --demand FILE for sales, or --orders FILE for purchase orders")
	}
	if err := checkNew(f.scenario); err != nil {
		return err
	}
	demand, err := a.fitDemand(f)
	if err != nil {
		return err
	}
	if demand != nil && f.item != "" {
		f.item = demand.Items[0].Item
	}
	supply, err := a.fitOrders(f)
	if err != nil {
		return err
	}
	if f.scenario != "" {
		if err := f.writeScenario(demand, supply); err != nil {
			return err
		}
		defer a.note("the scenario is in " + f.scenario + "; replace the figures marked EXAMPLE, or take them from an item list with `restock plan --item --write-scenario`")
	}
	return a.show(render.Fit(demand, supply))
}

// fitDemand returns a catalogue with at least one item, or nil if no demand is asked for.
func (a *app) fitDemand(f fitFlags) (*fit.Catalogue, error) {
	if f.demand == "" {
		return nil, nil
	}
	demand, err := history.ReadDemand(f.demand, f.options)
	if err != nil {
		return nil, err
	}
	a.note(demand.Account.Lines()...)
	if f.item != "" {
		series, err := demand.Item(f.item)
		if err != nil {
			return nil, err
		}
		demand.Items = []history.Series{series}
	}
	catalogue := fit.Demand(demand)
	if len(catalogue.Skipped) == 0 {
		return catalogue, nil
	}
	first := catalogue.Skipped[0]
	if len(catalogue.Items) == 0 {
		return nil, fault.Field("", "no item can be fitted; for %q: %s", first.Item, first.Reason)
	}
	a.log.Warn().Msgf("items skipped: %d; the first is %q: %s", len(catalogue.Skipped), first.Item, first.Reason)
	return catalogue, nil
}

func (a *app) fitOrders(f fitFlags) (*fit.Supply, error) {
	if f.orders == "" {
		return nil, nil
	}
	orders, err := purchases.ReadOrders(f.orders, f.options)
	if err != nil {
		return nil, err
	}
	a.note(orders.Account.Lines()...)
	supply := fit.Orders(orders)
	if f.item == "" {
		return supply, nil
	}
	// An item that the demand has need not have been ordered yet; alone, an unknown name is a slip.
	name, err := orders.Item(f.item)
	if err != nil && f.demand == "" {
		return nil, err
	}
	supply.Narrow(cmp.Or(name, f.item))
	return supply, nil
}

func (f fitFlags) writeScenario(demand *fit.Catalogue, supply *fit.Supply) error {
	s := render.FittedScenario{Period: cmp.Or(calendar.PeriodNamed(f.options.Period), calendar.Day)}
	if demand != nil {
		if len(demand.Items)+len(demand.Skipped) > 1 {
			return fault.At("--write-scenario", "a scenario is one item, and %s has %d; choose one, as with --item %q", f.demand, demand.Account.Items, demand.Items[0].Item)
		}
		s.Period, s.Item, f.item = demand.Period, &demand.Items[0], demand.Items[0].Item
		s.Demand = [][2]string{{"history", pathFrom(filepath.Dir(f.scenario), f.demand)}, {"item", f.item}}
		for _, field := range f.options.Fields() {
			if *field.Value != "" && !slices.Contains([]string{"ordered-column", "received-column", "supplier-column", "location-column"}, field.Name) {
				s.Demand = append(s.Demand, [2]string{strings.ReplaceAll(field.Name, "-", "_"), *field.Value})
			}
		}
	}
	if supply != nil {
		s.Lead = supply.For(f.item, "")
		leadTime, err := s.Lead.Distribution(s.Period)
		if err != nil {
			return err
		}
		s.LeadTime = &leadTime
	}
	return writeText(f.scenario, s.YAML())
}

// pathFrom returns the path as a scenario in the folder must spell it.
func pathFrom(folder, path string) string {
	from, fromErr := filepath.Abs(folder)
	to, toErr := filepath.Abs(path)
	if filepath.IsAbs(path) || fromErr != nil || toErr != nil {
		return path
	}
	if relative, err := filepath.Rel(from, to); err == nil {
		return filepath.ToSlash(relative)
	}
	return to
}
