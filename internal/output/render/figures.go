package render

import (
	"math"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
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

// Figure writes a number to four leading digits, or to the unit if it is larger.
func Figure(x float64) string { return fixed(x, decimalsFor(x, 4)) }

// Setting writes a parameter to six leading digits, without trailing zeros.
func Setting(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimalsFor(x, 6), 64), 64)
	return Exact(rounded)
}

// Count writes a whole number with its thousands apart.
func Count(n int) string { return fixed(float64(n), 0) }

// Percent writes a share.
func Percent(share float64) string { return fixed(100*share, 1) + "%" }

func decimalsFor(x float64, digits int) int {
	if x == 0 {
		return 0
	}
	return min(max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x))))), mostDecimals)
}

func fixed(x float64, decimals int) string {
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

// Estimate writes a figure and its 95% interval, to the digits that the interval makes meaningful.
func Estimate(e stats.Estimate) string { return estimate(e, 1, "") }

// Share is Estimate as a percentage.
func Share(e stats.Estimate) string { return estimate(e, 100, "%") }

func estimate(e stats.Estimate, scale float64, unit string) string {
	mean := scale * e.Mean
	half := scale * e.HalfWidth()
	if half <= negligibleWidth*math.Abs(mean) {
		if unit == "" {
			return Setting(mean)
		}
		return strings.TrimSuffix(fixed(mean, 2), ".00") + unit
	}
	decimals := min(decimalsFor(half, 2), decimalsFor(max(math.Abs(mean), half), 6))
	if unit != "" {
		decimals = min(decimals, 3)
	}
	if math.Abs(e.CI95[0]+e.CI95[1]-2*e.Mean) > asymmetryShown*e.HalfWidth() {
		low, high := fixed(scale*e.CI95[0], decimals), fixed(scale*e.CI95[1], decimals)
		return fixed(mean, decimals) + unit + " (" + low + " to " + high + ")"
	}
	return fixed(mean, decimals) + unit + " ± " + fixed(half, decimals)
}

// Signed is Estimate for a difference.
func Signed(e stats.Estimate) string {
	if e.Mean > 0 {
		return "+" + Estimate(e)
	}
	return Estimate(e)
}

// Settings writes a policy's parameters on one line. Of a large network it has only the first.
func Settings(policy result.Policy) string {
	const mostOfNetwork = 12
	params := policy.Params
	if policy.Parts != nil {
		params = withoutDailyReviews(params)
	}
	var parts []string
	for _, param := range params {
		if policy.Parts != nil && len(parts) == mostOfNetwork {
			parts = append(parts, "and "+Count(len(params)-mostOfNetwork)+" more")
			break
		}
		parts = append(parts, param.Name+" "+Setting(param.Value))
	}
	return strings.Join(parts, ", ")
}

// Abridged cuts a name that has more than so many characters.
func Abridged(name string, longest int) string {
	if runes := []rune(name); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return name
}

func estimateHeader(name string) []string {
	return []string{name, name + "_stderr", name + "_low", name + "_high"}
}

func estimateCells(e stats.Estimate) []string {
	return []string{Exact(e.Mean), Exact(e.StdErr), Exact(e.CI95[0]), Exact(e.CI95[1])}
}
