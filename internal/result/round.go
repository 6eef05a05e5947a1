package result

import (
	"math"
	"strconv"
)

// RoundingError is the relative size below which a quantity is only the residue of arithmetic.
const RoundingError = 1e-9

// Round rounds a figure to six digits for people to read, but keeps every digit of its whole part.
func Round(x float64) float64 {
	const sixFigures = 1e5
	if math.Abs(x) >= sixFigures {
		return math.Round(x)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return rounded
}
