package history

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// readRows reads a table with a row an item and a column a period.
func (r *reader) readRows(p periodColumns) (*ledger, error) {
	if r.Options.StockoutColumn != "" {
		return nil, fault.At(r.Path, "has a row an item, so no column can mark its periods; leave --stockout-column out, and write OOS in the cells")
	}
	r.Assign("periods", p.columns...)
	var year []int // the column that dates a row of months
	if p.period == calendar.Month && p.dates == nil {
		year = r.Unassigned(r.Named(reading.YearNames), r.HoldsDates)
		r.Assign("year", year...)
	}
	key, err := r.findRowKey(year)
	if err != nil {
		return nil, err
	}
	attributes, err := itemlist.FindColumns(r.Reader)
	if err != nil {
		return nil, err
	}
	if len(p.columns) == 0 {
		p = periodColumns{columns: r.Unassigned(r.IsNumeric, func(column int) bool { return !reading.IsSummary(r.Header[column]) })}
		if r.Assign("periods", p.columns...); len(p.columns) < 2 && r.Options.Layout == "" || len(p.columns) == 0 {
			return nil, fault.At(r.Path, "has no dates, in a column or in the header; name them with --date-column, or give --layout. The columns are %s", reading.Listed(r.Header, 40))
		}
	}
	// A column of numbers among the periods, or with a figure in its header, may be one that is mistyped.
	if odd := r.Unassigned(func(column int) bool {
		return column > p.columns[0] && column < p.columns[len(p.columns)-1] || strings.ContainsAny(r.Header[column], "0123456789")
	}, r.IsNumeric); odd != nil {
		r.Notef("these could be periods, but are not read as periods: %s", reading.Listed(r.ColumnNames(odd), 8))
	}
	c, periodsOf, err := r.rowCalendar(p, year)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(c, p.columns)
	if err != nil {
		return nil, err
	}
	repeated := 0
	earlier := map[slot]int{} // the last row of each item, by its first period
	for row := range r.Len() {
		name, periods := r.JoinedCells(row, key), periodsOf(row)
		if key == nil {
			name = "demand"
		}
		if r.DropIfRemark(row, slices.Concat(key, year)) {
			continue
		} else if name == "" || periods == nil {
			r.Drop(row, "there is no item, or no year", "")
			continue
		}
		known := len(l.items)
		item, err := l.item(name)
		if err != nil {
			return nil, err
		}
		if item == known {
			l.items[item].Attributes = itemlist.ReadAttributes(r.Reader, attributes, row)
		}
		if other, ok := earlier[slot{item, periods[0]}]; ok && r.overlap(other, row, p.columns) {
			if repeated++; !c.dated && r.File(other) != r.File(row) {
				return nil, fault.At(r.Place(row), "%q is also at %s, and the headers have no year to tell the periods apart; write them as Jan-24, or keep one row", name, r.Place(other))
			}
		}
		if earlier[slot{item, periods[0]}] = row; r.Overfull(row) {
			l.spoil(item, row, reading.OverfullReason)
		}
		for i, column := range p.columns {
			l.enter(item, periods[i], row, column)
		}
	}
	if repeated > 0 {
		r.Notef("rows that repeat an item are added to it: %d", repeated)
	}
	if year == nil {
		columnsOf := make([]int, len(c.labels))
		for _, period := range periodsOf(0) {
			columnsOf[period]++
		}
		l.noteCoverage(columnsOf, "column")
	}
	return l, nil
}

// overlap reports whether two rows both have a value in one of the columns.
func (r *reader) overlap(a, b int, columns []int) bool {
	return slices.ContainsFunc(columns, func(column int) bool { return !table.IsBlank(r.Cell(a, column)) && !table.IsBlank(r.Cell(b, column)) })
}

// rowCalendar returns the calendar, and what gives the period of each of a row's cells. That is the same
// for all rows, unless the header has only months and a column has the year.
func (r *reader) rowCalendar(p periodColumns, year []int) (*periodIndex, func(row int) []int, error) {
	if year == nil {
		c, periods, err := r.headerCalendar(p)
		return c, func(int) []int { return periods }, err
	}
	datesOf, all := map[string][]table.Date{}, map[table.Date]int{}
	for row := range r.Len() {
		cell := r.Cell(row, year[0])
		if datesOf[cell] != nil || !reading.IsYear(cell) {
			continue
		}
		for i, column := range p.columns {
			date, ok := table.ParseDate(cell+" "+r.Header[column], "ymd")
			if !ok || i > 0 && date.Day <= datesOf[cell][i-1].Day {
				return nil, nil, fault.At(r.Path, "has a column of years, but its months do not run in the order of a calendar year; put the year in each header, as in Apr-24")
			}
			datesOf[cell], all[date] = append(datesOf[cell], date), 1
		}
	}
	if len(all) == 0 {
		return nil, nil, fault.At(r.Path, "column %q holds no years; write them as 2024, or name it with --ignore-columns", r.Header[year[0]])
	}
	c, err := r.datedCalendar(all)
	return c, func(row int) (periods []int) {
		for _, date := range datesOf[r.Cell(row, year[0])] {
			periods = append(periods, c.index(date))
		}
		return periods
	}, err
}

// findRowKey returns the columns that name a row's item. Where the item alone repeats, the columns that
// tell its rows apart, such as the store, join it. A table with a row a year needs none.
func (r *reader) findRowKey(year []int) ([]int, error) {
	kind := reading.ItemRole()
	key, err := r.FindColumns(kind.Flag, r.Options.ItemColumn)
	if key != nil || err != nil {
		r.Assign(kind.Name, key...)
		return key, err
	}
	if key = r.BestFor(kind, r.IsFilled); r.LeadsWithCodes() {
		key = []int{0}
	} else if key == nil {
		if key = r.Unassigned(r.IsText); key == nil {
			key = r.Unassigned(r.IsFilled, func(column int) bool { return !reading.IsSummary(r.Header[column]) })
		}
	}
	if len(key) == 0 && year != nil {
		return nil, nil
	} else if len(key) == 0 {
		return nil, r.AskFor(kind, nil)
	}
	if key = key[:1]; r.Repeats(slices.Concat(key, year)) {
		others := slices.Concat(r.Unassigned(r.Named(reading.LocationNames)), r.Unassigned(r.IsText, reading.Not(r.Named(reading.LocationNames+","+reading.DescriptionNames))))
		others = slices.DeleteFunc(others, func(column int) bool { return column == key[0] })
		for count := 1; count <= min(len(others), 3); count++ {
			if wider := slices.Sorted(slices.Values(slices.Concat(key, others[:count]))); !r.Repeats(slices.Concat(wider, year)) {
				key = wider
				break
			}
		}
	}
	r.Assign(kind.Name, key...)
	return key, nil
}
