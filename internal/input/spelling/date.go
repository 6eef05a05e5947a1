package spelling

import (
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/restock-sim/restock/internal/input/lexicon"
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

const (
	secondsADay = 24 * 60 * 60
	daysAWeek   = 7
	yearDigits  = 4
	// Dates lie strictly between these years. Systems write 1900-01-01 and 9999-12-31 where they have none.
	yearBeforeFirst = 1900
	yearAfterLast   = 2200
)

// MostWeeks is the number of ISO weeks in a long year.
const MostWeeks = 53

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
	if len(cell) > LongestValue {
		return Date{}, false
	}
	p, ok := splitDate(WithoutTime(cell))
	if !ok {
		return Date{}, false
	}
	n := p.numbers
	// The cases are, in turn: a named month with a day, a named month alone, a part of a year such as 2024-Q1,
	// one run of digits, and three numbers.
	switch {
	case p.month > 0 && len(n) == 2 && (len(n[0]) == yearDigits || order == "ymd" && len(n[1]) != yearDigits):
		return civil(n[0], p.month, whole(n[1]), DayGrain)
	case p.month > 0 && len(n) == 2:
		return civil(n[1], p.month, whole(n[0]), DayGrain)
	case p.month > 0 && len(n) == 1 && (p.monthFirst || len(n[0]) == yearDigits):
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
	case len(n[0]) == yearDigits || order == "ymd" && len(n[2]) != yearDigits:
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
		const day, dayAndTime = len("20240305"), len("20240305T101500")
		if len(cell) >= dayAndTime && cell[day] == 'T' && whole(cell[:day]) > 0 {
			return cell[:day]
		}
		return cell
	}
	start := strings.LastIndexAny(cell[:colon], " T_")
	if start < 0 {
		return ""
	}
	if year := cell[strings.LastIndexByte(cell, ' ')+1:]; len(year) == yearDigits && whole(year) > yearBeforeFirst {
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
			p.numbers = append(p.numbers, text[:digits])
			text = text[digits:]
			continue
		}
		rest := strings.TrimLeftFunc(text, unicode.IsLetter)
		word := strings.ToLower(text[:len(text)-len(rest)])
		text = rest
		p.words = true
		switch month := lexicon.Month(word); {
		case lexicon.Has("week in a date", word):
			p.grain = WeekGrain
		case lexicon.Has("month in a date", word):
			p.grain = MonthGrain
		case lexicon.Has("quarter in a date", word):
			p.grain = QuarterGrain
		case lexicon.Has("filler in a date", word):
		case month > 0 && p.month == 0:
			p.month = month
			p.monthFirst = len(p.numbers) == 0
		case !lexicon.IsWeekday(word):
			return p, false
		}
	}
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
func civil(digits string, month, day int, grain Grain) (Date, bool) {
	const firstShortYear, century = 1969, 100
	year := whole(digits)
	if len(digits) == 2 {
		year = firstShortYear + (year+century-firstShortYear%century)%century
	}
	if year <= yearBeforeFirst || year >= yearAfterLast || month < 1 || month > 12 || day < 1 || day > 31 {
		return Date{}, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return Date{dayOf(t).Day, grain}, t.Day() == day
}

// partOfYear reads a year with a month, a quarter or an ISO week.
func partOfYear(numbers []string, grain Grain) (Date, bool) {
	year := numbers[0]
	part := numbers[1]
	if len(year) != yearDigits {
		year, part = part, year
	}
	if len(part) > 2 || len(year) != yearDigits && grain != QuarterGrain {
		return Date{}, false
	}
	switch grain {
	case QuarterGrain:
		firstMonth := 3*whole(part) - 2
		return civil(year, firstMonth, 1, grain)
	case WeekGrain:
		fourth, ok := civil(year, 1, 4, grain) // 4 January is always in ISO week 1
		monday := fourth.Day - int32(fourth.Time().Weekday()+daysAWeek-time.Monday)%daysAWeek
		week := whole(part)
		return Date{monday + daysAWeek*int32(week-1), grain}, ok && week >= 1 && week <= MostWeeks
	}
	return civil(year, whole(part), 1, MonthGrain)
}

// compact reads a date that is one run of digits. Eight digits that are no date with the year first are tried
// with the year last, as in 31032024.
func compact(digits, order string) (Date, bool) {
	switch len(digits) {
	case len("2024"):
		return civil(digits, 1, 1, YearGrain)
	case len("202403"):
		return civil(digits[:4], whole(digits[4:]), 1, MonthGrain)
	case len("20240331"), len("202403312359"), len("20240331235959"):
		if date, ok := civil(digits[:4], whole(digits[4:6]), whole(digits[6:8]), DayGrain); ok || len(digits) > 8 {
			return date, ok
		}
		return ParseDate(digits[:2]+"/"+digits[2:4]+"/"+digits[4:], order)
	}
	return Date{}, false
}

// ParseSerial reads a date that is saved as a count: a spreadsheet's days, or Unix seconds or
// milliseconds. Only the header can tell such a date from a quantity.
func ParseSerial(cell string, uses1904 bool) (Date, bool) {
	const (
		// The numbers that a spreadsheet which counts days from 1900 gives to 1 January of these years.
		daysTo1904 = 1462
		daysTo1970 = 25569
		daysTo2100 = 73051
		// Unix seconds are read from 1979 to 2096, so that they cannot be confused with days or with milliseconds.
		fewestSeconds       = 3e8
		mostSeconds         = 4e9
		millisecondsASecond = 1000
	)
	count, ok := Numbers{}.Parse(cell)
	if uses1904 && count < daysTo2100 {
		count += daysTo1904
	}
	if count >= fewestSeconds*millisecondsASecond {
		count /= millisecondsASecond
	}
	switch {
	case ok && count >= daysTo1970 && count < daysTo2100:
		return Date{Day: int32(count) - daysTo1970}, true
	case ok && count >= fewestSeconds && count < mostSeconds:
		return Date{Day: int32(count / secondsADay)}, true
	}
	return Date{}, false
}

// ParseWeek reads a year and an ISO week that nothing marks as a week, such as 202414, 2024-14 or 14/2024.
func ParseWeek(cell string) (Date, bool) {
	p, ok := splitDate(cell)
	if len(p.numbers) == 1 && len(p.numbers[0]) == len("202414") {
		p.numbers = []string{p.numbers[0][:yearDigits], p.numbers[0][yearDigits:]}
	}
	if !ok || p.words || len(p.numbers) != 2 {
		return Date{}, false
	}
	return partOfYear(p.numbers, WeekGrain)
}

// ShowWeeks reports whether cells that could begin as months, 202401 to 202412, go on as only weeks do. It
// takes two such weeks in a row, because one may be a slip or a thirteenth accounting period.
func ShowWeeks(cells []string) bool {
	beyond := map[Date]bool{}
	for _, cell := range cells {
		if week, ok := ParseWeek(cell); ok {
			if _, isMonth := ParseDate(cell, "ymd"); !isMonth {
				beyond[week] = true
			}
		}
	}
	for week := range beyond {
		if beyond[Date{week.Day + daysAWeek, WeekGrain}] {
			return true
		}
	}
	return false
}

// IsYear reports whether a word is a year of four digits.
func IsYear(word string) bool {
	date, ok := ParseDate(word, "")
	return ok && date.Grain == YearGrain && len(word) == len("2024")
}
