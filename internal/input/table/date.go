package table

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A Grain is the stretch of time that a date names.
type Grain int8

// The grains, from the finest.
const (
	DayGrain Grain = iota
	WeekGrain
	MonthGrain
	QuarterGrain
	YearGrain
)

// A Date is a day, or the first day of a longer stretch. The time of day and the zone are left out, so a
// sale belongs to the day that is written.
type Date struct {
	Day   int32 // since 1 January 1970
	Grain Grain
}

const secondsADay = 24 * 60 * 60

// Time returns the start of the date in UTC.
func (d Date) Time() time.Time { return time.Unix(int64(d.Day)*secondsADay, 0).UTC() }

// dayOf returns the date of a midnight in UTC.
func dayOf(t time.Time) Date { return Date{Day: int32(t.Unix() / secondsADay)} }

// IsDate reports whether a cell is a date in some order of day and month. A plain number is not.
func IsDate(cell string) bool {
	if allDigits(cell) {
		return false
	}
	_, dayFirst := ParseDate(cell, "dmy")
	_, monthFirst := ParseDate(cell, "mdy")
	return (dayFirst || monthFirst) && !IsNumber(cell)
}

// ParseDate reads a date. The order, "dmy", "mdy" or "ymd", applies to those that do not show their own.
func ParseDate(cell, order string) (Date, bool) {
	if len(cell) > 64 {
		return Date{}, false
	}
	p, ok := splitDate(WithoutTime(cell))
	if !ok {
		return Date{}, false
	}
	n := p.numbers
	switch {
	case p.month > 0 && len(n) == 2 && (len(n[0]) == 4 || order == "ymd" && len(n[1]) != 4):
		return civil(n[0], p.month, whole(n[1]), DayGrain)
	case p.month > 0 && len(n) == 2:
		return civil(n[1], p.month, whole(n[0]), DayGrain)
	case p.month > 0 && len(n) == 1 && (p.monthFirst || len(n[0]) == 4):
		return civil(n[0], p.month, 1, MonthGrain)
	case p.month > 0:
		return Date{}, false
	case len(n) == 2:
		return partOfYear(n, p.grain)
	case p.grain != DayGrain:
		return Date{}, false
	case len(n) == 1 && !p.words:
		return compact(n[0], order)
	case len(n) != 3:
		return Date{}, false
	case len(n[0]) == 4 || order == "ymd" && len(n[2]) != 4:
		return civil(n[0], whole(n[1]), whole(n[2]), DayGrain)
	case order == "mdy":
		return civil(n[2], whole(n[0]), whole(n[1]), DayGrain)
	}
	return civil(n[2], whole(n[1]), whole(n[0]), DayGrain)
}

// WithoutTime cuts the time of day and its zone, and keeps a year that follows them.
func WithoutTime(cell string) string {
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		if len(cell) >= 15 && cell[8] == 'T' && whole(cell[:8]) > 0 {
			return cell[:8]
		}
		return cell
	}
	start := strings.LastIndexAny(cell[:colon], " T_")
	if start < 0 {
		return ""
	}
	if year := cell[strings.LastIndexByte(cell, ' ')+1:]; len(year) == 4 && whole(year) > 1900 {
		return cell[:start] + " " + year
	}
	return cell[:start]
}

type dateParts struct {
	numbers    []string
	month      int   // if it is named
	monthFirst bool  // its name comes before any number
	grain      Grain // if a word such as "week" or "Q" gives it
	words      bool
}

func splitDate(text string) (p dateParts, ok bool) {
	for {
		text = strings.TrimLeft(text, " -/.,_'’–")
		if text == "" {
			return p, len(p.numbers) > 0
		}
		if digits := len(text) - len(strings.TrimLeft(text, "0123456789")); digits > 0 {
			p.numbers, text = append(p.numbers, text[:digits]), text[digits:]
			continue
		}
		rest := strings.TrimLeftFunc(text, unicode.IsLetter)
		word := strings.ToLower(text[:len(text)-len(rest)])
		text, p.words = rest, true
		switch word {
		case "w", "wk", "week", "cw", "kw", "sem", "semana":
			p.grain = WeekGrain
		case "m", "month", "mes", "mês":
			p.grain = MonthGrain
		case "q", "qtr", "quarter", "t", "tri", "trim", "trimestre":
			p.grain = QuarterGrain
		case "de", "of", "at", "às", "st", "nd", "rd", "th", "º", "z", "feira":
		default:
			if month := MonthNamed(word); month > 0 && p.month == 0 {
				p.month, p.monthFirst = month, len(p.numbers) == 0
			} else if !isWeekday(word) {
				return p, false
			}
		}
	}
}

// MonthNamed returns the number of a month from its English, Portuguese or Spanish name, whole or cut
// to three letters or more, and 0 for any other word.
func MonthNamed(word string) int {
	word = strings.TrimSuffix(strings.ToLower(word), ".")
	for month, names := range [...][4]string{
		{"january", "janeiro", "enero"}, {"february", "fevereiro", "febrero"}, {"march", "março", "marco", "marzo"},
		{"april", "abril"}, {"may", "maio", "mayo"}, {"june", "junho", "junio"}, {"july", "julho", "julio"},
		{"august", "agosto"}, {"september", "setembro", "septiembre"}, {"october", "outubro", "octubre"},
		{"november", "novembro", "noviembre"}, {"december", "dezembro", "diciembre"},
	} {
		if abbreviates(word, names[:]) {
			return month + 1
		}
	}
	return 0
}

// isWeekday reports whether a word names a day of the week in English or Portuguese.
func isWeekday(word string) bool {
	return abbreviates(strings.TrimSuffix(strings.ToLower(word), "-feira"), []string{
		"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
		"segunda", "terça", "terca", "quarta", "quinta", "sexta", "sábado", "sabado", "domingo",
	})
}

func abbreviates(word string, names []string) bool {
	return len(word) >= 3 && slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, word) })
}

// whole returns the value of digits, or -1.
func whole(digits string) int {
	value, err := strconv.Atoi(digits)
	if err != nil {
		return -1
	}
	return value
}

// civil checks a date against the calendar. A year of two digits lies from 1969 to 2068, as in POSIX.
func civil(yearDigits string, month, day int, grain Grain) (Date, bool) {
	year := whole(yearDigits)
	if len(yearDigits) == 2 {
		year = 1969 + (year+31)%100
	}
	if year <= 1900 || year >= 2200 || month < 1 || month > 12 || day < 1 || day > 31 {
		return Date{}, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return Date{dayOf(t).Day, grain}, t.Day() == day
}

// partOfYear reads a year with a month, a quarter or an ISO week.
func partOfYear(numbers []string, grain Grain) (Date, bool) {
	year, part := numbers[0], numbers[1]
	if len(year) != 4 {
		year, part = part, year
	}
	if len(part) > 2 || len(year) != 4 && grain != QuarterGrain {
		return Date{}, false
	}
	switch grain {
	case QuarterGrain:
		return civil(year, 3*whole(part)-2, 1, grain)
	case WeekGrain:
		fourth, ok := civil(year, 1, 4, grain) // always in week 1
		monday := fourth.Day - int32(fourth.Time().Weekday()+6)%7
		return Date{monday + 7*int32(whole(part)-1), grain}, ok && whole(part) >= 1 && whole(part) <= 53
	}
	return civil(year, whole(part), 1, MonthGrain)
}

// compact reads 2024, 202403, 20240331 and 20240331235959.
func compact(digits, order string) (Date, bool) {
	switch len(digits) {
	case 4:
		return civil(digits, 1, 1, YearGrain)
	case 6:
		return civil(digits[:4], whole(digits[4:]), 1, MonthGrain)
	case 8, 12, 14:
		if date, ok := civil(digits[:4], whole(digits[4:6]), whole(digits[6:8]), DayGrain); ok || len(digits) > 8 {
			return date, ok
		}
		return ParseDate(digits[:2]+"/"+digits[2:4]+"/"+digits[4:], order)
	}
	return Date{}, false
}

// ParseSerial reads a date that is saved as a count: a spreadsheet's days, or Unix seconds or
// milliseconds. Only the header can tell such a date from a quantity.
func ParseSerial(cell string) (Date, bool) {
	const daysTo1970 = 25569
	count, ok := Numbers{}.Parse(cell)
	switch {
	case ok && count >= daysTo1970 && count < 73051:
		return Date{Day: int32(count) - daysTo1970}, true
	case ok && count >= 3e8 && count < 4e9:
		return Date{Day: int32(count / secondsADay)}, true
	case ok && count >= 3e11 && count < 4e12:
		return Date{Day: int32(count / 1000 / secondsADay)}, true
	}
	return Date{}, false
}
