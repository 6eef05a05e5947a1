package sweep

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
)

// flag is the one that names the factors.
const flag = "--vary"

// maxCells is some hours of searches on a laptop. More is likely a slip in a range.
const maxCells = 10_000

// ParseFactors reads factors such as `costs.backorder=4,9,19`, `lead_time=1..4` or `constants.target=0.9..0.99:0.01`.
func ParseFactors(texts []string) (factors []result.Factor, _ error) {
	if len(texts) == 0 {
		return nil, fault.At(flag, "is missing; name a key and its values, as in --vary lead_time=1..4")
	}
	cells := 1
	for _, text := range texts {
		factor, err := parseFactor(text)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(factors, func(f result.Factor) bool { return f.Path == factor.Path }) {
			return nil, fault.At(flag, "names %s twice; list all its values once, with commas", factor.Path)
		}
		cells *= len(factor.Levels)
		if cells > maxCells {
			return nil, fault.At(flag, "makes more than %d cells; take fewer values", maxCells)
		}
		factors = append(factors, factor)
	}
	return factors, nil
}

func parseFactor(text string) (result.Factor, error) {
	path, list, ok := strings.Cut(text, "=")
	factor := result.Factor{Path: strings.TrimSpace(path)}
	if !ok {
		return factor, fault.At(flag, "%q has no =; write path=values, as in costs.backorder=4,9,19", text)
	}
	seen := map[result.Level]bool{}
	for _, entry := range splitList(list) {
		if entry == "" {
			return factor, fault.At(flag, "%q has an empty value; write null to leave the key out", text)
		}
		levels, err := expand(entry)
		if err != nil {
			return factor, err
		}
		for _, level := range levels {
			if !seen[level] {
				factor.Levels = append(factor.Levels, level)
			}
			seen[level] = true
		}
	}
	return factor, nil
}

// splitList cuts at the commas that are outside brackets and double quotes.
func splitList(list string) (entries []string) {
	depth := 0
	isQuoted := false
	start := 0
	for at, character := range list {
		switch {
		case character == '"':
			isQuoted = !isQuoted
		case isQuoted:
		case strings.ContainsRune("([{", character):
			depth++
		case strings.ContainsRune(")]}", character):
			depth--
		case character == ',' && depth == 0:
			entries = append(entries, strings.TrimSpace(list[start:at]))
			start = at + 1
		}
	}
	return append(entries, strings.TrimSpace(list[start:]))
}

// expand returns the values of a range, or else the entry itself.
func expand(entry string) (levels []result.Level, _ error) {
	const (
		number   = `\s*(-?\d+(?:\.\d+)?)\s*`
		rounding = 1e-9 // 0.9 to 0.99 is a little less than nine steps of 0.01
	)
	parts := regexp.MustCompile(`^` + number + `\.\.` + number + `(?::` + number + `)?$`).FindStringSubmatch(entry)
	if parts == nil {
		return []result.Level{result.Level(entry)}, nil
	}
	figures := [...]float64{0, 0, 1}
	decimals := 0
	for i, text := range parts[1:] {
		if text != "" {
			figures[i], _ = strconv.ParseFloat(text, 64) // one that is too large is infinite, and refused below
			_, fraction, _ := strings.Cut(text, ".")
			decimals = max(decimals, len(fraction))
		}
	}
	from, to, step := figures[0], figures[1], figures[2]
	steps := math.Floor((to-from)/step + rounding)
	switch {
	case to < from || step <= 0:
		return nil, fault.At(flag, "%q must rise, in steps above 0, as in 1..4 or 0.9..0.99:0.01", entry)
	case decimals > 0 && parts[3] == "":
		return nil, fault.At(flag, "%q needs a step, as in 0.9..0.99:0.01", entry)
	case !(steps < maxCells):
		return nil, fault.At(flag, "%q has more than %d values; take a larger step", entry, maxCells)
	}
	for i := range int(steps) + 1 {
		value, _ := strconv.ParseFloat(strconv.FormatFloat(from+float64(i)*step, 'f', decimals, 64), 64)
		levels = append(levels, result.Level(strconv.FormatFloat(value+0, 'f', -1, 64)))
	}
	return levels, nil
}
