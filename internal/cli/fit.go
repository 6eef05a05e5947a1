package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/output/fitview"
	"github.com/restock-sim/restock/internal/result/fitted"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

type fitFlags struct {
	settings.Settings
	item, scenario string
}

func (a *app) fitCommand() *cobra.Command {
	var f fitFlags
	command := &cobra.Command{
		Use:   "fit --demand FILE | --orders FILE",
		Short: "Say what a history of sales or of purchase orders shows, and write a scenario from it",
		Example: "  restock fit --demand sales.csv\n" +
			"  restock fit --demand movements.xls --sign negative --where \"Movement Type=261\"\n" +
			"  restock fit --orders purchases.xlsx --sheet 2024\n" +
			"  restock fit --demand sales.csv --orders purchases.csv --item A-100 --write-scenario item.yaml",
		Args: arguments(0, 0),
		RunE: func(command *cobra.Command, _ []string) error { return a.fit(command.Context(), f) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	a.addFlags(command, named(&f.Settings, "demand", "orders"))
	flags.StringVar(&f.item, "item", "", "fit only the item of this `name`")
	flags.StringVar(&f.scenario, "write-scenario", "", "write a scenario for the item to a new `file`")
	a.addFlags(command, grouped(&f.Settings, settings.Reading))
	return command
}

// tellAccount prints how a table was read: the routine lines as notes, and the doubts as warnings.
func (a *app) tellAccount(account reading.Account) {
	a.note(account.Lines()...)
	a.warn(account.Warnings.Messages()...)
}

func (a *app) fit(ctx context.Context, f fitFlags) error {
	if f.Demand == "" && f.Orders == "" {
		return fault.Field("", "name a history: --demand FILE for sales, or --orders FILE for purchase orders")
	}
	if f.Demand == "" {
		f.Reading.QueriesFor(reading.Orders)
	}
	if err := checkNew(f.scenario); err != nil {
		return err
	}
	var accounts []reading.Account
	demand, err := a.fitDemand(ctx, f)
	if err != nil {
		return err
	}
	if demand != nil {
		accounts = append(accounts, demand.Account)
	}
	supply, err := a.fitOrders(ctx, f, demand)
	if err != nil {
		return err
	}
	if supply != nil {
		accounts = append(accounts, supply.Account)
	}
	if err := f.Reading.CheckApplied(accounts...); err != nil {
		return err
	}
	if f.scenario != "" {
		if err := f.writeScenario(demand, supply); err != nil {
			return err
		}
		defer a.note("the scenario is in " + f.scenario + "; replace the figures marked EXAMPLE, or take them from " +
			"an item list with `restock plan --item --write-scenario`")
	}
	if supply == nil {
		return a.show(fitview.Fit(demand, nil, nil))
	}
	return a.show(fitview.Fit(demand, &supply.Supply, supply.For))
}

// fitDemand returns a catalogue with at least one item, or nil if no demand is asked for.
func (a *app) fitDemand(ctx context.Context, f fitFlags) (*fitted.Catalogue, error) {
	if f.Demand == "" {
		return nil, nil
	}
	demand, err := history.ReadDemand(ctx, f.Demand, f.Reading)
	if err != nil {
		return nil, err
	}
	a.tellAccount(demand.Account)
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
	a.warn(fmt.Sprintf("items skipped: %d; the first is %q: %s", len(catalogue.Skipped), first.Item, first.Reason))
	return catalogue, nil
}

// fitOrders returns nil if no orders are asked for. The demand may be nil.
func (a *app) fitOrders(ctx context.Context, f fitFlags, demand *fitted.Catalogue) (*fit.Supply, error) {
	if f.Orders == "" {
		return nil, nil
	}
	orders, err := purchases.ReadOrders(ctx, f.Orders, f.Reading)
	if err != nil {
		return nil, err
	}
	a.tellAccount(orders.Account)
	supply := fit.Orders(orders)
	if demand != nil {
		supply.Match(demand.Keys)
	}
	switch {
	case f.item == "":
	case demand != nil:
		supply.Narrow(demand.Items[0].Item) // which need not have been ordered yet
	default:
		name, err := orders.Item(f.item)
		if err != nil {
			return nil, err
		}
		supply.Narrow(name)
	}
	return supply, nil
}
