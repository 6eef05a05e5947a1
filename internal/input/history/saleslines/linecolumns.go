package saleslines

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// findLineColumns gives the columns of a table of lines their roles.
func findLineColumns(r *reading.Reader, dates []int) (*linesTable, error) {
	timeOut, err := ledger.FindTimeOut(r)
	if err != nil {
		return nil, err
	}
	stockouts, err := ledger.FindStockouts(r)
	if err != nil {
		return nil, err
	}
	couldCount := func(column int) bool { return !r.CountsRows() && r.IsNumeric(column) }
	values, err := r.AssignRole(layout.ValueRole(r), couldCount)
	if err != nil {
		return nil, err
	}
	if len(values) > 1 {
		return nil, r.Ask("%d columns are named as the %s", len(values), layout.ValueRole(r).Name).Offer(
			layout.ValueRole(r).Answer(r.ColumnNames(values)...).Worded("name one with %s"),
			question.Choose("layout", reading.ColumnsLayout).If("each is an item"))
	}
	key, err := r.AssignRole(reading.ItemRole(), r.IsFilled)
	if err != nil {
		return nil, err
	}
	times, err := timeaxis.ReadTimeline(r, dates)
	if err != nil {
		return nil, err
	}
	t := &linesTable{Lines: &ledger.Lines{Timeline: times}, key: key, stockouts: stockouts, timeOut: timeOut}
	if t.key == nil {
		t.key, err = findKeyByData(r, t, values == nil)
	}
	if err != nil {
		return nil, err
	}
	if r.Kind != reading.Demand && t.key != nil {
		t.key = r.WithPlace(t.key)
		r.Assign(reading.ItemRole().Name, t.key...)
	}
	if r.Kind == reading.Demand {
		t.attributes, err = itemlist.FindColumns(r)
	}
	if err != nil {
		return nil, err
	}
	if values == nil {
		t.value, err = findValueByData(r)
	} else {
		t.value = values[0]
	}
	if err != nil {
		return nil, err
	}
	t.drivers, err = drivers.InSales(r, func(row int) bool { return t.Periods[row] >= 0 && !r.IsTotalLine(row, t.key) })
	return t, err
}

// findValueByData returns the column of quantities where no header names it: the only one that could be it.
func findValueByData(r *reading.Reader) (int, error) {
	if r.CountsRows() {
		r.Notef("each row counts as one unit")
		return eachRowIsOne, nil
	}
	columns := r.Unassigned(isSpoiledQuantity(r))
	if r.Kind == reading.Forecast {
		var err error
		columns, err = findForecastColumn(r)
		if err != nil {
			return 0, err
		}
	} else if columns == nil {
		isOther := r.Named("calendar headers", "location headers")
		columns = r.Unassigned(r.IsNumeric, reading.Not(isOther), reading.Not(r.IsExplained))
	}
	if len(columns) == 1 && !r.Named("money headers")(columns[0]) {
		r.Assign(layout.ValueRole(r).Name, columns...)
		return columns[0], nil
	}
	q := r.AskFor(layout.ValueRole(r), columns)
	if r.Kind == reading.Demand {
		q = q.Offer(countRows())
		if !slices.ContainsFunc(columns, r.CouldBeQuantities) || r.Named("money headers")(columns[0]) &&
			len(columns) == 1 {
			slices.Reverse(q.Answers)
		}
	}
	return 0, q
}

func countRows() question.Answer {
	return question.Choose("quantity-column", reading.NoQuantityColumn).If("each row is one unit")
}

// isSpoiledQuantity tests whether a column is named as the quantity but has cells such as "5 boxes". They
// are to be reported, and no other column may take its place.
func isSpoiledQuantity(r *reading.Reader) reading.ColumnTest {
	return func(column int) bool {
		return r.Named(reading.QuantityRole().Headers())(column) && r.IsText(column) &&
			slices.ContainsFunc(r.Sample(column), table.HasDigit)
	}
}

// findForecastColumn returns the one column that could hold the forecast, where no header says "forecast".
func findForecastColumn(r *reading.Reader) ([]int, error) {
	isInterval := func(column int) bool { return lexicon.HasAny("interval", r.Words(column)) }
	isOther := r.Named("not forecast headers")
	isModel := func(column int) bool { return r.Header[column] != "" && !isInterval(column) && !isOther(column) }
	isActual := r.Named("actual headers")
	columns := r.BestFor(reading.QuantityRole(), r.IsNumeric, isModel, reading.Not(isActual))
	if columns == nil {
		columns = r.Unassigned(r.IsNumeric, isModel, reading.Not(isActual))
	}
	if columns == nil {
		columns = r.Unassigned(r.IsNumeric, isModel)
	}
	if names := r.ColumnNames(columns); len(names) > 1 {
		return nil, r.Ask("has several columns that could be the forecast: %s",
			reading.Listed(names, reading.ManyNames)).
			Offer(question.SupplyColumn("forecast", names...).Like("forecast=" + names[0]).Worded("choose with %s"))
	}
	return columns, nil
}
