// Package layout owns the first stage of reading a history: where its dates are, in a column or in the header, and
// whether it has a row an item, a column an item or a row a sale.
package layout

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// Find enters the layout in the account, and returns the columns of dates and those whose headers name periods.
func Find(r *reading.Reader) (dates []int, headers PeriodColumns, err error) {
	hasMeasures, err := chooseMeasure(r)
	if err != nil {
		return nil, headers, err
	}
	if err := r.AssignNamed(Roles(r.Kind)...); err != nil {
		return nil, headers, err
	}
	drivers.Reserve(r, HasItemColumn(r))
	headers = FindPeriodColumns(r)
	if hasMeasures {
		r.SetLayout(reading.RowsLayout)
		return nil, headers, nil
	}
	if mayHaveDateColumn(r, headers) {
		dates, err = findDateColumns(r)
		if err != nil {
			return nil, headers, err
		}
		r.Assign(reading.DateRole().Name, dates...)
	}
	layout := r.Options.Layout
	if layout == "" {
		layout = guess(r, dates, headers)
	}
	r.SetLayout(layout)
	return dates, headers, nil
}

// guess chooses the layout from the columns of dates, if there are any, and the headers that name periods.
func guess(r *reading.Reader, dates []int, headers PeriodColumns) string {
	if r.NamedByUser(ValueRole(r)) != nil || r.CountsRows() {
		return reading.LinesLayout
	}
	values := r.BestFor(ValueRole(r), r.IsNumeric)
	// "Product A" and "Product B" are items themselves; a column that names items stands alone.
	items := r.BestFor(reading.ItemRole(), r.IsFilled)
	hasItem := r.NamedByUser(reading.ItemRole()) != nil ||
		len(items) == 1 && (!r.IsNumeric(items[0]) || r.Named(reading.ItemRole().Headers())(items[0]))
	if len(dates) == 0 {
		switch {
		case headers.areCertain:
			return reading.RowsLayout
		case hasItem && len(values) == 1:
			return reading.LinesLayout
		case hasItem || r.IsText(0) && len(headers.Columns) > 1:
			return reading.RowsLayout
		}
		return reading.ColumnsLayout
	}
	switch {
	case hasItem || datesRepeat(r, dates):
		return reading.LinesLayout
	case len(items) > 1 && !slices.ContainsFunc(items, r.IsText):
		return reading.ColumnsLayout
	case len(values) == 1 && r.Named(ValueRole(r).Headers())(values[0]):
		return reading.LinesLayout
	case len(values) == 1 && r.Unassigned(r.Named("location headers")) != nil:
		return reading.LinesLayout
	case len(r.Unassigned(r.IsLabel)) > 0 && r.Repeats(dates):
		return reading.LinesLayout
	}
	return reading.ColumnsLayout
}

// datesRepeat reports whether so many rows share their date with others that each cannot be a period of its
// own. Rows by the hour or by the shift do not count, because their times of day come round on most days.
func datesRepeat(r *reading.Reader, dates []int) bool {
	const (
		tolerableRepeats = 0.2 // of the rows; fewer are taken for slips, and warned of
		fewestRepeats    = 2
	)
	column := r.DateColumn(dates)
	timeColumns := r.Unassigned(r.Named("time headers"))
	type moment struct{ file, day, time string }
	days := map[moment]bool{}
	times := map[string]bool{}
	moments := map[moment]bool{}
	rows := 0
	for row := range r.Len() {
		text := column.Text(row)
		day := spelling.WithoutTime(text)
		if !spelling.HasDigit(day) {
			continue // a total, or the name of a month, which comes round each year
		}
		timeOfDay := strings.TrimPrefix(text, day) + r.JoinedCells(row, timeColumns)
		rows++
		days[moment{file: r.File(row), day: day}] = true
		times[timeOfDay] = true
		moments[moment{r.File(row), day, timeOfDay}] = true
	}
	repeats := rows - len(days)
	// The times of day are regular if at least half of all pairs of a day and a time have a row.
	if len(days)*len(times) <= 2*rows {
		repeats = rows - len(moments)
	}
	if len(dates) == 1 && !r.HoldsDates(dates[0]) && numbersComeRound(r, dates[0]) {
		return false
	}
	return repeats >= fewestRepeats && float64(repeats) > tolerableRepeats*float64(rows)
}

// numbersComeRound reports whether a column's numbers repeat only as those of weeks or months do over several
// years: they never repeat from one row to the next, and no other column changes just where they start again.
func numbersComeRound(r *reading.Reader, column int) bool {
	var restarts []int
	for row := 1; row < r.Len(); row++ {
		previous, _ := timeaxis.LabelNumber(r.Cell(row-1, column))
		current, _ := timeaxis.LabelNumber(r.Cell(row, column))
		if current == previous {
			return false
		}
		if current < previous {
			restarts = append(restarts, row)
		}
	}
	namesSeries := func(other int) bool {
		for row := 1; row < r.Len(); row++ {
			_, isRestart := slices.BinarySearch(restarts, row)
			if changes := r.Cell(row, other) != r.Cell(row-1, other); changes != isRestart {
				return false
			}
		}
		return true
	}
	return r.Unassigned(profile.Not(r.Named("calendar headers")), namesSeries) == nil
}
