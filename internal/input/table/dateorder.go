package table

import (
	"iter"
	"slices"

	"github.com/restock-sim/restock/core/fault"
)

// DateOrder returns the order, "dmy" or "mdy", that some dates show, or "" if none depends on it. The
// dates come with their rows, of which place gives the file and line.
func DateOrder(dates iter.Seq2[int, string], place func(row int) string) (string, error) {
	type witness struct {
		count, row int
		cell       string
	}
	var dayFirst, monthFirst, doubt witness
	asDayFirst, asMonthFirst := map[Date]bool{}, map[Date]bool{}
	seen := map[string]bool{}
	var short shortYears
	for row, cell := range dates {
		day := WithoutTime(cell)
		if seen[day] {
			continue
		}
		seen[day] = true
		dmy, isDMY := ParseDate(cell, "dmy")
		mdy, isMDY := ParseDate(cell, "mdy")
		if isDMY {
			short.add(row, cell, dmy)
		} else if isMDY {
			short.add(row, cell, mdy)
		}
		var w *witness
		switch {
		case isDMY && isMDY:
			if asDayFirst[dmy], asMonthFirst[mdy] = true, true; dmy == mdy {
				continue
			}
			w = &doubt
		case isDMY:
			w = &dayFirst
		case isMDY:
			w = &monthFirst
		default:
			continue
		}
		if w.count++; w.count == 1 {
			w.row, w.cell = row, cell
		}
	}
	switch {
	case short.couldLead() && !startMonths(asDayFirst) && !startMonths(asMonthFirst):
		return "", fault.At(place(short.row), "the date %q is ambiguous, because its year may come first; give --date-order ymd, dmy or mdy", short.cell)
	case dayFirst.count > overwhelming*monthFirst.count:
		return "dmy", nil
	case monthFirst.count > overwhelming*dayFirst.count:
		return "mdy", nil
	case dayFirst.count > 0:
		return "", fault.At(place(dayFirst.row), "%q has the day first, but %q at %s has the month first; mend the dates, or choose with --date-order dmy or --date-order mdy",
			dayFirst.cell, monthFirst.cell, place(monthFirst.row))
	case doubt.count == 0:
		return "", nil
	case startMonths(asDayFirst):
		return "dmy", nil
	case startMonths(asMonthFirst):
		return "mdy", nil
	}
	return "", fault.At(place(doubt.row), "the date %q is ambiguous, and no other shows whether the day or the month comes first; give --date-order dmy or --date-order mdy", doubt.cell)
}

// shortYears watches for dates such as 24-01-15 that have the year first. Read with the day first they
// are all valid, but are scattered over decades.
type shortYears struct {
	asLast, asFirst []int32
	ruledOut        bool
	row             int
	cell            string
}

func (s *shortYears) add(row int, cell string, yearLast Date) {
	if s.ruledOut {
		return
	}
	ymd, ok := ParseDate(cell, "ymd")
	if s.ruledOut = !ok; s.cell == "" {
		s.row, s.cell = row, cell
	}
	s.asLast, s.asFirst = append(s.asLast, yearLast.Day), append(s.asFirst, ymd.Day)
}

func (s *shortYears) couldLead() bool {
	span := func(days []int32) int32 { return slices.Max(days) - slices.Min(days) }
	return !s.ruledOut && len(s.asLast) > 2 && span(s.asLast) > 3*span(s.asFirst)
}

// startMonths reports whether the dates are the first days of more than twelve months. Read the other
// way, they would be the first days of January in several years, and nothing in between.
func startMonths(dates map[Date]bool) bool {
	for date := range dates {
		if date.Time().Day() != 1 {
			return false
		}
	}
	return len(dates) > 12
}
