package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/tables"
)

// share reads 0.25, 25 or 25% as a quarter.
func share(flag, text string) (*float64, error) {
	if text == "" {
		return nil, nil
	}
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(number), ",", ".", 1), 64)
	if percent || value > 1 {
		value /= 100
	}
	if err != nil || !(value > 0 && value <= 1) {
		return nil, fault.At(flag, "is %q; it must be a share above 0, such as 0.25 or 25%%", text)
	}
	return &value, nil
}

// inPeriods converts a lead time with a unit to periods, and explains a holding cost that is a rate.
func inPeriods(o *scenario.Override, demand *history.Demand) error {
	if o.Flag == "--holding" && strings.HasSuffix(o.Value, "%") {
		return fault.At(o.Flag,
			"is the cost of a unit for a %s; for a share of the price a year, write --holding-rate %s",
			demand.Period.Noun(), o.Value)
	}
	_, err := strconv.ParseFloat(o.Value, 64)
	if o.Flag != "--lead-time" || err == nil || strings.HasPrefix(strings.TrimSpace(o.Value), "{") {
		return nil // a number or a distribution is the scenario's to read
	}
	duration, err := calendar.ParseDuration(o.Value)
	if err != nil {
		return fault.At(o.Flag, "%q %v", o.Value, err)
	}
	periods, ok := demand.Periods(duration)
	if !ok {
		return fault.At(o.Flag, "%q cannot be turned into periods of the demand; give their number, "+
			"or say what a period is with --period", o.Value)
	}
	o.Value = render.Exact(periods)
	return nil
}

func (f *planFlags) defaults(demand *history.Demand) (defaults scenario.Defaults, _ error) {
	overrides, err := f.overrides()
	if err != nil {
		return defaults, err
	}
	for i := range overrides {
		if err := inPeriods(&overrides[i], demand); err != nil {
			return defaults, err
		}
	}
	fillRate, err := share("--fill-rate", f.fillRate)
	if err != nil {
		return defaults, err
	}
	if fillRate != nil {
		constraints := "[fill_rate >= " + render.Setting(*fillRate) + "]"
		overrides = slices.Insert(overrides, 0, scenario.Override{
			Flag: "--fill-rate", Path: "constraints", Value: constraints,
		})
	}
	if f.lostSales {
		overrides = slices.Insert(overrides, 0, scenario.Override{
			Flag: "--lost-sales", Path: "rules.unmet", Value: "lost",
		})
	}
	text := ""
	if f.scenario != "" {
		text, err = scenario.ReadText(f.scenario)
		if err != nil {
			return defaults, err
		}
	}
	return scenario.ParseDefaults(cmp.Or(f.scenario, "the flags"), text, demand.Period, overrides...)
}

// planRequest reads a plan's files. It also returns the doubts about them, which it has printed.
func (a *app) planRequest(f *planFlags) (r *plan.Request, doubts []string, err error) {
	terms := catalogue.Terms{Holdout: f.holdout}
	given := &tables.Tables{}
	terms.HoldingRate, err = share("--holding-rate", f.holdingRate)
	if err != nil {
		return nil, nil, err
	}
	given.Demand, err = history.ReadDemand(context.TODO(), f.demand, f.options)
	if err != nil {
		return nil, nil, err
	}
	others := &companions{app: a, options: f.options}
	others.tell(given.Demand.Account)
	terms.Defaults, err = f.defaults(given.Demand)
	if err != nil {
		return nil, nil, err
	}
	a.note(terms.Defaults.Notes...)
	a.warn(terms.Defaults.Warnings...)

	if err := others.readInto(given, f); err != nil {
		return nil, nil, err
	}
	for _, account := range others.accounts {
		doubts = append(doubts, account.Warnings.Messages()...)
	}
	r = &plan.Request{Workers: a.workers, Progress: a.progress}
	r.Catalogue, err = catalogue.New(given, terms)
	return r, append(doubts, terms.Defaults.Warnings...), err
}

// companions reads the tables beside the demand, and keeps the first error.
type companions struct {
	app      *app
	options  reading.Options
	accounts []reading.Account
	err      error
}

func (c *companions) tell(account reading.Account) {
	c.app.tellAccount(account)
	c.accounts = append(c.accounts, account)
}

// readInto gives a request the tables that the flags name beside its demand.
func (c *companions) readInto(r *tables.Tables, f *planFlags) error {
	listAccount := func(list *itemlist.List) reading.Account { return list.Account }
	r.Items = readCompanion(c, f.items, itemlist.Read, listAccount)
	r.Stock = readCompanion(c, f.stock, itemlist.ReadStock, listAccount)
	r.OpenOrders = readCompanion(c, f.openOrders, purchases.ReadOpenOrders,
		func(orders *purchases.OpenOrders) reading.Account { return orders.Account })
	r.Forecast = readCompanion(c, f.forecast, history.ReadForecast,
		func(forecast *history.UserForecast) reading.Account { return forecast.Account })
	orders := readCompanion(c, f.orders, purchases.ReadOrders,
		func(orders *purchases.Orders) reading.Account { return orders.Account })
	if err := cmp.Or(c.err, f.options.CheckApplied(c.accounts...)); err != nil {
		return err
	}
	if orders != nil {
		r.Supply = fit.Orders(orders)
	}
	return nil
}

// readCompanion reads a table, if one is named. The flags that name a sheet or a column may be meant for the demand
// alone, so if the table does not fit them, it is read without.
func readCompanion[Table any](
	c *companions, path string, read func(context.Context, string, reading.Options) (*Table, error),
	account func(*Table) reading.Account,
) *Table {
	if path == "" || c.err != nil {
		return nil
	}
	table, err := read(context.TODO(), path, c.options)
	plain := c.options
	plain.Sheet = ""
	plain.Layout = ""
	plain.ItemColumn = ""
	plain.DateColumn = ""
	plain.QuantityColumn = ""
	plain.IgnoreColumns = ""
	if err != nil && plain != c.options {
		var plainErr error
		table, plainErr = read(context.TODO(), path, plain)
		if plainErr == nil {
			c.app.note(fmt.Sprintf("%s is read without the flags that name a sheet, a layout or columns, "+
				"because they do not fit it (%v)", path, err))
			err = nil
		}
	}
	if err != nil {
		c.err = err
		return nil
	}
	c.tell(account(table))
	return table
}
