package profile

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/restock-sim/restock/internal/input/spelling"
)

// This file is for cells that only their column shows to be dates, or to be none.

// standsForNoDate reports whether a cell is one of the dates that systems write where they have none: the first or
// the last that they can store.
func standsForNoDate(cell string) bool {
	const digits, shortest, longest = len("9999"), len("1/1/9999"), len("31-Dec-9999")
	if len(cell) < shortest {
		return false
	}
	day := spelling.WithoutTime(cell)
	if len(day) < shortest || len(day) > longest {
		return false
	}
	rest := day[digits:]
	if !isNoYear(day[:digits]) {
		rest = day[:len(day)-digits]
		if !isNoYear(day[len(rest):]) {
			return false
		}
	}
	if rest == "1231" || rest == "3112" || day == "00000000" || day == "00010101" || day == "19000101" {
		return true
	}
	isMark := func(c rune) bool { return strings.ContainsRune("-./ ", c) }
	parts := strings.FieldsFunc(rest, isMark)
	isEdge := func(part string) bool {
		return slices.Contains([]string{"00", "1", "01", "12", "30", "31", "dec", "jan"}, strings.ToLower(part))
	}
	return len(parts) == 2 && isEdge(parts[0]) && isEdge(parts[1]) && len(strings.FieldsFunc(day, isMark)) == 3
}

func isNoYear(year string) bool {
	switch year {
	case "0000", "0001", "1753", "1899", "1900", "2099", "2999", "4712", "9999":
		return true
	}
	return false
}

// splitWeekday parts a cell such as "2025-03-01 土" or "lör 2025-03-01" into its figures and the words around them.
func splitWeekday(cell string) (date, words string) {
	cell = spelling.WithoutTime(cell)
	start := strings.IndexFunc(cell, unicode.IsDigit)
	if start < 0 {
		return cell, ""
	}
	end := strings.LastIndexAny(cell, "0123456789") + 1
	if end <= start {
		return cell, ""
	}
	return cell[start:end], cell[:start] + cell[end:]
}

// areDatesWithWeekdays reports whether some cells are days with a word beside them that goes with the day of the week.
func areDatesWithWeekdays(cells []string) bool {
	const fewestDays = 3
	return slices.ContainsFunc([]string{"dmy", "mdy"}, func(order string) bool {
		weekdayOf := map[string]time.Weekday{}
		wordsOf := map[time.Weekday]string{}
		days := map[spelling.Date]bool{}
		for _, cell := range cells {
			if !spelling.HasDigit(cell) {
				continue // such as a total
			}
			text, words := splitWeekday(cell)
			date, isDate := spelling.ParseDate(text, order)
			if words == "" || !isDate || date.Grain != spelling.DayGrain || spelling.IsNumber(text) {
				return false
			}
			weekday := date.Time().Weekday()
			known, isKnown := weekdayOf[words]
			if isKnown && known != weekday || !isKnown && wordsOf[weekday] != "" {
				return false
			}
			weekdayOf[words] = weekday
			wordsOf[weekday] = words
			days[date] = true
		}
		return len(days) >= fewestDays
	})
}
