package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/table"
)

// What a row has in place of a period.
const (
	dropped int32 = -1 // it is accounted for
	badDate int32 = -2
)

// A timeline gives the period of each row.
type timeline struct {
	*calendar
	periods []int32
	dates   *dateColumn
}

// findTime returns the columns that say when each row is, if there are any.
func (r *reader) findTime() ([]int, error) {
	kind := dateRole()
	if r.options.DateColumn != "" {
		return r.columns(kind.flag, r.options.DateColumn)
	}
	whole := func(column int) bool { return r.isDated(column) || r.holdsDates(column) && !r.named(yearNames)(column) }
	columns := r.fitting(kind, whole)
	if columns == nil {
		// Only the first few are sampled, because there may be a column for each of many items.
		columns = r.free(func(column int) bool { return column < 50 }, r.isDated)
	}
	if len(columns) > 1 {
		return nil, r.undecided(kind, columns)
	} else if columns != nil {
		return columns, nil
	}
	part := func(names string) []int {
		columns := r.free(r.named(names), r.isFilled)
		return columns[:min(1, len(columns))]
	}
	switch year, month, week := part(yearNames), part(monthNames), part(weekNames); {
	case len(year) == 1 && len(month) == 1 && (len(week) == 0 || len(part(dayNames)) == 1):
		return slices.Concat(year, month, r.free(r.named(dayNames), r.isNumeric)), nil
	case len(year) == 1 && len(week) == 1:
		return slices.Concat(year, week), nil
	case len(year) == 1 && len(part(quarterNames)) == 1:
		return slices.Concat(year, part(quarterNames)), nil
	}
	kind.phrases = ""
	columns = r.fitting(kind, r.isFilled)
	return columns[:min(1, len(columns))], nil
}

// readTimeline places each row in time. Without columns for it, each row is a period.
func (r *reader) readTimeline(columns []int) (*timeline, error) {
	t := &timeline{periods: make([]int32, r.Len())}
	for row := range t.periods {
		if r.isRemark(row, columns) {
			t.periods[row] = dropped
		}
	}
	if len(columns) > 0 {
		t.dates = r.dateColumn(columns)
	}
	if len(columns) == 0 || len(columns) == 1 && !r.holdsDates(columns[0]) {
		return t, r.numberPeriods(t, columns)
	}
	if err := r.settleOrder(t.dates); err != nil {
		return nil, err
	}
	dates, rowsOf := make([]table.Date, r.Len()), map[table.Date]int{}
	firstBad := -1
	for row := range dates {
		if t.periods[row] == dropped {
			continue
		}
		var ok bool
		if dates[row], ok = t.dates.at(row); ok {
			rowsOf[dates[row]]++
		} else if table.IsBlank(t.dates.text(row)) {
			t.periods[row] = dropped
			r.drop(row, "there is no date", "")
		} else if t.periods[row] = badDate; firstBad < 0 {
			firstBad = row
		}
	}
	if len(rowsOf) == 0 && firstBad >= 0 {
		return nil, fault.At(r.Place(firstBad), "%s", t.complaint(firstBad))
	} else if len(rowsOf) == 0 {
		return nil, r.nothingLeft()
	}
	removeStrays(rowsOf)
	var err error
	if t.calendar, err = r.datedCalendar(rowsOf); err != nil {
		return nil, err
	}
	for row, date := range dates {
		if t.periods[row] != 0 {
			continue
		}
		if t.periods[row] = int32(t.index(date)); rowsOf[date] == 0 {
			t.periods[row] = dropped
			r.drop(row, "the date is more than a year from all the others", t.dates.text(row))
		}
	}
	return t, nil
}

func (t *timeline) complaint(row int) string {
	return fmt.Sprintf("%q in column %q is not a date; write it as 2024-03-31, or check --date-column and --date-order",
		excerpt(t.dates.text(row)), t.dates.r.Header[t.dates.columns[0]])
}

// numberPeriods places rows whose periods have numbers or names. Numbers give the order, and names are
// taken in the order of the file.
func (r *reader) numberPeriods(t *timeline, columns []int) (err error) {
	var labels []string
	period, seen := Unknown, map[string]int32{}
	if len(columns) == 1 {
		period = PeriodNamed(strings.Join(r.words[columns[0]], " "))
	}
	for row := range t.periods {
		label := r.key(row, columns)
		if len(columns) == 0 {
			label = strconv.Itoa(len(labels) + 1)
		}
		if t.periods[row] != dropped && label == "" {
			t.periods[row] = dropped
			r.drop(row, "there is no period", "")
		}
		if t.periods[row] == dropped {
			continue
		}
		// Names that come round again, such as months without a year, are new periods of a column an item.
		if at, ok := seen[label]; !ok || r.account.Layout == columnsLayout && int(at) != len(labels)-1 {
			seen[label], labels = int32(len(labels)), append(labels, strings.Clone(label))
		}
		t.periods[row] = seen[label]
	}
	if len(labels) == 0 {
		return r.nothingLeft()
	}
	if numbers, ok := wholeNumbers(labels); ok && len(seen) == len(labels) {
		first, last := slices.Min(numbers), slices.Max(numbers)
		if last-first > 100*len(labels) {
			return fault.At(r.Path, "column %q holds neither dates nor the numbers of periods; name the dates with --date-column", r.Header[columns[0]])
		}
		for row, at := range t.periods {
			if at != dropped {
				t.periods[row] = int32(numbers[at] - first)
			}
		}
		labels = labels[:0]
		for number := first; number <= last; number++ {
			labels = append(labels, strconv.Itoa(number))
		}
	} else if r.account.Layout == linesLayout && table.MonthNamed(labels[0]) == 0 && labelStem(labels[0]) == "" {
		return fault.At(r.Place(slices.Index(t.periods, 0)), "%s", t.complaint(slices.Index(t.periods, 0)))
	} else {
		r.notef("the periods are taken in the order of the file")
	}
	t.calendar, err = r.undatedCalendar(labels, period)
	return err
}

func wholeNumbers(labels []string) ([]int, bool) {
	numbers := make([]int, len(labels))
	for i, label := range labels {
		number, err := strconv.ParseInt(label, 10, 32)
		if err != nil {
			return nil, false
		}
		numbers[i] = int(number)
	}
	return numbers, true
}

// labelStem returns what stands before the number in a label such as "week 7" or "d_12", with "#" for
// the number, or "" if the label is not of that kind.
func labelStem(label string) string {
	stem := strings.TrimRight(label, "0123456789")
	if stem == label || len(label)-len(stem) > 5 || strings.ContainsAny(stem, "0123456789") {
		return ""
	}
	return strings.Join(words(stem), " ") + "#"
}
