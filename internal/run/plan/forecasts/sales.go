package forecasts

import "math"

// sales is how often an item has sold and how much at a time.
type sales struct {
	periods, count  float64 // observed, and with a sale
	before          float64 // the periods before the first sale
	launched        bool    // those are too many to be chance
	gap, longestGap float64 // periods without a sale: the last ones, and the most between two sales
	fractional      bool

	// Sums over the sales, which fade slowly so that they follow a drift.
	weight, sizes, squares, logs, logSquares float64
	recentPeriods, recentCount               float64
}

const (
	// clearChance is the chance below which a pattern is taken to be no accident.
	clearChance = 0.001
	// sizeFading is the share of its weight that a sale loses with each later one.
	sizeFading = 0.02
)

func (s *sales) observe(demand, memory float64) {
	s.periods++
	keep := 1 - 1/(2*memory)
	s.recentPeriods = keep*s.recentPeriods + 1
	s.recentCount *= keep
	if demand == 0 {
		s.gap++
		return
	}
	if s.count == 0 {
		s.before = s.gap
	} else {
		s.longestGap = max(s.longestGap, s.gap)
	}
	s.gap = 0
	s.count++
	s.recentCount++

	keep = 1 - sizeFading
	size := math.Log(demand)
	s.weight = keep*s.weight + 1
	s.sizes = keep*s.sizes + demand
	s.squares = keep*s.squares + demand*demand
	s.logs = keep*s.logs + size
	s.logSquares = keep*s.logSquares + size*size
	if !s.launched && s.before > 0 && s.lateChance() < clearChance {
		s.launched = true
		s.recentPeriods = min(s.recentPeriods, s.lifetime())
	}
}

// lateChance returns the chance that all the sales of an item that sells at a steady rate come as late as these.
func (s *sales) lateChance() float64 {
	logFactorial := func(n float64) float64 {
		logarithm, _ := math.Lgamma(n + 1)
		return logarithm
	}
	since := s.periods - s.before
	return math.Exp(logFactorial(since) - logFactorial(since-s.count) +
		logFactorial(s.periods-s.count) - logFactorial(s.periods))
}

// lifetime returns the observed periods in which the item was on sale.
func (s *sales) lifetime() float64 {
	if s.launched {
		return s.periods - s.before
	}
	return s.periods
}

// A class is a kind of item whose forecasts err alike.
type class int

const (
	rare         class = iota // it has sold only once or twice, if at all
	intermittent              // it sells in under half of the periods
	regular
	young // its history is short, or its launch recent

	classes // the number of classes
)

const rareSales = 2

// class returns the item's class by its sales alone, which is never young.
func (s *sales) class() class {
	switch {
	case s.recentCount >= s.recentPeriods/2 && s.count > 0:
		return regular
	case s.count <= rareSales:
		return rare
	}
	return intermittent
}

// leastClearGap is over twice the longest earlier gap.
func (s *sales) leastClearGap() float64 {
	const leastGap = 3
	return max(2*s.longestGap+1, leastGap)
}

// clearGap returns the periods without a sale that are too many to be chance: less likely than one in a thousand, given
// the earlier sales. An item that has never sold goes by similar items.
func (s *sales) clearGap(prior *salesPrior) float64 {
	least := s.leastClearGap()
	if s.count == 0 {
		return max(math.Log(clearChance)/math.Log1p(-prior.Rate), least)
	}
	// A few sales say little of the rate, so it counts as Beta(a, b). A gap of g or more then has the chance
	// B(a, b+g) / B(a, b), which is near (1 + g/m)^−a, with m the geometric middle of b and a+b.
	a := s.count + 1
	b := max(0, s.lifetime()-s.gap-s.count) + 1
	return max(math.Sqrt(b*(a+b))*math.Expm1(-math.Log(clearChance)/a), least)
}
