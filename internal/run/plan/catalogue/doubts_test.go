package catalogue

import (
	"math"
	"testing"
)

func TestASpikeIsOneSaleOfOverFiveTimesAnyOther(t *testing.T) {
	for _, c := range []struct {
		demand Values
		found  bool
	}{
		{Values{1, 3, 0, 16, 1, 1, 1, 1, 2}, true},
		{Values{1, 1, math.NaN(), 16, 1, 1, 1, 1, 3}, true},
		{Values{1, 3, 0, 15, 1, 1, 1, 1, 2}, false},
		{Values{1, 3, 0, 16, 1, 1, 1, 1, 16}, false},
		{Values{1, 3, 0, 16, 1, 1, 1, math.NaN(), 2}, false}, // too few sales
	} {
		if period, next, found := spike(c.demand); found != c.found || found && (period != 3 || next != 3) {
			t.Errorf("%v gives %v, %v and %v", c.demand, period, next, found)
		}
	}
}
