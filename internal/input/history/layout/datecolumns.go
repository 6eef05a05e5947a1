package layout

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// findDateColumns returns the columns that say when each row is, if there are any.
func findDateColumns(r *reading.Reader) ([]int, error) {
	// Without a telling header only the first columns are sampled, as there may be one for each of many items.
	const mostSampled = 50
	isSampled := func(column int) bool { return column < mostSampled }
	role := reading.DateRole()
	if named := r.NamedByUser(role); named != nil {
		return named, nil
	}
	holdsWholeDates := func(column int) bool {
		return r.IsDated(column) || r.HoldsDates(column) && !r.Named("year headers")(column)
	}
	columns := r.BestFor(role, holdsWholeDates)
	if columns == nil {
		columns = r.Unassigned(isSampled, r.IsDated)
	}
	if len(columns) > 1 {
		return nil, r.AskFor(role, columns)
	}
	if columns == nil {
		columns = findDateParts(r)
	}
	if columns == nil {
		columns = firstOf(r.Unassigned(isSampled, holdsCompactDates(r)))
	}
	if columns == nil {
		columns = firstOf(r.BestFor(role, r.Named(role.Headers()), r.IsFilled))
	}
	return columns, nil
}

// holdsCompactDates tests whether all of a column's numbers are dates such as 202403 or 20240331. Quantities
// and codes hardly ever all fit a calendar.
func holdsCompactDates(r *reading.Reader) profile.Test {
	return func(column int) bool {
		return r.IsNumeric(column) && areCompactDates(r.SampleNumbers(column))
	}
}

func areCompactDates(texts []string) bool {
	isOther := func(text string) bool {
		_, isDate := spelling.ParseDate(text, "dmy")
		_, isWeek := spelling.ParseWeek(text)
		return len(text) < len("202403") || !isDate && !isWeek
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(texts)))
	isTelling := len(distinct) > 1 || len(distinct) == 1 && len(distinct[0]) == len("20240331")
	return isTelling && !slices.ContainsFunc(distinct, isOther)
}

// findDateParts returns a column of years with those that divide the year, if there are such.
func findDateParts(r *reading.Reader) []int {
	part := func(names string) []int { return firstOf(r.Unassigned(r.Named(names), r.IsFilled)) }
	year := part("year headers")
	month := part("month headers")
	week := part("week headers")
	quarter := part("quarter headers")
	switch {
	case year == nil:
		return nil
	case month != nil && (week == nil || part("day headers") != nil):
		return slices.Concat(year, month, r.Unassigned(r.Named("day headers"), r.IsNumeric))
	case week != nil:
		return slices.Concat(year, week)
	case quarter != nil:
		return slices.Concat(year, quarter)
	}
	return nil
}

func firstOf(columns []int) []int { return columns[:min(1, len(columns))] }

func mayHaveDateColumn(r *reading.Reader, headers PeriodColumns) bool {
	if r.Options.Layout != "" {
		return r.Options.Layout != reading.RowsLayout
	}
	// Beside a first column of dates, and with none for items, SET-10 and MAR-12 are the codes of items.
	startsWithDates := (r.IsDated(0) || holdsCompactDates(r)(0)) && reading.DateRole().Rank(r.Words(0)) >= 0 &&
		!HasItemColumn(r)
	return !headers.areCertain || startsWithDates || r.NamedByUser(reading.DateRole()) != nil
}
