package estimate

import (
	"math"
	"testing"
)

// Served 1 of 1, 0 of 3 and 2 of 4, and a run without demand: the ratio is 3/8, the residuals are 5/8, −9/8 and
// 4/8, and so the standard error is √(3/2 · 122/64) / 8.
func TestAPooledMeanByHand(t *testing.T) {
	var pooled pooledMean
	for _, run := range [][2]float64{{1, 1}, {0, 3}, {1, 0}, {0.5, 4}} {
		pooled.add(run[0], run[1])
	}
	got := pooled.estimate()
	if math.Abs(got.Mean-0.375) > 1e-12 || math.Abs(got.StdErr-math.Sqrt(1.5*122/64)/8) > 1e-12 {
		t.Errorf("got %+v", got)
	}
}

func TestSharingAQuantileChangesNoEstimate(t *testing.T) {
	columns := make([]pooledMean, 4)
	for i, x := range []float64{3, 1, 4, 1, 5} {
		columns[0].add(x, 1)
		columns[1].add(x, float64(i)) // one replication has no weight, so it has one observation fewer
		columns[2].add(7, 1)
	}
	columns[3].add(2, 1)
	for i, got := range estimates(columns) {
		if want := columns[i].estimate(); got != want {
			t.Errorf("column %d has %v, not %v", i, got, want)
		}
	}
}
