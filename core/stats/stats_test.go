package stats_test

import (
	"math"
	"math/rand/v2"
	"slices"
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
		{2, 0.95, 2, 2 * math.Tan(0.45*math.Pi)},  // one degree of freedom: the difference of two Cauchy variables
		{2, 0.95, 100_000, math.Sqrt2 * 1.644854}, // known variances: √2 times the normal quantile
	} {
		near(t, "h", stats.Rinott(c.k, c.p, c.n), c.want, 0.002)
	}
}

// The values are those of SciPy 1.10's linkage(points, "ward") and fcluster(…, 3, "maxclust").
func TestWardMatchesSciPy(t *testing.T) {
	merges := stats.Ward([][]float64{
		{1, 2, 0}, {2, 1, 1}, {9, 9, 3}, {1.5, 2.5, -1}, {8, 11, 2}, {20, 1, 0}, {5, 5, 5},
	})
	for i, want := range [][3]float64{
		{0, 3, 1.224744871}, {1, 7, 2.415229458}, {2, 4, 2.449489743}, {6, 9, 7.615773106}, {8, 10, 16.191561588},
		{5, 11, 21.204783827},
	} {
		near(t, "the left cluster", float64(merges[i].Left), want[0], 0)
		near(t, "the right cluster", float64(merges[i].Right), want[1], 0)
		near(t, "the height", merges[i].Height, want[2], 1e-9)
	}
	if got := stats.Cut(merges, 3); !slices.Equal(got, []int{1, 1, 2, 1, 2, 3, 2}) {
		t.Errorf("the clusters are %v", got)
	}
}

// For a unit exponential variable, the 0.95 quantile is ln 20 and the mean beyond it is one more.
func TestRiskIntervalsCoverTheTruth(t *testing.T) {
	const trials = 1000
	rng := rand.New(rand.NewPCG(1, 1))
	covered := map[string]float64{}
	for range trials {
		sample := make([]float64, 400)
		for i := range sample {
			sample[i] = rng.ExpFloat64()
		}
		if e := stats.Quantile(sample, 0.95); e.CI95[0] <= math.Log(20) && math.Log(20) <= e.CI95[1] {
			covered["quantile"] += 1.0 / trials
		}
		if e := stats.CVaR(sample, 0.95); e.CI95[0] <= 1+math.Log(20) && 1+math.Log(20) <= e.CI95[1] {
			covered["CVaR"] += 1.0 / trials
		}
	}
	near(t, "the quantile's coverage", covered["quantile"], 0.96, 0.025)
	near(t, "the CVaR's coverage", covered["CVaR"], 0.955, 0.025)
}

func TestRiskMeasuresByHand(t *testing.T) {
	sample := []float64{10, 1, 9, 2, 8, 3, 7, 4, 6, 5}
	near(t, "the quantile", stats.Quantile(sample, 0.8).Mean, 8, 0)
	near(t, "the CVaR", stats.CVaR(sample, 0.8).Mean, 9.5, 1e-12)
}

// Student's sleep data again: t is 4.062 on 9 degrees of freedom.
func TestPValue(t *testing.T) {
	near(t, "the p-value", stats.Summarize([]float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4}).PValue(), 0.002833,
		1e-6)
	near(t, "that of a constant difference", stats.Summarize([]float64{2, 2}).PValue(), 0, 1e-100)
	near(t, "that of none", stats.Summarize([]float64{0, 0}).PValue(), 1, 0)
}
