package experiment

import "testing"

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
