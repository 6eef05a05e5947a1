package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/typed"
)

// A numberFormat is what a cell's format says of the meaning of its number. The zero value says nothing.
type numberFormat struct {
	isDate, isTime, isPercent bool
	digits                    int // the length to which leading zeros pad a code
}

// builtInFormat returns a format that has a number but no code in the file (ECMA-376, part 1, 18.8.30).
func builtInFormat(id int) numberFormat {
	within := func(first, last int) bool { return id >= first && id <= last }
	return numberFormat{
		isDate:    within(14, 17) || id == 22 || within(27, 31) || id == 36 || within(50, 58),
		isTime:    within(18, 21) || id == 45 || id == 47,
		isPercent: within(9, 10),
	}
}

// formatParser returns the function that reads a format's code, such as "dd/mm/yyyy".
func formatParser() func(code string) numberFormat {
	literals := regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard`)
	return func(code string) numberFormat {
		code = literals.ReplaceAllString(strings.ToLower(code), "")
		switch {
		case strings.ContainsAny(code, "yd") || strings.Contains(code, "mmm"):
			return numberFormat{isDate: true}
		case strings.Contains(code, "h:"):
			return numberFormat{isTime: true}
		case strings.Contains(code, "%"):
			return numberFormat{isPercent: true}
		case len(code) > 1 && strings.Trim(code, "0") == "":
			return numberFormat{digits: len(code)}
		}
		return numberFormat{}
	}
}

// cellOfDigits is cell for a number that the file spells out. A whole number keeps all its digits, because a
// code may have more than a float holds.
func (f numberFormat) cellOfDigits(digits string, uses1904 bool) Cell {
	isPlain := !f.isDate && !f.isTime && !f.isPercent
	if isPlain && digits != "" && strings.Trim(digits, "0123456789") == "" {
		return Cell{Text: f.padded(digits), Kind: Number}
	}
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return Cell{Text: digits}
	}
	return f.cell(value, uses1904)
}

// lastDay is the count of days to 31 December 9999.
const lastDay = 2_958_465

func (f numberFormat) cell(value float64, uses1904 bool) Cell {
	switch {
	case f.isDate && value >= 0 && value <= lastDay:
		return Cell{Text: typed.Moment(momentOf(value, uses1904)).Text}
	case f.isTime && value >= 0 && value < 1:
		return Cell{Text: momentOf(value, uses1904).Format(time.TimeOnly)}
	case f.isPercent:
		// With four decimals the point cannot be taken for a separator of thousands.
		return Cell{Text: fmt.Sprintf("%.4f%%", 100*value)}
	}
	return Cell{Text: f.padded(typed.Float(value).Text), Kind: Number}
}

func (f numberFormat) padded(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	if len(whole) >= f.digits || strings.HasPrefix(number, "-") {
		return number
	}
	return strings.Repeat("0", f.digits-len(whole)) + number
}

// paddedLike returns the format of a number that is shown with zeros before it, as a code is.
func paddedLike(shown string) numberFormat {
	if strings.HasPrefix(shown, "0") && strings.Trim(shown, "0123456789") == "" {
		return numberFormat{digits: len(shown)}
	}
	return numberFormat{}
}

// momentOf converts a count of days. It rounds to the millisecond, which mends the error of a float just below
// midnight and leaves 23:59:59.6 in its day.
func momentOf(days float64, uses1904 bool) time.Time {
	const millisecondsADay = 24 * 60 * 60 * 1000
	dayZero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if uses1904 {
		dayZero = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.UnixMilli(dayZero.UnixMilli() + int64(math.Round(days*millisecondsADay))).UTC()
}

// isoDateCell reads a date such as 2024-03-05T10:00:00.000.
func isoDateCell(text string) Cell {
	moment, err := time.Parse("2006-01-02T15:04:05", text)
	if err != nil {
		return Cell{Text: text}
	}
	return Cell{Text: typed.Moment(moment).Text}
}

// formatsOf returns the format of each style of a workbook, given its number and the codes that the file has.
func formatsOf(ids []int, codes map[int]string) []numberFormat {
	parse := formatParser()
	formats := make([]numberFormat, len(ids))
	for style, id := range ids {
		formats[style] = builtInFormat(id)
		if code, ok := codes[id]; ok {
			formats[style] = parse(code)
		}
	}
	return formats
}

func formatAt(formats []numberFormat, style int) numberFormat {
	if style >= len(formats) {
		return numberFormat{}
	}
	return formats[style]
}
