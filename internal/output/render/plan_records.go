package render

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/result"
)

func planRecords(r *result.Plan) [][]string {
	rows := [][]string{{
		"item", "policy", "parameters", "reorder_level", "order_up_to", "review_period", "expected_cost", "fill_rate", "mean_on_hand", "stock_value",
		"current_reorder_level", "current_order_up_to", "current_cost", "current_fill_rate", "saving", "backtest_cost", "backtest_fill_rate",
		"description", "supplier", "price", "lead_time", "period", "as_of", "note",
	}}
	for _, item := range r.Items {
		var params []string
		for _, param := range item.Policy.Params {
			params = append(params, param.Name+": "+Exact(param.Value))
		}
		current, heldOut := make([]string, 3), make([]string, 2)
		if c := item.Current; c != nil {
			current = []string{Setting(c.Cost), Setting(c.FillRate), Setting(c.Cost - item.Expected.Cost)}
		}
		if b := item.Backtest; b != nil {
			heldOut = []string{Setting(b.Plan.Cost), Setting(b.Plan.FillRate)}
		}
		rows = append(rows, slices.Concat([]string{
			item.Item, item.Policy.Name, "{" + strings.Join(params, ", ") + "}",
			optional(item.ReorderLevel, Exact), optional(item.OrderUpTo, Exact), Exact(reviewPeriod(item)),
			Setting(item.Expected.Cost), Setting(item.Expected.FillRate), Setting(item.Expected.OnHand), optional(item.StockValue, Setting),
			optional(item.CurrentReorderLevel, Exact), optional(item.CurrentOrderUpTo, Exact),
		}, current, heldOut, []string{
			item.Description, item.Supplier, optional(item.Price, Exact), Setting(item.LeadTime), r.Period, r.AsOf, strings.Join(item.Exceptions, "; "),
		}))
	}
	for _, skipped := range r.Skipped {
		rows = append(rows, slices.Concat([]string{skipped.Item}, make([]string, len(rows[0])-2), []string{"skipped: " + skipped.Reason}))
	}
	return rows
}

// holdsText reports whether a column of a plan is text, even where it looks like a number.
func holdsText(column string) bool {
	return slices.Contains([]string{"item", "policy", "parameters", "description", "supplier", "period", "as_of", "note"}, column)
}

// WritePlanWorkbook writes a plan's records as xlsx, in which text is typed as text and never evaluated.
func WritePlanWorkbook(w io.Writer, records [][]string) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	if err := book.SetSheetName("Sheet1", "plan"); err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter("plan")
	if err != nil {
		return err
	}
	percent, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("0.0%")})
	err = cmp.Or(err, sheet.SetColWidth(1, len(records[0]), 20), sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	for i := 0; i < len(records) && err == nil; i++ {
		cells := make([]any, len(records[i]))
		for column, text := range records[i] {
			switch number, err := strconv.ParseFloat(text, 64); {
			case text == "":
			case err != nil || holdsText(records[0][column]):
				cells[column] = text
			case strings.HasSuffix(records[0][column], "fill_rate"):
				cells[column] = excelize.Cell{StyleID: percent, Value: number}
			default:
				cells[column] = number
			}
		}
		err = sheet.SetRow("A"+strconv.Itoa(i+1), cells)
	}
	return cmp.Or(err, sheet.Flush(), book.Write(w))
}
