package history

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A rowsTable is a table with a row an item and a column a period, once its columns are known.
type rowsTable struct {
	key        []int // nil if the table has one item, with a row a year
	year       []int // the column that dates a row of months, if there is one
	attributes []itemlist.Column
	periodColumns
}

// readRows reads a table with a row an item and a column a period.
func (r *reader) readRows(headers periodColumns) (*ledger, error) {
	t, err := r.findRowsColumns(headers)
	if err != nil {
		return nil, err
	}
	axis, periodsOf, err := r.rowsAxis(t)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(axis, t.columns)
	if err != nil {
		return nil, err
	}
	rows, err := r.itemRows(l, t, periodsOf)
	if err != nil {
		return nil, err
	}
	superseded, err := r.supersededCells(l, r.findRepeats(rows, t.columns))
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		if err := r.Cancelled(); err != nil {
			return nil, err
		}
		for i, column := range t.columns {
			if len(superseded) == 0 || !superseded[cellAt{row.row, column}] {
				l.enter(slot{row.item, row.periods[i]}, row.row, column)
			}
		}
	}
	if t.year == nil {
		columnsOf := make([]int, len(axis.labels))
		for _, period := range periodsOf(0) {
			columnsOf[period]++
		}
		l.noteGaps(columnsOf, "column")
	}
	return l, nil
}

func (r *reader) findRowsColumns(headers periodColumns) (t rowsTable, err error) {
	if r.NamedByUser(stockoutRole()) != nil {
		return t, r.Ask("has a row an item, so no column can mark its periods").Offer(
			question.Clear("stockout-column"),
			question.Supply("in-stock").Worded(" and write OOS in the cells or give a table of flags with %s"))
	}
	t.periodColumns = headers
	r.Assign(periodsRole, t.columns...)
	if t.period == calendar.Month && t.dates == nil {
		t.year = r.Unassigned(r.Named("year headers"), r.HoldsDates)
		r.Assign("year", t.year...)
	}
	t.key, err = r.findRowKey(t.year)
	if err != nil {
		return t, err
	}
	t.attributes, err = itemlist.FindColumns(r.Reader)
	if err != nil {
		return t, err
	}
	if len(t.columns) == 0 {
		t.columns, err = r.assumePeriodColumns()
	}
	if err != nil {
		return t, err
	}
	t.attributes = r.withoutStatistics(t.attributes, t.columns)
	return t, r.checkUnreadColumns(t.columns)
}

const periodsRole = "periods"

// findRowKey returns the columns that name a row's item. Where the item alone repeats, the columns that
// tell its rows apart, such as the store, join it. A table with a row a year needs none.
func (r *reader) findRowKey(year []int) ([]int, error) {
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
			return !reading.IsSummary(r.Header[column]) && (r.IsWhole(column) || !r.Repeats([]int{column}))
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
		if at := slices.IndexFunc(cells, namesOtherMovement); column != candidates[0] && at >= 0 {
			r.Warn(r.Ask("the rows with %q in column %q are read as items of their own", cells[at], r.Header[column]).
				Offer(question.Supply("where").Worded("choose those that are demand with %s")))
		}
	}
	r.Assign(role.Name, key...)
	return key, nil
}

// rowsAxis returns the periods, and what gives the period of each of a row's cells. That is the same for all
// rows, unless the header has only months and a column has the year.
func (r *reader) rowsAxis(t rowsTable) (*periodAxis, func(row int) []int, error) {
	if t.year == nil {
		axis, periods, err := r.headerAxis(t.periodColumns)
		return axis, func(int) []int { return periods }, err
	}
	datesOfYear := map[string][]table.Date{}
	all := map[table.Date]int{}
	for row := range r.Len() {
		year := r.Cell(row, t.year[0])
		if datesOfYear[year] != nil || !reading.IsYear(year) {
			continue
		}
		for i, column := range t.columns {
			date, ok := table.ParseDate(year+" "+r.Header[column], "ymd")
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
	axis, err := r.datedAxis(inTimeOrder(all))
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
func (r *reader) itemRows(l *ledger, t rowsTable, periodsOf func(row int) []int) ([]itemRow, error) {
	keyOf := itemkey.Reader(r.Reader, t.key)
	if t.key == nil {
		keyOf = func(int) itemkey.Key { return unnamed(defaultItemName) }
	}
	var rows []itemRow
	loss := lossTally{columns: t.columns, numbers: l.numbers}
	for row := range r.Len() {
		if r.DropIfRemark(row, slices.Concat(t.key, t.year)) {
			continue
		}
		key := keyOf(row)
		periods := periodsOf(row)
		if key.Name() == "" {
			loss.nameless = append(loss.nameless, row)
			continue
		}
		if periods == nil {
			r.Drop(row, "there is no year", "")
			continue
		}
		known := len(l.items)
		item, err := l.item(key.Name(), func() itemkey.Key { return key })
		if err != nil {
			return nil, err
		}
		if item == known {
			l.items[item].Attributes = itemlist.ReadAttributes(r.Reader, t.attributes, row)
		}
		if r.Overfull(row) {
			l.spoil(item, row, reading.OverfullReason)
		}
		rows = append(rows, itemRow{row, item, periods})
	}
	return rows, r.dropNameless(loss, t.key)
}
