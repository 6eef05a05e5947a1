package cli

import (
	"cmp"
	"fmt"
	"regexp"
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
)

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

// plainValue converts a lead time with a unit to periods, and explains a holding cost that is a rate.
func plainValue(o *scenario.Override, period calendar.Period) error {
	if o.Flag == "--holding" && strings.HasSuffix(o.Value, "%") {
		return fault.At(o.Flag, "is the cost of a unit for a %s; for a share of the price a year, write --holding-rate %s", period.Noun(), o.Value)
	}
	match := regexp.MustCompile(`^([\d.]+)\s*(\pL+)$`).FindStringSubmatch(o.Value)
	if o.Flag != "--lead-time" || match == nil || calendar.PeriodNamed(match[2]) == calendar.Unknown {
		return nil
	}
	amount, err := strconv.ParseFloat(match[1], 64)
	periods, ok := calendar.Duration{Amount: amount, Unit: calendar.PeriodNamed(match[2])}.In(period)
	if err != nil || !ok {
		return fault.At(o.Flag, "%q cannot be turned into periods of the demand; give their number, or say what a period is with --period", o.Value)
	}
	o.Value = render.Exact(periods)
	return nil
}

func (f *planFlags) defaults(period calendar.Period) (defaults scenario.Defaults, err error) {
	overrides, err := f.overrides()
	fillRate, rateErr := share("--fill-rate", f.fillRate)
	if err := cmp.Or(err, rateErr); err != nil {
		return defaults, err
	}
	for i := range overrides {
		if err := plainValue(&overrides[i], period); err != nil {
			return defaults, err
		}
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
	a.note(r.Demand.Account.Lines()...)
	if r.Defaults, err = f.defaults(r.Demand.Period); err != nil {
		return nil, err
	}
	a.note(r.Defaults.Notes...)
	a.warn(r.Defaults.Warnings...)
	if f.items != "" {
		if r.Items, err = readCompanion(a, itemlist.Read, f.items, f.options); err != nil {
			return nil, err
		}
		a.note(r.Items.Account.Lines()...)
	}
	if f.orders != "" {
		orders, err := readCompanion(a, purchases.ReadOrders, f.orders, f.options)
		if err != nil {
			return nil, err
		}
		a.note(orders.Account.Lines()...)
		r.Supply = fit.Orders(orders)
	}
	return r, r.Prepare()
}

// readCompanion reads a file beside the demand. The flags that name a sheet or a column may be meant
// for the demand alone, so if the file does not fit them, it is read without.
func readCompanion[Table any](a *app, read func(string, reading.Options) (*Table, error), path string, options reading.Options) (*Table, error) {
	table, err := read(path, options)
	plain := options
	plain.Sheet, plain.Layout, plain.ItemColumn, plain.IgnoreColumns = "", "", "", ""
	if err != nil && plain != options {
		if table, plainErr := read(path, plain); plainErr == nil {
			a.note(fmt.Sprintf("%s is read without the flags that name a sheet, a layout or columns, because they do not fit it (%v)", path, err))
			return table, nil
		}
	}
	return table, err
}
