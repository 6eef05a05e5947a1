package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

const inFileOrder = "the periods are taken in the order of the file"

// numberPeriods places rows whose periods have numbers or names. Numbers and months give the order,
// and other names are taken in the order of the file.
func (r *reader) numberPeriods(t *timeline, columns []int) (err error) {
	var labels []string
	period, seen := calendar.Unknown, map[string]int32{}
	if len(columns) == 1 {
		period = calendar.PeriodNamed(strings.Join(r.Words[columns[0]], " "))
	}
	for row := range t.periods {
		label := r.JoinedCells(row, columns)
		if len(columns) == 0 {
			label = strconv.Itoa(len(labels) + 1)
		}
		if t.periods[row] != dropped && label == "" {
			t.periods[row] = dropped
			r.Drop(row, "there is no period", "")
		}
		if t.periods[row] == dropped {
			continue
		}
		// Names that come round again, such as months without a year, are new periods of a column an item.
		if at, ok := seen[label]; !ok || r.Account.Layout == reading.ColumnsLayout && int(at) != len(labels)-1 {
			seen[label], labels = int32(len(labels)), append(labels, strings.Clone(label))
		}
		t.periods[row] = seen[label]
	}
	if len(labels) == 0 {
		return r.NothingLeft()
	}
	if steps, ok := stepsOf(labels, period); ok {
		if slices.Max(steps) > 100*len(labels) {
			return fault.At(r.Path, "column %q holds neither dates nor the numbers of periods; name the dates with --date-column", r.ColumnName(columns[0]))
		}
		for row, at := range t.periods {
			if at != dropped {
				t.periods[row] = int32(steps[at])
			}
		}
		labels = spread(labels, steps)
	} else if r.Account.Layout == reading.LinesLayout && table.MonthNamed(labels[0]) == 0 && labelStem(labels[0]) == "" {
		return fault.At(r.Place(slices.Index(t.periods, 0)), "%s", t.complaint(slices.Index(t.periods, 0)))
	} else {
		r.Notef(inFileOrder)
	}
	t.periodIndex, err = r.undatedCalendar(labels, period)
	return err
}

// stepsOf returns how many periods each label lies after the first in time, if the labels are different
// numbers, months or numbered names of one kind. Those that run over the end of a year, such as 51, 52, 1,
// keep their order.
func stepsOf(labels []string, period calendar.Period) ([]int, bool) {
	numbers := make([]int, len(labels))
	for i, label := range labels {
		var ok bool
		if numbers[i], ok = labelNumber(label); !ok || !isWhole(label) && labelStem(label) != labelStem(labels[0]) {
			return nil, false
		}
	}
	sorted := slices.Sorted(slices.Values(numbers))
	first, last := sorted[0], sorted[len(sorted)-1]
	falling := len(labels) > 1 && slices.IsSortedFunc(numbers, func(a, b int) int { return b - a })
	// Names such as "lag 3" or "week-3" count the periods until now.
	countsDown := falling && !isWhole(labels[0]) && labelStem(labels[0]) != "" && (period == calendar.Unknown || strings.Contains(labels[0], "-"))
	if countsDown || len(slices.Compact(sorted)) < len(labels) {
		return nil, false
	}
	if table.MonthNamed(labels[0]) > 0 {
		period = calendar.Month
	}
	if year := map[calendar.Period]int{calendar.Week: max(52, min(last, 53)), calendar.Month: 12, calendar.Quarter: 4}[period]; first >= 1 && last <= year {
		around := make([]int, len(numbers))
		for i, number := range numbers {
			around[i] = (number - numbers[0] + year) % year
		}
		if slices.IsSorted(around) && around[len(around)-1] <= last-first {
			return around, true
		}
	}
	for i := range numbers {
		numbers[i] -= first
	}
	return numbers, true
}

func isWhole(label string) bool {
	_, err := strconv.ParseInt(label, 10, 32)
	return err == nil
}

// labelNumber returns the number in a label such as 7, "week 7" or "July".
func labelNumber(label string) (int, bool) {
	if month := table.MonthNamed(label); month > 0 {
		return month, true
	} else if !isWhole(label) && labelStem(label) != "" {
		label = label[len(strings.TrimRight(label, "0123456789")):]
	}
	number, err := strconv.ParseInt(label, 10, 32)
	return int(number), err == nil
}

// spread puts each label at its step, and names the periods between them.
func spread(labels []string, steps []int) []string {
	all := make([]string, slices.Max(steps)+1)
	for i, step := range steps {
		all[step] = labels[i]
	}
	known := 0
	for step, label := range all {
		if label != "" {
			known = step
		} else if number, err := strconv.Atoi(all[known]); err == nil {
			all[step] = strconv.Itoa(number + step - known)
		} else {
			all[step] = fmt.Sprintf("%s+%d", all[known], step-known)
		}
	}
	return all
}

// labelStem returns what stands before the number in a label such as "week 7" or "d_12", with "#" for
// the number, or "" if the label is not of that kind.
func labelStem(label string) string {
	stem := strings.TrimRight(label, "0123456789")
	if stem == label || len(label)-len(stem) > 5 || strings.ContainsAny(stem, "0123456789") {
		return ""
	}
	return strings.Join(reading.Words(stem), " ") + "#"
}

func (r *reader) undatedCalendar(labels []string, period calendar.Period) (*periodIndex, error) {
	wanted := calendar.Period(r.Options.Period)
	switch {
	case period == calendar.Unknown && wanted == calendar.Unknown:
		r.Notef("there are no dates, so the length of a period is unknown; --period gives it")
	case period == calendar.Unknown:
		period = wanted
	case wanted != calendar.Unknown && wanted != period:
		return nil, fault.At(r.Path, "has %ss without a year, which cannot be summed to %ss; leave --period out", period, wanted)
	}
	return &periodIndex{period: period, native: period, labels: labels}, nil
}
