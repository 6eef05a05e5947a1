package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// numberPeriods places rows whose periods have numbers or names, and no dates.
func (r *reader) numberPeriods(t *timeline, columns []int) error {
	// The numbers of periods may have gaps, but a column that is this many times sparser holds something else.
	const sparsest = 100
	labels := r.collectLabels(t, columns)
	if len(labels) == 0 {
		return r.NothingLeft()
	}
	period := calendar.Unknown
	if len(columns) == 1 {
		period = calendar.PeriodNamed(strings.Join(r.Words(columns[0]), " "))
	}
	if stray := slices.IndexFunc(labels, lacksNumber); r.isLines() && stray >= 0 {
		row := slices.Index(t.periods, int32(stray))
		return t.dates.Unreadable(row)
	}
	steps, err := r.stepsOf(labels, period)
	if err != nil {
		return err
	}
	if slices.Max(steps) > sparsest*len(labels) {
		return r.Ask("column %q holds neither dates nor the numbers of periods", r.ColumnName(columns[0])).
			Offer(reading.DateRole().Answer().Worded("name the dates with %s"))
	}
	for row, label := range t.periods {
		if label != dropped {
			t.periods[row] = int32(steps[label])
		}
	}
	t.periodAxis, err = r.undatedAxis(spread(labels, steps), period)
	return err
}

func lacksNumber(label string) bool {
	_, isNumbered := labelNumber(label)
	return !isNumbered
}

// collectLabels returns the labels of the periods in the order of the file, and gives each row the position
// of its label as its period.
func (r *reader) collectLabels(t *timeline, columns []int) (labels []string) {
	positions := map[string]int32{}
	for row := range t.periods {
		label := r.JoinedCells(row, columns)
		if len(columns) == 0 {
			label = strconv.Itoa(len(labels) + 1)
		}
		if t.periods[row] != dropped && table.IsBlank(label) {
			t.periods[row] = dropped
			r.Drop(row, noDateReason, "")
		}
		if t.periods[row] == dropped {
			continue
		}
		// With a column an item, a label that comes round again, such as a month without a year, is a new period.
		position, isKnown := positions[label]
		if !isKnown || !r.isLines() && int(position) != len(labels)-1 {
			position = int32(len(labels))
			positions[label] = position
			labels = append(labels, strings.Clone(label))
		}
		t.periods[row] = position
	}
	return labels
}

// spread puts each label at its step, and names the periods between them.
func spread(labels []string, steps []int) []string {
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

func (r *reader) undatedAxis(labels []string, period calendar.Period) (*periodAxis, error) {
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
	axis := &periodAxis{native: period, labels: labels, firstShare: 1, lastShare: 1}
	axis.Period = period
	return axis, nil
}
