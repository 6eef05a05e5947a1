// Package format owns how a figure is written, for people and for programs, in every kind of output.
package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/stats"
)

const (
	// Outside this range Exact writes an exponent, as JSON does.
	smallestPlain, largestPlain = 1e-6, 1e21
	// largestFixed is about where a float64 stops holding every whole number.
	largestFixed = 1e15
	// mostDecimals keeps a residue of rounding from filling a column.
	mostDecimals = 12
	// An interval below this share of its mean is rounding, and is not shown.
	negligibleWidth = 1e-9
	// An interval whose two arms differ by more than this share of its half-width is shown by its ends.
	asymmetryShown = 0.1
)

// Exact writes a number in full, for programs.
func Exact(x float64) string {
	if size := math.Abs(x); size != 0 && (size < smallestPlain || size >= largestPlain) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64)
}

// Record writes the cells of a row for programs: a number in full, a nil *float64 as a blank, and the rest as it is.
func Record(cells ...any) []string {
	record := make([]string, len(cells))
	for i, cell := range cells {
		switch cell := cell.(type) {
		case float64:
			record[i] = Exact(cell)
		case *float64:
			record[i] = OrBlank(cell, Exact)
		default:
			record[i] = fmt.Sprint(cell)
		}
	}
	return record
}

// Figure writes a number to four leading digits, or to the unit if it is larger.
func Figure(x float64) string { return Fixed(x, decimalsFor(x, 4)) }

// Number writes a parameter or a quantity to six leading digits, without trailing zeros.
func Number(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimalsFor(x, 6), 64), 64)
	return Exact(rounded)
}

// Count writes a whole number with its thousands apart.
func Count(n int) string { return Fixed(float64(n), 0) }

// Counted writes a count with its noun, as in "1 item" and "1,200 items".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// Percent writes a share.
func Percent(share float64) string { return Fixed(100*share, 1) + "%" }

func decimalsFor(x float64, digits int) int {
	if x == 0 {
		return 0
	}
	return min(max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x))))), mostDecimals)
}

// Fixed writes a number to so many decimals, with its thousands apart.
func Fixed(x float64, decimals int) string {
	if math.Abs(x) >= largestFixed {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', decimals, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	text := strings.TrimSuffix(whole+"."+fraction, ".")
	if x < 0 && strings.Trim(text, "0.") != "" {
		text = "-" + text
	}
	return text
}

// Hundredths writes a number to two decimals, unless both are 0.
func Hundredths(x float64) string { return strings.TrimSuffix(Fixed(x, 2), ".00") }

// Money writes an amount in cents.
func Money(amount float64) string { return Fixed(amount, 2) }

// MoneyOrBlank is Money for an amount that may be unknown.
func MoneyOrBlank(amount *float64) string { return OrBlank(amount, Money) }

// Cents is Money for programs.
func Cents(amount float64) string { return strings.ReplaceAll(Money(amount), ",", "") }

// Price writes money in cents, or with the further decimals that a cheap unit's price has.
func Price(amount float64) string {
	const mostDecimals, spareDecimals = 5, 3
	text := Fixed(amount, mostDecimals)
	for range spareDecimals {
		text = strings.TrimSuffix(text, "0")
	}
	return text
}

// OrBlank writes a figure in one of these ways, or nothing if there is none.
func OrBlank(value *float64, write func(float64) string) string {
	if value == nil {
		return ""
	}
	return write(*value)
}

// Estimate writes a figure and its 95% interval, to the digits that the interval makes meaningful.
func Estimate(e stats.Estimate) string { return estimate(e, 1, "") }

// Share is Estimate as a percentage.
func Share(e stats.Estimate) string { return estimate(e, 100, "%") }

func estimate(e stats.Estimate, scale float64, unit string) string {
	mean := scale * e.Mean
	half := scale * e.HalfWidth()
	if half <= negligibleWidth*math.Abs(mean) {
		if unit == "" {
			return Number(mean)
		}
		return Hundredths(mean) + unit
	}
	decimals := min(decimalsFor(half, 2), decimalsFor(max(math.Abs(mean), half), 6))
	if unit != "" {
		decimals = min(decimals, 3)
	}
	if math.Abs(e.CI95[0]+e.CI95[1]-2*e.Mean) > asymmetryShown*e.HalfWidth() {
		low, high := Fixed(scale*e.CI95[0], decimals), Fixed(scale*e.CI95[1], decimals)
		return Fixed(mean, decimals) + unit + " (" + low + " to " + high + ")"
	}
	return Fixed(mean, decimals) + unit + " ± " + Fixed(half, decimals)
}

// Signed is Estimate for a difference.
func Signed(e stats.Estimate) string {
	if e.Mean > 0 {
		return "+" + Estimate(e)
	}
	return Estimate(e)
}

// Abridged cuts a name that has more than so many characters.
func Abridged(name string, longest int) string {
	if runes := []rune(name); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return name
}
