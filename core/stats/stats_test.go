package stats_test

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/stats"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// Student's sleep data (1908): the paired difference has mean −1.58 and interval (−2.460, −0.700).
func TestPairedIntervalOnStudentsSleepData(t *testing.T) {
	a := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}
	b := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	got := stats.Paired(a, b).Estimate()
	near(t, "the mean", got.Mean, -1.58, 1e-12)
	near(t, "t", got.Mean/got.StdErr, -4.0621, 1e-4)
	near(t, "the low end", got.CI95[0], -2.4598858, 1e-6)
	near(t, "the high end", got.CI95[1], -0.7001142, 1e-6)
}

func TestEqualObservationsHaveNoSpread(t *testing.T) {
	for _, sample := range [][]float64{{0.1}, {0.1, 0.1, 0.1}} {
		if got := stats.Summarize(sample).Estimate(); got != (stats.Estimate{Mean: 0.1, CI95: [2]float64{0.1, 0.1}}) {
			t.Errorf("%v gives %+v", sample, got)
		}
	}
}

func TestRinottMatchesThePublishedTable(t *testing.T) {
	for _, c := range []struct {
		k    int
		p    float64
		n    int
		want float64
	}{
		{2, 0.90, 5, 2.291}, {10, 0.90, 20, 3.437}, {2, 0.95, 10, 2.614}, {8, 0.95, 10, 4.106},
		{10, 0.95, 20, 3.875}, {8, 0.975, 10, 4.635}, {10, 0.975, 51, 4.045}, {1000, 0.975, 51, 6.057},
		{2, 0.95, 100_000, math.Sqrt2 * 1.644854}, // known variances: √2 times the normal quantile
	} {
		near(t, "h", stats.Rinott(c.k, c.p, c.n), c.want, 0.002)
	}
}
