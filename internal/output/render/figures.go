package render

import (
	"math"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
)

// Exact writes a number in full, for programs.
func Exact(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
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
	return min(max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x))))), 12)
}

func fixed(x float64, decimals int) string {
	if math.Abs(x) >= 1e15 {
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
	mean, half := scale*e.Mean, scale*e.HalfWidth()
	if half <= 1e-9*math.Abs(mean) {
		if unit == "" {
			return Setting(mean)
		}
		return strings.TrimSuffix(fixed(mean, 2), ".00") + unit
	}
	decimals := min(decimalsFor(half, 2), decimalsFor(max(math.Abs(mean), half), 6))
	if unit != "" {
		decimals = min(decimals, 3)
	}
	if lopsided := math.Abs(e.CI95[0]+e.CI95[1]-2*e.Mean) > 0.1*e.HalfWidth(); lopsided {
		return fixed(mean, decimals) + unit + " (" + fixed(scale*e.CI95[0], decimals) + " to " + fixed(scale*e.CI95[1], decimals) + ")"
	}
	return fixed(mean, decimals) + unit + " ± " + fixed(half, decimals)
}

// Signed is Estimate for a difference.
func Signed(e stats.Estimate) string {
	if text := Estimate(e); e.Mean > 0 {
		return "+" + text
	}
	return Estimate(e)
}

// Settings writes a policy's parameters on one line.
func Settings(policy result.Policy) string {
	var parts []string
	for _, param := range policy.Params {
		parts = append(parts, param.Name+" "+Setting(param.Value))
	}
	return strings.Join(parts, ", ")
}

func estimateCells(e stats.Estimate) []string {
	return []string{Exact(e.Mean), Exact(e.StdErr), Exact(e.CI95[0]), Exact(e.CI95[1])}
}
