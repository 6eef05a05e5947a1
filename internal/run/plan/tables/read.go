package tables

import (
	"context"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/kits"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// A kind is a kind of table: the path that the settings give it, and how it is read into its place.
type kind struct {
	name reading.Kind
	path string
	read reader
}

type reader func(ctx context.Context, path string, options reading.Options) (reading.Account, error)

// kinds declares the kinds of table, in the order in which they are read.
func (t *Tables) kinds(s *settings.Settings) []kind {
	ofList := func(list *itemlist.List) reading.Account { return list.Account }
	ofOrders := func(orders *purchases.OpenOrders) reading.Account { return orders.Account }
	return []kind{
		{reading.Demand, s.Demand, into(&t.Demand, history.ReadDemand,
			func(demand *history.Demand) reading.Account { return demand.Account })},
		{reading.Items, s.Items, into(&t.Items, itemlist.Read, ofList)},
		{reading.Stock, s.Stock, into(&t.Stock, itemlist.ReadStock, ofList)},
		{reading.OpenOrders, s.OpenOrders, into(&t.OpenOrders, purchases.ReadOpenOrders, ofOrders)},
		{reading.CustomerOrders, s.CustomerOrders, into(&t.CustomerOrders, purchases.ReadCustomerOrders, ofOrders)},
		{reading.Suppliers, s.Suppliers, into(&t.Suppliers, itemlist.ReadSuppliers, ofList)},
		{reading.Locations, s.Locations, into(&t.Locations, itemlist.ReadLocations, ofList)},
		{reading.Kits, s.Kits, into(&t.Kits, kits.Read, func(kits *kits.Kits) reading.Account { return kits.Account })},
		{reading.Events, s.Events, into(&t.Events, drivers.ReadEvents,
			func(events *drivers.Events) reading.Account { return events.Account })},
		{reading.Forecast, s.Forecast, into(&t.Forecast, history.ReadForecast,
			func(forecast *history.UserForecast) reading.Account { return forecast.Account })},
		{reading.Orders, s.Orders, into(&t.Supply, readSupply,
			func(supply *fit.Supply) reading.Account { return supply.Account })},
	}
}

func into[Table any](
	place **Table, read func(context.Context, string, reading.Options) (*Table, error),
	accountOf func(*Table) reading.Account,
) reader {
	return func(ctx context.Context, path string, options reading.Options) (_ reading.Account, err error) {
		*place, err = read(ctx, path, options)
		if err != nil {
			return reading.Account{}, err
		}
		return accountOf(*place), nil
	}
}

func readSupply(ctx context.Context, path string, options reading.Options) (*fit.Supply, error) {
	orders, err := purchases.ReadOrders(ctx, path, options)
	if err != nil {
		return nil, err
	}
	return fit.Orders(orders), nil
}

// Read reads the tables that the settings name. With an error, it still returns those that it has read before.
func Read(ctx context.Context, s *settings.Settings) (*Tables, error) {
	t := &Tables{}
	if s.Demand == "" {
		return t, question.About("", "there is no sales history").
			Offer(question.Supply("demand").Worded("name it with %s FILE"))
	}
	options := s.Reading
	options.ForPlan = true
	options.Drivers = s.Drivers
	options.WithSuppliers = s.Suppliers != ""
	options.Today = s.Today.Value
	options.WithOpenOrders = s.OpenOrders != ""
	given := slices.DeleteFunc(t.kinds(s), func(k kind) bool { return k.path == "" })
	for _, k := range given {
		account, err := k.readWith(ctx, options)
		if len(given) > 1 {
			k.name.Confine(account.Warnings...)
			k.name.ConfineError(err)
		}
		if err != nil {
			t.Failed = k.name
			return t, err
		}
		t.Accounts = append(t.Accounts, account)
	}
	if err := drivers.CheckNamed(s.Drivers, t.Demand.Account, t.Demand.Drivers, t.Events); err != nil {
		t.Failed = reading.Demand
		return t, err
	}
	return t, s.Reading.CheckApplied(t.Accounts...)
}

// readWith reads the table. The options that name a sheet or a column may be meant for the demand alone, so another
// table that does not fit them is read without.
func (k kind) readWith(ctx context.Context, options reading.Options) (reading.Account, error) {
	account, err := k.read(ctx, k.path, options)
	plain := options
	plain.Sheet = ""
	plain.Layout = ""
	plain.ItemColumn = ""
	plain.DateColumn = ""
	plain.QuantityColumn = ""
	plain.IgnoreColumns = ""
	if err == nil || k.name == reading.Demand || plain == options {
		return account, err
	}
	account, plainErr := k.read(ctx, k.path, plain)
	if plainErr != nil {
		return account, err
	}
	account.Notes = append(account.Notes, fmt.Sprintf("%s is read without the flags that name a sheet, a layout or "+
		"columns, because they do not fit it (%v)", account.Path, err))
	return account, nil
}
