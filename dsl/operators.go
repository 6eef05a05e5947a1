package dsl

import "math"

// operatorFunction returns the meaning of a binary operator, or nil if it is not one of ours.
func operatorFunction(operator string) func(x, y float64) float64 {
	switch operator {
	case "+":
		return func(x, y float64) float64 { return checked(x + y) }
	case "-":
		return func(x, y float64) float64 { return checked(x - y) }
	case "*":
		return func(x, y float64) float64 { return checked(x * y) }
	case "/":
		return func(x, y float64) float64 { return checked(x / y) }
	case "%":
		return math.Mod
	case "^", "**":
		return power
	case "min":
		return func(x, y float64) float64 { return min(x, y) }
	case "max":
		return func(x, y float64) float64 { return max(x, y) }
	case "<":
		return func(x, y float64) float64 { return truth(x < y, x, y) }
	case "<=":
		return func(x, y float64) float64 { return truth(x <= y, x, y) }
	case ">":
		return func(x, y float64) float64 { return truth(x > y, x, y) }
	case ">=":
		return func(x, y float64) float64 { return truth(x >= y, x, y) }
	case "==":
		return func(x, y float64) float64 { return truth(x == y, x, y) }
	case "!=":
		return func(x, y float64) float64 { return truth(x != y, x, y) }
	}
	return nil
}

func commutes(operator string) bool {
	return operator == "+" || operator == "*" || operator == "min" || operator == "max"
}

func truth(condition bool, x, y float64) float64 {
	switch {
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	case condition:
		return 1
	}
	return 0
}

// checked turns an overflow into a fault, which a later min or division could otherwise swallow.
// It needs no branch: an infinity times 0 is NaN.
func checked(x float64) float64 { return float64(x)*0 + float64(x) }

func power(base, exponent float64) float64 {
	switch {
	case exponent == 2:
		return checked(base * base)
	case math.IsNaN(base) || math.IsNaN(exponent):
		return math.NaN() // Pow gives 1 for NaN⁰ and for 1^NaN
	}
	return checked(math.Pow(base, exponent))
}
