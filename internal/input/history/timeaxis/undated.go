package timeaxis

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// numberPeriods places rows whose periods have numbers or names, and no dates.
func numberPeriods(r *reading.Reader, t *Timeline, columns []int) error {
	// The numbers of periods may have gaps, but a column that is this many times sparser holds something else.
	const sparsest = 100
	labels := collectLabels(r, t, columns)
	if len(labels) == 0 {
		return r.NothingLeft()
	}
	period := calendar.Unknown
	if len(columns) == 1 {
		period = calendar.PeriodNamed(strings.Join(r.Words(columns[0]), " "))
	}
	if stray := slices.IndexFunc(labels, lacksNumber); r.IsLines() && stray >= 0 {
		row := slices.Index(t.Periods, int32(stray))
		return t.Dates.Unreadable(row)
	}
	steps, err := StepsOf(r, labels, period)
	if err != nil {
		return err
	}
	if slices.Max(steps) > sparsest*len(labels) {
		return r.Ask("column %q holds neither dates nor the numbers of periods", r.ColumnName(columns[0])).
			Offer(reading.DateRole().Answer().Worded("name the dates with %s"))
	}
	for row, label := range t.Periods {
		if label != Dropped {
			t.Periods[row] = int32(steps[label])
		}
	}
	t.Axis, err = Undated(r, labelEveryPeriod(labels, steps), period)
	return err
}

func lacksNumber(label string) bool {
	_, isNumbered := LabelNumber(label)
	return !isNumbered
}

// collectLabels returns the labels of the periods in the order of the file, and gives each row the position
// of its label as its period.
func collectLabels(r *reading.Reader, t *Timeline, columns []int) (labels []string) {
	positions := map[string]int32{}
	for row := range t.Periods {
		label := r.JoinedCells(row, columns)
		if len(columns) == 0 {
			label = strconv.Itoa(len(labels) + 1)
		}
		if t.Periods[row] != Dropped && spelling.IsBlank(label) {
			t.Periods[row] = Dropped
			r.Drop(row, noDateReason, "")
		}
		if t.Periods[row] == Dropped {
			continue
		}
		// With a column an item, a label that comes round again, such as a month without a year, is a new period.
		position, isKnown := positions[label]
		if !isKnown || !r.IsLines() && int(position) != len(labels)-1 {
			position = int32(len(labels))
			positions[label] = position
			labels = append(labels, strings.Clone(label))
		}
		t.Periods[row] = position
	}
	return labels
}

// labelEveryPeriod puts each label at its step, and names the periods between them.
func labelEveryPeriod(labels []string, steps []int) []string {
	all := make([]string, slices.Max(steps)+1)
	for i, step := range steps {
		all[step] = labels[i]
	}
	known := 0
	for step, label := range all {
		number, err := strconv.Atoi(all[known])
		switch {
		case label != "":
			known = step
		case err == nil:
			all[step] = strconv.Itoa(number + step - known)
		default:
			all[step] = fmt.Sprintf("%s+%d", all[known], step-known)
		}
	}
	return all
}

// Undated returns the axis of periods that have labels and no dates.
func Undated(r *reading.Reader, labels []string, period calendar.Period) (*Axis, error) {
	wanted := calendar.Period(r.Options.Period)
	switch {
	case period == calendar.Unknown && wanted == calendar.Unknown:
		r.Hint(r.Ask("there are no dates, so the length of a period is unknown").
			Offer(question.Supply("period").Worded("%s gives it")))
	case period == calendar.Unknown:
		period = wanted
	case wanted != calendar.Unknown && wanted != period:
		return nil, r.Ask("has %ss without a year, which cannot be summed to %ss", period, wanted).
			Offer(question.Clear("period"))
	}
	axis := &Axis{native: period, Labels: labels, FirstShare: 1, LastShare: 1}
	axis.Period = period
	return axis, nil
}
