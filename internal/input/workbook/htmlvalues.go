package workbook

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/net/html"
)

// htmlValues reads the unrounded values that spreadsheets keep in the attributes of a page's cells.
type htmlValues struct {
	parseFormat func(code string) numberFormat
	uses1904    bool
}

// valueOf returns the zero Cell if what is shown is all there is.
func (v htmlValues) valueOf(attributes []html.Attribute, shown string) Cell {
	if digits := htmlAttribute(attributes, "x:num"); digits != "" {
		return v.excelValue(digits, shown)
	}
	digits := htmlAttribute(attributes, "sdval")
	if digits == "" {
		return Cell{}
	}
	// LibreOffice has the format after two codes of languages. It does not say from which day it counts dates, so
	// those are read as they are shown.
	const formatField = 2
	var format numberFormat
	if fields := strings.SplitN(htmlAttribute(attributes, "sdnum"), ";", formatField+1); len(fields) > formatField {
		format = v.parseFormat(fields[formatField])
	}
	if format.isDate || format.isTime {
		return Cell{}
	}
	return format.cellOfDigits(strings.Replace(digits, ",", ".", 1), false)
}

// excelValue tells a number's format by what is shown, since Excel keeps the formats in a style sheet that is often
// another file.
func (v htmlValues) excelValue(digits, shown string) Cell {
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return Cell{}
	}
	numbers := strings.FieldsFunc(shown, func(c rune) bool { return c < '0' || c > '9' })
	format := paddedLike(shown)
	switch {
	case strings.Contains(shown, "%"):
		format.isPercent = true
	case v.showsDate(value, shown, numbers):
		format = numberFormat{isDate: true}
	case strings.Contains(shown, ":"), len(numbers) == 0 && strings.ContainsFunc(shown, unicode.IsLetter):
		return Cell{} // a time, or the name of a month or a weekday
	}
	return format.cellOfDigits(digits, v.uses1904)
}

// showsDate reports whether each number that is shown is a part of the date that a value counts the days to.
func (v htmlValues) showsDate(value float64, shown string, numbers []string) bool {
	// Fewer than three parts may match by chance, as 12 does for 12,400 in thousands, but not in these years.
	const wholeDate, firstYear, lastYear = 3, 1990, 2050
	if !(value >= 1 && value <= lastDay) || len(numbers) == 0 {
		return false
	}
	moment := momentOf(value, v.uses1904)
	layout := "2006 06 1 01 2 02 200601 20060102"
	if strings.Contains(shown, ":") {
		layout += " 15 3 03 04 05"
		numbers = numbers[:min(len(numbers), wholeDate)]
	}
	parts := strings.Fields(moment.Format(layout))
	if slices.ContainsFunc(numbers, func(number string) bool { return !slices.Contains(parts, number) }) {
		return false
	}
	return len(numbers) >= wholeDate || moment.Year() >= firstYear && moment.Year() <= lastYear
}
