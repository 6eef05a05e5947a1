package table

import (
	"iter"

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
	for row, cell := range dates {
		day := withoutTime(cell)
		if seen[day] {
			continue
		}
		seen[day] = true
		dmy, isDMY := ParseDate(cell, "dmy")
		mdy, isMDY := ParseDate(cell, "mdy")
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
	// One slip of the keyboard among many dates does not put the order in doubt.
	const overwhelming = 20
	switch {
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
