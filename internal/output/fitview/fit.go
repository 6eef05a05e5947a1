// Package fitview owns what `restock fit` shows, and the scenario that it writes.
package fitview

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// mostRows keeps a catalogue's table to about a screen.
const mostRows = 30

// A leadTimeLookup returns the lead time of an item, which need not have orders of its own.
type leadTimeLookup func(item, supplier string) fitted.ItemLeadTime

// Fit returns the view of a demand history, of purchase orders, or of both. Only with both does it use the lookup.
func Fit(demand *fitted.Catalogue, supply *fitted.Supply, leadTimeOf leadTimeLookup) render.View {
	switch {
	case supply == nil:
		return render.View{Value: demand, Document: demandSections(demand), Records: demandRecords(demand, nil)}
	case demand == nil:
		return render.View{Value: supply, Document: supplySections(supply), Records: supplyRecords(supply)}
	}
	both := struct {
		*fitted.Catalogue
		LeadTime fitted.LeadTime `json:"lead_time"`
		Orders   *fitted.Supply  `json:"orders"`
	}{demand, supply.LeadTime, supply}
	document := slices.Concat(demandSections(demand), supplySections(supply))
	return render.View{Value: both, Document: document, Records: demandRecords(demand, leadTimeOf)}
}

func demandSections(c *fitted.Catalogue) render.Document {
	header := []string{"item", "periods", "total", "mean", "sd", "class", "trend", "season", "model"}
	items := render.Section{Heading: "Demand a " + c.Period.Noun(), Table: &render.Table{Header: header}}
	shown, note := largestRows(c.Items, "items", func(item fitted.Item) float64 { return item.Total })
	for _, item := range shown {
		var trend, season string
		if item.Trend.Significant && item.Trend.Slope > 0 {
			trend = "rising"
		} else if item.Trend.Significant {
			trend = "falling"
		}
		if item.Season != nil {
			season = strconv.Itoa(item.Season.Length)
		}
		items.Table.Add(item.Item, format.Count(item.Periods), format.Hundredths(item.Total), format.Figure(item.Mean),
			format.Figure(item.SD), string(item.Class), trend, season, modelName(item.Model))
	}
	items.Notes = note
	if len(c.Items) == 1 {
		items.Notes = []string{"Why this model: " + c.Items[0].Model.Reason + "."}
	} else if slices.ContainsFunc(shown, func(item fitted.Item) bool { return item.Model.Block > 0 }) {
		items.Notes = append(items.Notes, "A model in blocks resamples runs of the history, because "+
			"independent periods would hide its trend, season or correlation.")
	}
	document := render.Document{items}
	if len(c.Items) > 1 {
		document = render.Document{catalogueSummary(c), items}
	}
	if len(c.Skipped) > 0 {
		skipped := render.Section{Heading: "Skipped: " + format.Count(len(c.Skipped)), Table: &render.Table{}}
		for _, item := range c.Skipped[:min(len(c.Skipped), mostRows)] {
			skipped.Table.Add(item.Item, item.Reason)
		}
		document = append(document, skipped)
	}
	return document
}

func catalogueSummary(c *fitted.Catalogue) render.Section {
	counts := map[fitted.Class]int{}
	for _, item := range c.Items {
		counts[item.Class]++
	}
	var classes []string
	for _, class := range []fitted.Class{
		fitted.Smooth, fitted.Erratic, fitted.Intermittent, fitted.Lumpy, fitted.NoDemand,
	} {
		if counts[class] > 0 {
			name := strings.Replace(string(class), string(fitted.NoDemand), "without demand", 1)
			classes = append(classes, format.Count(counts[class])+" "+name)
		}
	}
	return render.Section{Text: []string{
		fmt.Sprintf("%s items, %s of them with a value in every %s, and a total demand of %s.",
			format.Count(len(c.Items)), format.Count(c.Complete), c.Period.Noun(), format.Hundredths(c.Total)),
		"By class: " + strings.Join(classes, ", ") + ".",
	}}
}

// largestRows returns all the rows if they are few, or else the largest and a note that says so.
func largestRows[Row any](rows []Row, noun string, size func(Row) float64) ([]Row, []string) {
	if len(rows) <= mostRows {
		return rows, nil
	}
	sorted := slices.SortedFunc(slices.Values(rows), func(a, b Row) int { return cmp.Compare(size(b), size(a)) })
	note := fmt.Sprintf("These are the largest %d of %s %s; --format csv or json lists all.",
		mostRows, format.Count(len(rows)), noun)
	return sorted[:mostRows], []string{note}
}

func modelName(model fitted.Model) string {
	if model.Distribution == nil {
		return fmt.Sprintf("blocks of %d", model.Block)
	}
	return string(model.Distribution.Family)
}

func demandRecords(c *fitted.Catalogue, leadTimeOf leadTimeLookup) [][]string {
	header := []string{
		"item", "periods", "total", "mean", "sd", "class", "interval", "size_cv2", "trend", "trend_significant",
		"season_length", "season_strength", "autocorrelation", "model", "block", "skipped",
	}
	if leadTimeOf != nil {
		header = append(header, "lead_time_basis", "lead_time_mean_days", "lead_time_sd_days")
	}
	// A key of several columns comes last, so that the other columns have the same places with and without it.
	if len(c.Items) > 0 {
		for _, column := range c.Items[0].Key.Columns {
			header = append(header, "key_"+column)
		}
	}
	records := [][]string{header}
	for _, item := range c.Items {
		record := itemRecord(item)
		if leadTimeOf != nil {
			lead := leadTimeOf(item.Item, "")
			record = append(record, format.Record(lead.Basis, lead.Mean, lead.SD)...)
		}
		records = append(records, append(record, item.Key.Values...))
	}
	for _, item := range c.Skipped {
		record := make([]string, len(header))
		record[0] = item.Item
		record[slices.Index(header, "skipped")] = item.Reason
		records = append(records, record)
	}
	return records
}

func itemRecord(item fitted.Item) []string {
	season, model := format.Record("", ""), format.Record("blocks", item.Model.Block)
	if item.Season != nil {
		season = format.Record(item.Season.Length, item.Season.Strength)
	}
	if item.Model.Distribution != nil {
		model = format.Record(modelName(item.Model), "")
	}
	return format.Record(item.Item, item.Periods, item.Total, item.Mean, item.SD, item.Class, item.Interval,
		item.SizeCV2, item.Trend.Slope, item.Trend.Significant, season[0], season[1], item.Autocorrelation,
		model[0], model[1], "")
}

func supplySections(s *fitted.Supply) render.Document {
	all := s.LeadTime
	document := render.Document{{Heading: "Lead time in days", Text: []string{
		fmt.Sprintf("Mean %s and sd %s over %s orders. Half took up to %s, 95%% up to %s, and all from %s to %s.",
			format.Fixed(all.Mean, 2), format.Fixed(all.SD, 2), format.Count(all.Count),
			format.Number(all.Median), format.Number(all.P95), format.Number(all.Min), format.Number(all.Max)),
		fmt.Sprintf("%s (%s) were overtaken by a later order of the same item, supplier and location.",
			format.Count(all.Overtaken), format.Percent(float64(all.Overtaken)/float64(all.Count))),
	}}}
	const longestName = 60 // so that a row fits a wide terminal
	cells := func(name string, orders int, l fitted.LeadTime, last string) []string {
		mean, sd := format.Fixed(l.Mean, 1), format.Fixed(l.SD, 1)
		return []string{format.Abridged(name, longestName), format.Count(orders), mean, sd, format.Number(l.P95), last}
	}
	orderCount := func(row fitted.SupplierLeadTime) float64 { return float64(row.Count) }
	suppliers, note := largestRows(s.Suppliers, "suppliers", orderCount)
	if len(suppliers) > 1 {
		table := &render.Table{Header: []string{"supplier", "orders", "mean", "sd", "95%", "overtaken"}}
		for _, row := range suppliers {
			table.Add(cells(row.Supplier, row.Count, row.LeadTime, format.Count(row.Overtaken))...)
		}
		document = append(document, render.Section{Heading: "By supplier", Table: table, Notes: note})
	}
	items, note := largestRows(s.Items, "items", func(row fitted.ItemLeadTime) float64 { return float64(row.Orders) })
	if len(items) > 0 {
		table := &render.Table{Header: []string{"item", "orders", "mean", "sd", "95%", "basis"}}
		for _, row := range items {
			table.Add(cells(row.Item, row.Orders, row.LeadTime, string(row.Basis))...)
		}
		pooling := fmt.Sprintf("An item with fewer than %d orders takes its supplier's lead times or, if those "+
			"are as few, everyone's.", fitted.FewestOrders)
		document = append(document, render.Section{Heading: "By item", Table: table, Notes: append(note, pooling)})
	}
	return document
}

func supplyRecords(s *fitted.Supply) [][]string {
	records := [][]string{{
		"scope", "item", "supplier", "orders", "basis", "count",
		"mean", "sd", "min", "median", "p95", "max", "overtaken",
	}}
	add := func(scope fitted.Basis, row fitted.ItemLeadTime) {
		records = append(records, format.Record(scope, row.Item, row.Supplier, row.Orders, row.Basis, row.Count,
			row.Mean, row.SD, row.Min, row.Median, row.P95, row.Max, row.Overtaken))
	}
	add(fitted.AllOrders, fitted.ItemLeadTime{Orders: s.LeadTime.Count, Basis: fitted.AllOrders, LeadTime: s.LeadTime})
	for _, row := range s.Suppliers {
		add(fitted.SupplierOrders, fitted.ItemLeadTime{
			Supplier: row.Supplier, Orders: row.Count, Basis: fitted.SupplierOrders, LeadTime: row.LeadTime,
		})
	}
	for _, row := range s.Items {
		add(fitted.OwnOrders, row)
	}
	return records
}
