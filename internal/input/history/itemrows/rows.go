// Package itemrows reads a table with a row an item and a column a period into a ledger.
package itemrows

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/rowkinds"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A rowsTable is a table with a row an item and a column a period, once its columns are known.
type rowsTable struct {
	key        []int // nil if the table has one item, with a row a year
	year       []int // the column that dates a row of months, if there is one
	attributes []itemlist.Column
	layout.PeriodColumns
}

// Read reads a table with a row an item and a column a period.
func Read(r *reading.Reader, headers layout.PeriodColumns) (*ledger.Ledger, error) {
	t, err := findRowsColumns(r, headers)
	if err != nil {
		return nil, err
	}
	axis, periodsOf, err := rowsAxis(r, t)
	if err != nil {
		return nil, err
	}
	l, err := ledger.New(r, axis, t.Columns)
	if err != nil {
		return nil, err
	}
	rows, err := itemRows(r, l, t, periodsOf)
	if err != nil {
		return nil, err
	}
	superseded, err := supersededCells(r, l, findRepeats(r, rows, len(l.Items), t.Columns))
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		if err := r.Cancelled(); err != nil {
			return nil, err
		}
		for i, column := range t.Columns {
			if len(superseded) == 0 || !superseded[cellAt{row.row, column}] {
				l.EnterCell(ledger.Slot{Item: row.item, Period: row.periods[i]}, row.row, column)
			}
		}
	}
	if t.year == nil {
		columnsOf := make([]int, len(axis.Labels))
		for _, period := range periodsOf(0) {
			columnsOf[period]++
		}
		l.NoteGaps(columnsOf, "column")
	}
	return l, nil
}

func findRowsColumns(r *reading.Reader, headers layout.PeriodColumns) (t rowsTable, err error) {
	if r.NamedByUser(layout.StockoutRole()) != nil {
		return t, r.Ask("has a row an item, so no column can mark its periods").Offer(
			question.Clear("stockout-column"),
			question.Supply("in-stock").Worded(" and write OOS in the cells or give a table of flags with %s"))
	}
	t.PeriodColumns = headers
	r.Assign(periodsRole, t.Columns...)
	if t.Period == calendar.Month && t.Dates == nil {
		t.year = r.Unassigned(r.Named("year headers"), r.HoldsDates)
		r.Assign("year", t.year...)
	}
	t.key, err = findRowKey(r, t.year)
	if err != nil {
		return t, err
	}
	t.attributes, err = itemlist.FindColumns(r)
	if err != nil {
		return t, err
	}
	if len(t.Columns) == 0 {
		t.Columns, err = assumePeriodColumns(r)
	}
	if err != nil {
		return t, err
	}
	t.attributes = withoutStatistics(r, t.attributes, t.Columns)
	return t, checkUnreadColumns(r, t.Columns)
}

const periodsRole = "periods"

// findRowKey returns the columns that name a row's item. Where the item alone repeats, the columns that
// tell its rows apart, such as the store, join it. A table with a row a year needs none.
func findRowKey(r *reading.Reader, year []int) ([]int, error) {
	role := reading.ItemRole()
	if key := r.NamedByUser(role); key != nil {
		return key, nil
	}
	candidates := r.BestFor(role, r.IsFilled)
	if r.LeadsWithCodes() {
		candidates = []int{0}
	}
	if empty := r.Unassigned(r.Named(role.Headers())); candidates == nil && empty != nil {
		return nil, r.Ask("column %q is empty", r.Header[empty[0]]).
			MendBy("fill it in").Offer(role.Answer().Worded("name another with %s"))
	}
	if candidates == nil {
		candidates = r.Unassigned(r.IsText)
	}
	if candidates == nil {
		// Fractions that repeat are prices or weights, and not codes.
		couldName := func(column int) bool {
			return !profile.IsSummary(r.Header[column]) && (r.IsWhole(column) || !r.Repeats([]int{column}))
		}
		candidates = r.Unassigned(r.IsFilled, couldName)
	}
	if candidates == nil && year != nil {
		return nil, nil
	}
	if candidates == nil {
		return nil, r.AskFor(role, nil)
	}
	key := r.WidenKey(candidates[:1], year)
	for _, column := range key {
		cells := r.Sample(column)
		if at := slices.IndexFunc(cells, rowkinds.NamesOtherMovement); column != candidates[0] && at >= 0 {
			r.Warn(r.Ask("the rows with %q in column %q are read as items of their own", cells[at], r.Header[column]).
				Offer(question.Supply("where").Worded("choose those that are demand with %s")))
		}
	}
	r.Assign(role.Name, key...)
	return key, nil
}

// rowsAxis returns the periods, and what gives the period of each of a row's cells. That is the same for all
// rows, unless the header has only months and a column has the year.
func rowsAxis(r *reading.Reader, t rowsTable) (*timeaxis.Axis, func(row int) []int, error) {
	if t.year == nil {
		axis, periods, err := layout.HeaderAxis(r, t.PeriodColumns)
		return axis, func(int) []int { return periods }, err
	}
	datesOfYear := map[string][]spelling.Date{}
	all := map[spelling.Date]int{}
	for row := range r.Len() {
		year := r.Cell(row, t.year[0])
		if datesOfYear[year] != nil || !spelling.IsYear(year) {
			continue
		}
		for i, column := range t.Columns {
			date, ok := spelling.ParseDate(year+" "+r.Header[column], "ymd")
			if !ok || i > 0 && date.Day <= datesOfYear[year][i-1].Day {
				return nil, nil, r.Ask("has a column of years, but its months do not run in the order " +
					"of a calendar year; put the year in each header, as in Apr-24")
			}
			datesOfYear[year] = append(datesOfYear[year], date)
			all[date]++
		}
	}
	if len(all) == 0 {
		return nil, nil, r.Ask("column %q holds no years", r.Header[t.year[0]]).
			MendBy("write them as 2024").Offer(reading.Ignore(r.Header[t.year[0]]).Worded("name it with %s"))
	}
	axis, err := timeaxis.Dated(r, timeaxis.InTimeOrder(all))
	periodsOf := func(row int) (periods []int) {
		for _, date := range datesOfYear[r.Cell(row, t.year[0])] {
			periods = append(periods, axis.Index(date.Time()))
		}
		return periods
	}
	return axis, periodsOf, err
}

// An itemRow is a row that holds figures of an item, with the period of each.
type itemRow struct {
	row, item int
	periods   []int
}

// itemRows enters the items in the ledger, and returns their rows.
func itemRows(r *reading.Reader, l *ledger.Ledger, t rowsTable, periodsOf func(row int) []int) ([]itemRow, error) {
	keyOf := itemkey.Reader(r, t.key)
	if t.key == nil {
		keyOf = func(int) itemkey.Key { return itemkey.Unnamed("") }
	}
	rows := make([]itemRow, 0, r.Len())
	l.Expect(r.Len())
	totals := findTotals(r, t, l.Numbers)
	var nameless []int
	names := slices.Concat(t.key, t.year)
	for row := range r.Len() {
		if r.DropIfRemark(row, names) {
			continue
		}
		key := keyOf(row)
		periods := periodsOf(row)
		if totals[row] {
			r.PassOver(row, reading.TotalReason, key.Name())
			continue
		}
		if key.Name() == "" {
			nameless = append(nameless, row)
			continue
		}
		if periods == nil {
			r.Drop(row, "there is no year", "")
			continue
		}
		known := len(l.Items)
		item, err := l.Item(key.Name(), func() itemkey.Key { return key })
		if err != nil {
			return nil, err
		}
		if item == known && len(t.attributes) > 0 {
			l.Items[item].Beside = new(itemlist.ReadAttributes(r, t.attributes, row))
		}
		if r.Overfull(row) {
			l.SetProblem(item, r.AskAt(row, reading.OverfullReason))
		}
		rows = append(rows, itemRow{row, item, periods})
	}
	return rows, l.DropNameless(nameless, t.key)
}
