package main

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/stats"
)

// In an M/M/1 queue with load ρ, the mean number in the system is ρ/(1−ρ).
func TestTheQueueMatchesItsFormula(t *testing.T) {
	for _, load := range []float64{0.3, 0.5, 0.8} {
		runs := make([]float64, 20)
		for i := range runs {
			runs[i] = meanInSystem(2*load, 2, 20_000, int64(i))
		}
		got := stats.Summarize(runs).Estimate()
		want := load / (1 - load)
		if math.Abs(got.Mean-want) > 4*got.StdErr || got.StdErr > 0.02*want {
			t.Errorf("load %v: %v ± %v customers, want %v", load, got.Mean, got.StdErr, want)
		}
	}
}
