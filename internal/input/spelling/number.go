package spelling

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/restock-sim/restock/core/random"
)

// LongestValue is the most bytes that a number or a date has.
const LongestValue = 64

const (
	exactDigits       = 15 // of a whole number, which a float holds exactly
	groupDigits       = 3  // between the separators of thousands
	indianGroupDigits = 2  // between those before the last, in Indian usage
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func allDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// Numbers reads the numbers of some columns. Most spellings have one meaning; the decimal mark settles
// those that have two, such as 1,234. The zero value takes a point for it.
type Numbers struct {
	Comma  bool
	Stored map[string]bool // cells that have a decimal point whatever the mark of the others
}

// Parse returns a cell's number, or false if it holds none of a size that can be simulated.
func (n Numbers) Parse(cell string) (float64, bool) {
	if whole, isPlain := plainDigits(cell); isPlain {
		return whole, true
	}
	r := ReadNumber(cell)
	if r.WithComma && (!r.WithPoint || n.Comma && !n.Stored[cell]) {
		return r.Comma, true
	}
	return r.Point, r.WithPoint
}

// plainDigits reads a cell that has nothing but a few digits, as most have.
func plainDigits(cell string) (float64, bool) {
	whole := 0
	for i := range len(cell) {
		if !isDigit(cell[i]) {
			return 0, false
		}
		whole = 10*whole + int(cell[i]-'0')
	}
	return float64(whole), cell != "" && len(cell) <= exactDigits
}

// IsNumber reports whether a cell holds a number, with either decimal mark.
func IsNumber(cell string) bool {
	_, ok := Numbers{}.Parse(cell)
	return ok
}

// The Readings of a cell are what it means with each decimal mark.
type Readings struct {
	Point, Comma         float64
	WithPoint, WithComma bool
}

// IsAmbiguous reports whether the cell has two meanings.
func (r Readings) IsAmbiguous() bool { return r.WithPoint && r.WithComma && r.Point != r.Comma }

// ReadNumber reads a cell with each decimal mark.
func ReadNumber(cell string) (r Readings) {
	if cell == "" || len(cell) > LongestValue {
		return r
	}
	body, sign := unsigned(cell)
	r.Point, r.WithPoint = withMark(body, '.')
	r.Comma, r.WithComma = withMark(body, ',')
	r.Point = sign*r.Point + 0 // adding 0 turns a negative zero into zero
	r.Comma = sign*r.Comma + 0
	return r
}

// unsigned strips a number of its currency and its sign, which accountants put behind or in brackets.
func unsigned(cell string) (string, float64) {
	cell = withoutCurrency(strings.TrimPrefix(cell, "'"))
	sign := 1.0
	for _, marks := range [...][2]string{{"-", ""}, {"−", ""}, {"–", ""}, {"", "-"}, {"(", ")"}, {"+", ""}} {
		if len(cell) > 1 && strings.HasPrefix(cell, marks[0]) && strings.HasSuffix(cell, marks[1]) {
			if marks[0] != "+" {
				sign = -1
			}
			return withoutCurrency(cell[len(marks[0]) : len(cell)-len(marks[1])]), sign
		}
	}
	return cell, sign
}

func withoutCurrency(cell string) string {
	if cell == "" || isDigit(cell[0]) && isDigit(cell[len(cell)-1]) {
		return cell
	}
	for _, currency := range [...]string{
		"R$", "US$", "$", "€", "£", "¥", "₹", "USD ", "EUR ", "BRL ", "GBP ", " USD", " EUR", " BRL", " GBP",
	} {
		cell = strings.TrimSuffix(strings.TrimPrefix(cell, currency), currency)
	}
	return strings.TrimSpace(cell)
}

// withMark reads digits with the given decimal mark. Thousands must stand in threes, or in the twos
// and a three of Indian usage.
func withMark(text string, mark rune) (float64, bool) {
	var buffer [LongestValue]byte
	plain := buffer[:0]
	var separator rune
	group := 0 // the digits since the last separator
	inFraction := false
	for at, c := range text {
		switch {
		case c < utf8.RuneSelf && isDigit(byte(c)):
			plain = append(plain, byte(c))
			group++
		case (c == 'e' || c == 'E') && len(plain) > 0 && separator == 0:
			if _, err := strconv.Atoi(text[at+1:]); err != nil {
				return 0, false
			}
			return finite(string(plain) + text[at:])
		case inFraction:
			return 0, false
		case c == mark && (separator == 0 || group == groupDigits):
			plain = append(plain, '.')
			inFraction = true
		case c == mark || !strings.ContainsRune(".,' ’", c):
			return 0, false
		case separator == 0 && group >= 1 && group <= groupDigits && plain[0] != '0',
			separator == c && (group == groupDigits || group == indianGroupDigits && c == ','):
			separator = c
			group = 0
		default:
			return 0, false
		}
	}
	if separator != 0 && !inFraction && group != groupDigits {
		return 0, false
	}
	return finite(string(plain))
}

func finite(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Abs(value) > random.MaxMagnitude {
		return 0, false
	}
	return value, true
}

// SplitUnit parts a cell such as "2 weeks" or "95%" into its number and its unit.
func SplitUnit(cell string) (number, unit string) {
	end := strings.LastIndexAny(cell, "0123456789") + 1
	if end == 0 || IsNumber(cell) {
		return cell, ""
	}
	return cell[:end], strings.TrimSpace(cell[end:])
}
