package planview

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/result"
)

// A planColumn is a column of a plan's CSV and workbook.
type planColumn struct {
	name   string
	isText bool // even where it looks like a number
	cell   func(item *result.PlannedItem) string
}

type plannedItem = *result.PlannedItem

// text, exact and rounded return a column of words, of numbers in full, and of numbers to six digits.
func text(name string, cell func(plannedItem) string) planColumn { return planColumn{name, true, cell} }

func exact(name string, value func(plannedItem) *float64) planColumn {
	return planColumn{name, false, func(i plannedItem) string { return format.OrBlank(value(i), format.Exact) }}
}

func rounded(name string, value func(plannedItem) *float64) planColumn {
	return planColumn{name, false, func(i plannedItem) string { return format.OrBlank(value(i), format.Number) }}
}

// planColumns returns a plan's columns. New ones go at the end, since programs may read them by position.
func planColumns(r *result.Plan) []planColumn {
	current := func(name string, value func(plannedItem) float64) planColumn {
		return rounded(name, where(func(i plannedItem) bool { return i.Current != nil }, value))
	}
	heldOut := func(name string, value func(plannedItem) float64) planColumn {
		return rounded(name, where(func(i plannedItem) bool { return i.Backtest != nil }, value))
	}
	forecast := func(name string, value func(plannedItem) float64) planColumn {
		return rounded(name, where(func(i plannedItem) bool { return i.Forecast != nil }, value))
	}
	columns := []planColumn{
		text("item", func(i plannedItem) string { return i.Item }),
		text("policy", func(i plannedItem) string { return i.Policy.Name }),
		text("parameters", parametersCell),
		exact("reorder_level", func(i plannedItem) *float64 { return i.ReorderLevel }),
		exact("order_up_to", func(i plannedItem) *float64 { return i.OrderUpTo }),
		exact("review_period", func(i plannedItem) *float64 { return new(reviewPeriod(*i)) }),
		rounded("expected_cost", func(i plannedItem) *float64 { return &i.Expected.Cost }),
		rounded("fill_rate", func(i plannedItem) *float64 { return &i.Expected.FillRate }),
		rounded("mean_on_hand", func(i plannedItem) *float64 { return &i.Expected.OnHand }),
		rounded("stock_value", func(i plannedItem) *float64 { return i.StockValue }),
		exact("current_reorder_level", func(i plannedItem) *float64 { return i.CurrentReorderLevel }),
		exact("current_order_up_to", func(i plannedItem) *float64 { return i.CurrentOrderUpTo }),
		current("current_cost", func(i plannedItem) float64 { return i.Current.Cost }),
		current("current_fill_rate", func(i plannedItem) float64 { return i.Current.FillRate }),
		current("saving", func(i plannedItem) float64 { return i.Current.Cost - i.Expected.Cost }),
		heldOut("backtest_cost", func(i plannedItem) float64 { return i.Backtest.Plan.Cost }),
		heldOut("backtest_fill_rate", func(i plannedItem) float64 { return i.Backtest.Plan.FillRate }),
		text("description", func(i plannedItem) string { return i.Description }),
		text("supplier", func(i plannedItem) string { return i.Supplier }),
		exact("price", func(i plannedItem) *float64 { return i.Price }),
		rounded("lead_time", func(i plannedItem) *float64 { return &i.LeadTime }),
		text("period", func(plannedItem) string { return r.Period }),
		text("as_of", func(plannedItem) string { return r.AsOf }),
		text(noteColumn, func(i plannedItem) string {
			return strings.Join(slices.Concat(i.Exceptions, i.Notes), "; ")
		}),
		forecast("forecast", func(i plannedItem) float64 { return i.Forecast.Demand }),
		forecast("forecast_sd", func(i plannedItem) float64 { return i.Forecast.SD }),
	}
	if r.Today != "" {
		columns = append(columns, stockColumns()...)
	}
	dated := datedColumns(r)
	return slices.Concat(columns, keyColumns(r, slices.Concat(columns, dated)), overrideColumns(r), dated,
		driverColumns(r), depotColumns(r))
}

// depotColumns are there if some location has a depot.
func depotColumns(r *result.Plan) []planColumn {
	if !slices.ContainsFunc(r.Items, func(item result.PlannedItem) bool { return item.SuppliedBy != "" }) {
		return nil
	}
	return []planColumn{
		{"supplied_by", true, func(i plannedItem) string { return i.SuppliedBy }},
		{"short", false, ofToday(func(t *result.Today) string { return format.Exact(t.Short) })},
	}
}

// datedColumns say what holds today. They are there if the plan has orders or held-out periods.
func datedColumns(r *result.Plan) (columns []planColumn) {
	if r.Backtest != nil {
		columns = []planColumn{
			exact("today_reorder_level", func(i plannedItem) *float64 { return i.TodayReorderLevel }),
			exact("today_order_up_to", func(i plannedItem) *float64 { return i.TodayOrderUpTo }),
		}
	}
	if r.Today == "" {
		return columns
	}
	reason := func(item plannedItem) string {
		if item.Today == nil || item.Reason == nil {
			return ""
		}
		return WhyOrder(*item, r.Period)
	}
	return append(columns, []planColumn{
		{"reserved", false, ofToday(func(t *result.Today) string { return format.Exact(t.Reserved) })},
		{"arrives_on", true, ofToday(func(t *result.Today) string { return t.ArrivesOn })},
		{"runs_out_on", true, ofToday(func(t *result.Today) string { return t.RunsOutOn })},
		{"order_by", true, ofToday(func(t *result.Today) string { return t.OrderBy })},
		{"at_risk", false, ofToday(func(t *result.Today) string { return format.Number(t.AtRisk) })},
		{"top_up", false, ofToday(func(t *result.Today) string {
			return format.Number(cmp.Or(t.Reason, &result.Reason{}).TopUp)
		})},
		{"instead", true, ofToday(hurry)},
		{"reason", true, reason},
	}...)
}

// reorderLevelToday and orderUpToToday return the levels that hold today, even in a plan with held-out periods.
func reorderLevelToday(item plannedItem) *float64 {
	return cmp.Or(item.TodayReorderLevel, item.ReorderLevel)
}
func orderUpToToday(item plannedItem) *float64 { return cmp.Or(item.TodayOrderUpTo, item.OrderUpTo) }

const noteColumn = "note"

// where returns the function for a figure that only some items have. It gives nil for the others.
func where(has func(plannedItem) bool, value func(plannedItem) float64) func(plannedItem) *float64 {
	return func(item plannedItem) *float64 {
		if !has(item) {
			return nil
		}
		return new(value(item))
	}
}

// ofToday returns a cell that is blank for an item without a figure for its stock.
func ofToday(cell func(*result.Today) string) func(plannedItem) string {
	return func(item plannedItem) string {
		if item.Today == nil {
			return ""
		}
		return cell(item.Today)
	}
}

func yesOrBlank(holds bool) string {
	if holds {
		return "yes"
	}
	return ""
}

func parametersCell(item plannedItem) string {
	var params []string
	for _, param := range item.Policy.Params {
		params = append(params, param.Name+": "+format.Exact(param.Value))
	}
	return "{" + strings.Join(params, ", ") + "}"
}

func stockColumns() []planColumn {
	column := func(name string, cell func(*result.Today) string) planColumn {
		return planColumn{name, name == "runs_out", ofToday(cell)}
	}
	return []planColumn{
		column("on_hand", func(t *result.Today) string { return format.Exact(t.OnHand) }),
		column("on_order", func(t *result.Today) string { return format.Number(t.OnOrder) }),
		column("backlog", func(t *result.Today) string { return format.Exact(t.Backlog) }),
		column("order_now", func(t *result.Today) string { return format.Exact(t.OrderNow) }),
		column("order_value", func(t *result.Today) string { return format.OrBlank(t.OrderValue, format.Cents) }),
		column("runs_out", func(t *result.Today) string { return t.RunsOut }),
		column("too_late", func(t *result.Today) string { return yesOrBlank(t.TooLate) }),
		column("surplus", func(t *result.Today) string { return format.Exact(t.Surplus) }),
		column("surplus_value", func(t *result.Today) string { return format.OrBlank(t.SurplusValue, format.Cents) }),
	}
}

// keyColumns returns the columns that name an item, if there are several. One whose name is taken gets "key "
// before it.
func keyColumns(r *result.Plan, taken []planColumn) (columns []planColumn) {
	if len(r.Items) == 0 {
		return nil
	}
	for place, part := range r.Items[0].Key {
		name := part.Column
		if slices.ContainsFunc(taken, func(c planColumn) bool { return strings.EqualFold(c.name, name) }) {
			name = "key " + name
		}
		columns = append(columns, planColumn{name, true, func(item plannedItem) string {
			if place >= len(item.Key) {
				return ""
			}
			return item.Key[place].Value
		}})
	}
	return columns
}

// planRecords gives the header and then each item's row, which is valid until the next.
func planRecords(r *result.Plan) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		columns := planColumns(r)
		row := make([]string, len(columns))
		for c, column := range columns {
			row[c] = column.name
		}
		note := slices.Index(row, noteColumn)
		isWanted := yield(row)
		for i := 0; isWanted && i < len(r.Items); i++ {
			for c, column := range columns {
				row[c] = column.cell(&r.Items[i])
			}
			isWanted = yield(row)
		}
		for i := 0; isWanted && i < len(r.Skipped); i++ {
			clear(row)
			row[0] = r.Skipped[i].Item
			row[note] = "skipped: " + r.Skipped[i].Reason
			isWanted = yield(row)
		}
	}
}

func isOverridden(item result.PlannedItem) bool { return item.Today != nil && item.Proposed != nil }

func hasOverrides(r *result.Plan) bool { return slices.ContainsFunc(r.Items, isOverridden) }

// overrideColumns mark the orders that the planner has overridden, if there are any, and keep the plan's own.
func overrideColumns(r *result.Plan) []planColumn {
	if !hasOverrides(r) {
		return nil
	}
	proposed := where(func(i plannedItem) bool { return isOverridden(*i) },
		func(i plannedItem) float64 { return *i.Proposed })
	return []planColumn{
		{overriddenTag, true, func(i plannedItem) string { return yesOrBlank(isOverridden(*i)) }},
		exact("proposed_order", proposed),
	}
}
