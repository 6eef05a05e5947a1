package itemrows

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file is for tables with a row an item. It uses the figures to tell the columns of periods from the others,
// where the headers leave that open.

// sampledRows is the number of rows by which a column is compared with the periods.
const sampledRows = 500

// distance returns the sum of the differences between two columns, row by row.
func distance(r *reading.Reader, a, b int) float64 {
	return floats.Distance(r.Figures(a), r.Figures(b), 1)
}

// breakFactor is how many times the usual difference between neighbouring periods a column must lie from
// its neighbour, for it not to look like a period.
const breakFactor = 3

// usualDistance returns the median distance between neighbouring columns.
func usualDistance(r *reading.Reader, columns []int) float64 {
	const mostPairs = 200
	var distances []float64
	for i := 1; i < min(len(columns), mostPairs); i++ {
		distances = append(distances, distance(r, columns[i-1], columns[i]))
	}
	if distances == nil {
		return 0
	}
	slices.Sort(distances)
	return distances[len(distances)/2]
}

// assumePeriodColumns takes the numeric columns for periods, where no headers name any. It refuses if those
// at either end are unlike the rest, as a lead time or a price under an unknown header is.
func assumePeriodColumns(r *reading.Reader) ([]int, error) {
	const mostOthers = 3 // at each end
	columns := r.Unassigned(r.IsNumeric, func(column int) bool { return !profile.IsSummary(r.Header[column]) })
	if len(columns) == 0 || len(columns) == 1 && r.Options.Layout == "" {
		return nil, r.WithColumns(r.Ask("has no dates, in a column or in the header").
			Offer(reading.DateRole().Answer().Worded("name them with %s"), question.Supply("layout")))
	}
	if last := len(columns) - 1; last > mostOthers && r.Len() > 1 && r.HoldsLevels(columns[last]) &&
		sumsPeriodsBefore(r, columns[last], columns[:last]) {
		r.Ignore(columns[last])
		r.Notef("%q is the total of the other columns", r.ColumnName(columns[last]))
		columns = columns[:last]
	}
	r.Assign(periodsRole, columns...)
	if r.Options.Layout != "" {
		return columns, nil
	}
	usual := usualDistance(r, columns)
	hasDigit := func(column int) bool { return spelling.HasDigit(r.ColumnName(column)) }
	withDigits := len(slices.DeleteFunc(slices.Clone(columns), profile.Not(hasDigit)))
	isBreak := func(outer, inner int) bool {
		headerChanges := 2*withDigits > len(columns) &&
			!spelling.HasDigit(r.Header[outer]) && spelling.HasDigit(r.Header[inner])
		return headerChanges || distance(r, outer, inner) > breakFactor*usual
	}
	for count := min(mostOthers, len(columns)/mostOthers); count > 0; count-- {
		var others []int
		if isBreak(columns[count-1], columns[count]) {
			others = columns[:count]
		} else if end := len(columns) - count; isBreak(columns[end], columns[end-1]) {
			others = columns[end:]
		}
		if others != nil {
			names := r.ColumnNames(others)
			return nil, r.Ask("no header names a period, and %s is unlike the other columns of numbers",
				wording.Listed(names, wording.FewNames)).Offer(
				reading.Ignore(names...).If("it is not demand"),
				question.Supply("column").Worded("say what it is with %s"),
				question.Choose("layout", reading.RowsLayout).If("it is demand"))
		}
	}
	r.Warn(r.Ask("no header names a period, so each column of numbers from %q to %q is read as one",
		r.ColumnName(columns[0]), r.ColumnName(columns[len(columns)-1])).
		Offer(question.Supply("ignore-columns").Worded("name any that is not with %s")))
	return columns, nil
}

// checkUnreadColumns looks for a period whose header is mistyped or spelled in another way: an unread column
// among or beside the periods whose figures are like theirs.
func checkUnreadColumns(r *reading.Reader, periods []int) error {
	if err := checkUnknownMonths(r, periods); err != nil {
		return err
	}
	first := periods[0]
	last := periods[len(periods)-1]
	isNear := func(column int) bool { return column >= first-1 && column <= last+1 }
	isTotal := func(column int) bool { return profile.IsSummary(r.Header[column]) }
	unread := r.Unassigned(isNear, profile.Not(r.IsExplained), profile.Not(isTotal), r.IsNumeric)
	if unread == nil {
		return nil
	}
	usual := usualDistance(r, periods)
	// Columns that come with each period, such as its revenue, are another measure and not lost periods.
	areFew := 2*len(unread) < len(periods)
	for _, column := range unread {
		at, _ := slices.BinarySearch(periods, column)
		neighbour := periods[min(at, len(periods)-1)]
		if distance(r, column, neighbour) > breakFactor*usual || sumsPeriodsBefore(r, column, periods[:at]) {
			continue
		}
		header := r.ColumnName(column)
		edge, _ := timeaxis.ParseLabel(r.Header[neighbour])
		isAmong := column > first && column < last
		isSpelledAlike := spelling.HasDigit(header) &&
			len(spelling.Words(header)) <= len(spelling.Words(r.Header[neighbour]))
		if edge.Number == 1 && r.Named("current")(column) {
			return r.Ask("column %q may be the latest period, with %q the one before it", header, r.Header[neighbour]).
				Offer(timeaxis.OrdersOf(column < first)...).Offer(reading.Ignore(header).If("it is no period"))
		}
		if areFew && (isAmong || isSpelledAlike || edge.Number == 1 && edge.HasMinus()) {
			return r.Ask("column %q has figures like those of the periods, but its header is not spelled like %q",
				header, r.Header[neighbour]).
				MendBy("if it is a period, mend the header").Offer(reading.Ignore(header).If("not"))
		}
		r.Warn(r.Ask("column %q has figures like those of the periods, but is not read as one", header).
			Offer(reading.Ignore(header).If("that is right")))
		break
	}
	return nil
}

// checkUnknownMonths refuses a table whose months are named in an unknown language. A few of the names, such as
// "mar", are the same in most languages, and those columns would pass for the whole history.
func checkUnknownMonths(r *reading.Reader, periods []int) error {
	const fewestMonths = 3
	header := r.Header[periods[0]]
	namesMonth := func(word string) bool { return lexicon.Month(word) > 0 }
	if !slices.ContainsFunc(spelling.Words(header), namesMonth) ||
		!spelling.HasDigit(header) && len(periods) >= fewestMonths {
		return nil
	}
	isAlike := func(column int) bool {
		return shapeOf(r.Header[column]) == shapeOf(header) && !lexicon.HasAny("beside a year", r.Words(column)) &&
			!profile.IsSummary(r.Header[column])
	}
	alike := r.Unassigned(isAlike, profile.Not(r.IsExplained), r.IsNumeric)
	if len(alike) < fewestMonths || 2*len(alike) < len(periods) {
		return nil
	}
	names := r.ColumnNames(alike)
	return r.Ask("column %q is a month, but %s name none in a known language",
		header, wording.Listed(names, wording.FewNames)).
		MendBy("if they are months, write the headers as 2024-03").Offer(reading.Ignore(names...).If("not"))
}

// shapeOf returns the pattern of a header without the points of abbreviations, so that "Jan. 24" is like "May 24".
func shapeOf(header string) string { return strings.ReplaceAll(spelling.Pattern(header), "a.", "a") }

// sumsPeriodsBefore reports whether a column is the total of two or more periods just before it.
func sumsPeriodsBefore(r *reading.Reader, column int, before []int) bool {
	total := r.Figures(column)
	sum := make([]float64, len(total))
	for i, period := range slices.Backward(before) {
		floats.Add(sum, r.Figures(period))
		if i < len(before)-1 && profile.AreEqual(sum, total) {
			return true
		}
	}
	return false
}

// withoutStatistics removes the columns that pass for current settings by their headers, MIN and MAX, but
// hold the least and the greatest demand of each row.
func withoutStatistics(r *reading.Reader, attributes []itemlist.Column, periods []int) []itemlist.Column {
	extremes := map[string]func([]float64) float64{
		itemlist.ReorderPointRole: slices.Min[[]float64],
		itemlist.OrderUpToRole:    slices.Max[[]float64],
	}
	isSuspect := func(c itemlist.Column) bool { return extremes[c.Role()] != nil && r.MeaningOf(c.Position) == "" }
	var statistics []int
	for _, c := range attributes {
		if !isSuspect(c) {
			continue
		}
		if !holdsExtreme(r, c.Position, periods, extremes[c.Role()]) {
			return attributes // a true minimum of 0 often equals the least demand, so both must match
		}
		statistics = append(statistics, c.Position)
	}
	for _, column := range statistics {
		r.Ignore(column)
		r.Notef("%q is a statistic of each row, and not a setting", r.Header[column])
	}
	return slices.DeleteFunc(attributes, isSuspect)
}

// holdsExtreme reports whether a column equals an extreme of the periods in nearly all rows. A few may differ,
// such as a row of totals.
func holdsExtreme(r *reading.Reader, column int, periods []int, extreme func([]float64) float64) bool {
	const agreement = 0.8
	var compared, equal int
	for row := range min(r.Len(), sampledRows) {
		var values []float64
		for _, period := range periods {
			if value, ok := (spelling.Numbers{}).Parse(r.Cell(row, period)); ok {
				values = append(values, value)
			}
		}
		value, ok := spelling.Numbers{}.Parse(r.Cell(row, column))
		if !ok || values == nil {
			continue
		}
		compared++
		if value == extreme(values) {
			equal++
		}
	}
	return equal > 0 && float64(equal) >= agreement*float64(compared)
}
