package network

import (
	"math"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
)

// An allocator shares out the stock of a supplier that cannot ship all that it owes. It keeps its memory.
type allocator struct {
	debts, shares []float64 // of the points that it supplies, in the order of their names
	ranks         []float64 // for the units that rounding leaves over
	byPlace       []int     // the same points in the order of the model, which settles ties
}

// allocate sets the shares from the debts, whose total is more than the stock. All of the stock is shipped.
func (a *allocator) allocate(rule rules.Allocation, stock, total float64) {
	whole := isWhole(stock)
	for _, debt := range a.debts {
		whole = whole && isWhole(debt)
	}
	if whole {
		stock = math.Round(stock)
		total = math.Round(total)
		for i, debt := range a.debts {
			a.debts[i] = math.Round(debt)
		}
	}
	switch {
	case rule == rules.LargestFirst:
		a.level(stock, total, whole)
	case whole:
		a.apportion(stock, total)
	default:
		for i, debt := range a.debts {
			a.shares[i] = debt * (stock / total)
		}
	}
}

func isWhole(x float64) bool { return math.Abs(x-math.Floor(x+0.5)) <= amount.RoundingError }

// apportion is the method of largest remainders.
func (a *allocator) apportion(stock, total float64) {
	left := stock
	for i, debt := range a.debts {
		a.shares[i] = math.Floor(stock * debt / total)
		a.ranks[i] = float64(stock*debt) - float64(a.shares[i]*total)
		left -= a.shares[i]
	}
	// The remainders are whole and below the total, so bisection finds the least that gets a unit without a sort.
	low, high := 0.0, total
	for middle := math.Floor(high / 2); left > 0 && middle > low && middle < high; {
		reaching := 0
		for _, remainder := range a.ranks {
			reaching += amount.Bit(remainder >= middle)
		}
		if float64(reaching) >= left {
			low = middle
		} else {
			high = middle
		}
		middle = math.Floor((low + high) / 2)
	}
	for i, remainder := range a.ranks {
		if remainder > low && left > 0 {
			a.shares[i]++
			left--
		}
	}
	a.settleTies(left, low)
}

// level brings the largest debts down to one level.
func (a *allocator) level(stock, total float64, whole bool) {
	// Each pass leaves out the debts that are below the level so far, which raises it.
	count := len(a.debts)
	level := (total - stock) / float64(count)
	for {
		above := 0
		sum := 0.0
		for _, debt := range a.debts {
			if debt > level {
				above++
				sum += debt
			}
		}
		if above >= count || above == 0 {
			break
		}
		count = above
		level = (sum - stock) / float64(count)
	}
	if whole {
		level = math.Ceil(level)
	}
	left := stock
	for i, debt := range a.debts {
		a.shares[i] = max(0, debt-level)
		a.ranks[i] = min(debt, level)
		left -= a.shares[i]
	}
	if whole {
		a.settleTies(left, level)
	}
}

// settleTies gives a unit each to the first so many points that have a rank.
func (a *allocator) settleTies(units, rank float64) {
	for _, i := range a.byPlace {
		if units > 0 && a.ranks[i] == rank {
			a.shares[i]++
			units--
		}
	}
}
