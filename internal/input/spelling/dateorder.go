package spelling

import (
	"iter"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/question"
)

// DateOrder returns the order, "dmy" or "mdy", that some dates show, or "" if none depends on it. The
// dates come with their rows, of which place gives the file and line.
func DateOrder(dates iter.Seq2[int, string], place func(row int) question.Place) (string, error) {
	e := orderEvidence{asDayFirst: map[Date]bool{}, asMonthFirst: map[Date]bool{}}
	seen := map[string]bool{}
	for row, cell := range dates {
		if day := WithoutTime(cell); !seen[day] {
			seen[day] = true
			e.add(row, cell)
		}
	}
	dmy, mdy := question.Choose("date-order", "dmy"), question.Choose("date-order", "mdy").Worded(" or %s")
	switch {
	case e.short.couldLead() && !startMonths(e.asDayFirst) && !startMonths(e.asMonthFirst):
		return "", question.At(place(e.short.first.row), "the date %q is ambiguous, because its year may come first",
			e.short.first.cell).Offer(question.Choose("date-order", "ymd"), dmy, mdy)
	case e.dayFirst.count > Overwhelming*e.monthFirst.count:
		return "dmy", nil
	case e.monthFirst.count > Overwhelming*e.dayFirst.count:
		return "mdy", nil
	case e.dayFirst.count > 0:
		return "", question.At(place(e.dayFirst.row), "%q has the day first, but %q at %s has the month first",
			e.dayFirst.cell, e.monthFirst.cell, place(e.monthFirst.row)).
			MendBy("mend the dates").Offer(dmy.Worded("choose with %s"), mdy)
	case e.ambiguous.count == 0:
		return "", nil
	case startMonths(e.asDayFirst):
		return "dmy", nil
	case startMonths(e.asMonthFirst):
		return "mdy", nil
	}
	return "", question.At(place(e.ambiguous.row), "the date %q is ambiguous, and no other shows whether the day or "+
		"the month comes first", e.ambiguous.cell).Offer(dmy, mdy)
}

// An orderEvidence sorts dates by the orders in which they can be read.
type orderEvidence struct {
	dayFirst, monthFirst, ambiguous examples
	asDayFirst, asMonthFirst        map[Date]bool // the readings of the dates that have both
	short                           shortYears
}

// An examples value counts the dates of one kind, and keeps the first.
type examples struct {
	count, row int
	cell       string
}

func (e *examples) add(row int, cell string) {
	if e.count == 0 {
		e.row = row
		e.cell = cell
	}
	e.count++
}

func (e *orderEvidence) add(row int, cell string) {
	dmy, isDMY := ParseDate(cell, "dmy")
	mdy, isMDY := ParseDate(cell, "mdy")
	switch {
	case isDMY && isMDY:
		e.short.add(row, cell, dmy)
		e.asDayFirst[dmy] = true
		e.asMonthFirst[mdy] = true
		if dmy != mdy {
			e.ambiguous.add(row, cell)
		}
	case isDMY:
		e.short.add(row, cell, dmy)
		e.dayFirst.add(row, cell)
	case isMDY:
		e.short.add(row, cell, mdy)
		e.monthFirst.add(row, cell)
	}
}

// shortYears watches for dates such as 24-01-15 that have the year first. Read with the day first they
// are all valid, but are scattered over decades.
type shortYears struct {
	asLast, asFirst []int32
	ruledOut        bool
	first           examples
}

func (s *shortYears) add(row int, cell string, yearLast Date) {
	if s.ruledOut {
		return
	}
	ymd, ok := ParseDate(cell, "ymd")
	s.ruledOut = !ok
	s.first.add(row, cell)
	s.asLast = append(s.asLast, yearLast.Day)
	s.asFirst = append(s.asFirst, ymd.Day)
}

// couldLead reports whether the year may come first, because the dates then lie much closer together.
func (s *shortYears) couldLead() bool {
	const scatter = 3 // times the span that they have with the year first
	span := func(days []int32) int32 { return slices.Max(days) - slices.Min(days) }
	return !s.ruledOut && len(s.asLast) > 2 && span(s.asLast) > scatter*span(s.asFirst)
}

// startMonths reports whether the dates are the first days of more than twelve months. Read the other
// way, they would be the first days of January in several years, and nothing in between.
func startMonths(dates map[Date]bool) bool {
	for date := range dates {
		if date.Time().Day() != 1 {
			return false
		}
	}
	return len(dates) > int(time.December)
}
