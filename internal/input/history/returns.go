package history

import "slices"

// cancel strikes out each negative entry together with the latest sale of the same size that is not after
// it. A cancelled order so leaves no spike, even if other sales came in between.
func cancel(entries []entry) {
	if !slices.ContainsFunc(entries, func(e entry) bool { return e.quantity < 0 }) {
		return
	}
	// Within a period the sales come first, because an export may list the newest line at the top.
	order := func(e entry) int {
		if e.quantity < 0 {
			return 2*e.period + 1
		}
		return 2 * e.period
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return order(a) - order(b) })
	sales := map[float64][]int{}
	for i, e := range entries {
		if e.quantity > 0 {
			sales[e.quantity] = append(sales[e.quantity], i)
		} else if e.quantity < 0 {
			if same := sales[-e.quantity]; len(same) > 0 {
				entries[same[len(same)-1]].quantity, entries[i].quantity = 0, 0
				sales[-e.quantity] = same[:len(same)-1]
			}
		}
	}
}

// absorb takes each negative period off earlier ones: off the latest that is large enough to have held
// the order, or else off the latest there are. What was sold before the history began comes off the
// periods that follow. It keeps the total, but for the remainder that it returns.
func absorb(values []float64) (remainder float64) {
	if !slices.ContainsFunc(values, func(value float64) bool { return value < 0 }) {
		return 0
	}
	const lookBack = 400 // periods with sales; it keeps the work linear
	var sold []int
	owed := 0.0
	take := func(period int, wanted float64) float64 {
		taken := min(wanted, values[period])
		values[period] -= taken
		return wanted - taken
	}
	for period, value := range values {
		if value > 0 {
			sold = append(sold, period)
		} else if value < 0 {
			wanted := -value
			values[period] = 0
			for i := len(sold) - 1; i >= max(0, len(sold)-lookBack) && wanted > 0; i-- {
				if values[sold[i]] >= wanted {
					wanted = take(sold[i], wanted)
				}
			}
			for wanted > 0 && len(sold) > 0 {
				if wanted = take(sold[len(sold)-1], wanted); wanted > 0 {
					sold = sold[:len(sold)-1]
				}
			}
			owed += wanted
		}
	}
	for _, period := range sold {
		owed = take(period, owed)
	}
	return 0 - owed
}
