// Package itemcolumns reads a table with a column an item and a row a period into a ledger.
package itemcolumns

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// Read reads a table with a column an item and a row a period.
func Read(r *reading.Reader, dates []int) (*ledger.Ledger, error) {
	stockouts, err := ledger.FindStockouts(r)
	if err != nil {
		return nil, err
	}
	columns, err := findItemColumns(r)
	if err != nil {
		return nil, err
	}
	if len(dates) == 0 && r.IsUnassigned(0) && r.IsText(0) {
		if r.Options.Layout == "" {
			return nil, unclearLayout(r, 0).
				Offer(question.Choose("layout", reading.ColumnsLayout).If("it names periods"))
		}
		dates = []int{0}
		r.Assign(reading.DateRole().Name, 0)
	}
	if err := checkItemColumns(r, dates, columns); err != nil {
		return nil, err
	}
	r.Assign("items", columns...)
	t, err := timeaxis.ReadTimeline(r, dates)
	if err != nil {
		return nil, err
	}
	known, err := drivers.InSales(r, func(row int) bool { return t.Periods[row] >= 0 })
	if err != nil {
		return nil, err
	}
	l, err := ledger.New(r, t.Axis, columns)
	if err != nil {
		return nil, err
	}
	for i, column := range columns {
		name := r.Header[column]
		item, err := l.Item(name, func() itemkey.Key { return itemkey.Named(name) })
		if err != nil {
			return nil, err
		}
		if item != i {
			return nil, r.Ask("has two columns named %q; give each item one column", name)
		}
	}
	timeaxis.DropOverlap(r, t)
	rowsOf := make([]int, len(t.Labels))
	for row, period := range t.Periods {
		switch {
		case r.Cancelled() != nil:
			return nil, r.Cancelled()
		case period == timeaxis.Dropped:
			continue
		case period == timeaxis.BadDate:
			return nil, t.Dates.Unreadable(row)
		case r.Overfull(row):
			return nil, r.AskAt(row, reading.OverfullReason)
		}
		rowsOf[period]++
		marks, unreadable := known.Marks(nil, row, int(period))
		if unreadable != nil {
			return nil, unreadable
		}
		for item, column := range columns {
			l.Items[item].Marks = append(l.Items[item].Marks, marks...)
			at := ledger.Slot{Item: item, Period: int(period)}
			stockouts.Mark(l, at, row, t.Times[row])
			l.EnterCell(at, row, column)
		}
	}
	l.Drivers = known.Drivers
	l.NoteGaps(rowsOf, "row")
	if at := slices.IndexFunc(rowsOf, func(rows int) bool { return rows > 1 }); at >= 0 && !t.IsSummed() {
		r.Warnf("rows of the same %s are summed, the first in %s", t.Period.Noun(), t.Labels[at])
	}
	return l, nil
}

func findItemColumns(r *reading.Reader) ([]int, error) {
	isItem := func(column int) bool {
		header := r.Header[column]
		return header != "" && !profile.IsSummary(header) && !r.IsExplained(column) &&
			!r.IsText(column) && !r.IsDated(column)
	}
	columns := r.Unassigned(profile.Not(r.Named("not item headers")), isItem)
	if !slices.ContainsFunc(columns, r.IsFilled) {
		return nil, r.WithColumns(r.Ask("has no column of quantities that is clearly %s", r.Kind).
			Offer(layout.ValueRole(r).Answer(), question.Supply("layout")))
	}
	return columns, nil
}

// checkItemColumns refuses to guess a column an item where a column holds codes, or where the headers could as
// well be periods.
func checkItemColumns(r *reading.Reader, dates, columns []int) error {
	const mostChecked = 50 // codes stand among the first columns, and there may be one for each of many items
	if r.Options.Layout != "" {
		return nil
	}
	periods := layout.FindPeriodColumns(r).Columns
	if len(dates) == 0 && len(periods) > 2 && periods[0] > columns[0] && 2*len(periods) > len(columns) {
		return unclearLayout(r, columns[0]).Offer(
			question.Give("date-column", r.Header[columns[0]]).If("it names periods"),
			question.Choose("layout", reading.ColumnsLayout).If("it is an item"))
	}
	for _, column := range columns[:min(len(columns), mostChecked)] {
		if holdsCodes(r, column) {
			return r.Ask("column %q would be an item's demand, but holds serial numbers or codes",
				r.Header[column]).Offer(
				reading.ItemRole().Answer(r.Header[column]).Worded("name the columns with %s"),
				reading.DateRole().Answer().Worded(" and %s"),
				reading.QuantityRole().Answer().Worded(" and %s"),
				reading.Ignore(r.Header[column]),
				question.Choose("layout", reading.ColumnsLayout).If("it is demand"))
		}
	}
	names := wording.Listed(r.ColumnNames(columns), wording.FewNames)
	if values := r.BestFor(layout.ValueRole(r), r.IsNumeric); len(values) == 1 && len(columns) > 1 {
		r.Warn(r.Ask("each of %s is read as an item", names).
			Offer(layout.ValueRole(r).Answer(r.Header[values[0]]).If("only %q is demand", r.Header[values[0]])))
	}
	if labels := r.Unassigned(r.IsLabel, r.RecursInSample); len(columns) == 1 && labels != nil {
		r.Warn(r.Ask("%s is read as one item", names).
			Offer(question.Give("item-column", r.Header[labels[0]]).If("column %q names items", r.Header[labels[0]])))
	}
	return nil
}

// holdsCodes reports whether a column's whole numbers have leading zeros, or are large and lie as close or as
// evenly apart as codes, serial numbers and counts of days do.
func holdsCodes(r *reading.Reader, column int) bool {
	cells := r.SampleNumbers(column)
	if !r.IsWhole(column) || len(cells) < timeaxis.FewestForSpacing {
		return false
	}
	if !slices.ContainsFunc(cells, func(cell string) bool { return len(cell) < len("001") || cell[0] != '0' }) {
		return !strings.ContainsAny(cells[0], ".,")
	}
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		numbers[i], _ = spelling.Numbers{}.Parse(cell)
	}
	slices.Sort(numbers)
	distinct := slices.Compact(numbers)
	least := distinct[0]
	width := distinct[len(distinct)-1] - least
	isConsecutive := len(distinct) == len(cells) && width < 2*float64(len(cells))
	isEven := len(distinct) < 2 || width == (distinct[1]-least)*float64(len(distinct)-1)
	return least >= layout.LeastSerialNumber && isConsecutive ||
		least >= layout.LeastCode && isEven && width < layout.CodeRange*least
}

func unclearLayout(r *reading.Reader, first int) *question.Question {
	return r.Ask("has no dates, so its layout is unclear").
		Offer(question.Choose("layout", reading.RowsLayout).If("column %q names items", r.ColumnName(first)))
}
