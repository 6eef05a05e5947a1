// Package typed owns the text of values whose source knows their type: a workbook, a Parquet file or a database.
// Dates are in ISO form, and numbers have a decimal point and no separators.
package typed

import (
	"encoding/hex"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// A Cell is a value as text. The zero value is blank.
type Cell struct {
	Text     string
	IsNumber bool
}

// A Sink takes a table whose source names its columns: first the names, then the rows.
type Sink interface {
	Columns(names []string) error
	// Row must not keep the slice.
	Row(cells []Cell) error
}

// Float returns the cell of a number. It rounds a fraction to the 15 digits that a spreadsheet shows, so that 0.1+0.2
// is 0.3. NaN is blank, as in a data frame.
func Float(value float64) Cell {
	const shownDigits = 15
	const tiny, huge = 1e-9, 1e21 // beyond these sizes a number is written with an exponent
	if math.IsNaN(value) {
		return Cell{}
	}
	if value != math.Trunc(value) {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', shownDigits, 64), 64)
	}
	if size := math.Abs(value); size != 0 && size < tiny || size >= huge {
		return Cell{strconv.FormatFloat(value, 'E', -1, 64), true}
	}
	return Cell{strconv.FormatFloat(value, 'f', -1, 64), true}
}

// Integer returns the cell of a whole number, with all its digits.
func Integer(value int64) Cell { return Cell{strconv.FormatInt(value, 10), true} }

// Decimal returns the cell of an exact number such as 12.500, without the zeros that end its fraction.
func Decimal(digits string) Cell {
	if strings.Contains(digits, ".") {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	return Cell{digits, true}
}

// Moment returns the cell of a date, with its time of day unless that is midnight.
func Moment(moment time.Time) Cell {
	return Cell{Text: strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")}
}

// Boolean returns TRUE or FALSE.
func Boolean(isTrue bool) Cell { return Cell{Text: strings.ToUpper(strconv.FormatBool(isTrue))} }

// Bytes returns the cell of a text, or the hexadecimal digits of bytes that are none.
func Bytes(content []byte) Cell {
	if text := string(content); utf8.ValidString(text) && !strings.Contains(text, "\x00") {
		return Cell{Text: text}
	}
	return Cell{Text: hex.EncodeToString(content)}
}
