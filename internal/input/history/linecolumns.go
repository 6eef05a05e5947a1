package history

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
)

// findLineColumns gives the columns of a table of lines their roles.
func (r *reader) findLineColumns(dates []int) (*linesTable, error) {
	stockouts, err := r.findStockouts()
	if err != nil {
		return nil, err
	}
	values, err := r.AssignRole(r.valueRole(), func(column int) bool { return !r.CountsRows() && r.IsNumeric(column) })
	if err != nil {
		return nil, err
	}
	if len(values) > 1 {
		return nil, r.Ask("%d columns are named as the %s", len(values), r.valueRole().Name).Offer(
			r.valueRole().Answer(r.ColumnNames(values)...).Worded("name one with %s"),
			question.Choose("layout", reading.ColumnsLayout).If("each is an item"))
	}
	key, err := r.AssignRole(reading.ItemRole(), r.IsFilled)
	if err != nil {
		return nil, err
	}
	times, err := r.readTimeline(dates)
	if err != nil {
		return nil, err
	}
	t := &linesTable{timeline: times, key: key, stockouts: stockouts}
	if t.key == nil {
		t.key, err = r.findKeyByData(t, values == nil)
	}
	if err != nil {
		return nil, err
	}
	if r.Kind != reading.Demand && t.key != nil {
		t.key = r.WithPlace(t.key)
		r.Assign(reading.ItemRole().Name, t.key...)
	}
	if r.Kind == reading.Demand {
		t.attributes, err = itemlist.FindColumns(r.Reader)
	}
	if err != nil {
		return nil, err
	}
	if values == nil {
		t.value, err = r.findValueByData()
	} else {
		t.value = values[0]
	}
	return t, err
}

// findValueByData returns the column of quantities where no header names it: the only one that could be it.
func (r *reader) findValueByData() (int, error) {
	if r.CountsRows() {
		r.Notef("each row counts as one unit")
		return eachRowIsOne, nil
	}
	columns := r.Unassigned(r.isSpoiledQuantity)
	if r.Kind == reading.Forecast {
		var err error
		columns, err = r.findForecastColumn()
		if err != nil {
			return 0, err
		}
	} else if columns == nil {
		isOther := r.Named("calendar headers", "location headers")
		columns = r.Unassigned(r.IsNumeric, reading.Not(isOther), reading.Not(r.isExplained))
	}
	if len(columns) == 1 && !r.Named("money headers")(columns[0]) {
		r.Assign(r.valueRole().Name, columns...)
		return columns[0], nil
	}
	q := r.AskFor(r.valueRole(), columns)
	if r.Kind == reading.Demand {
		q.Offer(countRows())
	}
	return 0, q
}

func countRows() question.Answer {
	return question.Choose("quantity-column", reading.NoQuantityColumn).If("each row is one unit")
}

// isSpoiledQuantity reports whether a column is named as the quantity but has cells such as "5 boxes". They
// are to be reported, and no other column may take its place.
func (r *reader) isSpoiledQuantity(column int) bool {
	return r.Named(reading.QuantityRole().Headers())(column) && r.IsText(column) &&
		slices.ContainsFunc(r.Sample(column), hasDigit)
}
