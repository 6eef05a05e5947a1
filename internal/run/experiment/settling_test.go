//go:build unix

package experiment

import (
	"fmt"
	"math"
	"testing"
)

func nearCapacity(mean float64) string {
	return fmt.Sprintf(`demand: {distribution: exponential, mean: %v}
lead_time: 0
costs: {holding: 1, backorder: 20}
policy: {name: capped-base-stock, params: {order_up_to: 750, cap: 10}}`, mean)
}

// Under exponential demand with the mean m and a cap c, the closing stock lacks of the level an exponential amount,
// whose rate g solves exp(−gc) = 1 − gm.
func exactNearCapacity(mean float64) float64 {
	rate := 1 / mean
	for range 100_000 {
		rate = (1 - math.Exp(-10*rate)) / mean
	}
	return 750 - 1/rate + 21*math.Exp(-750*rate)/rate
}

func TestASystemThatSettlesSlowlyGetsALongerWarmup(t *testing.T) {
	w := newWorkbench(t, 1)
	want := exactNearCapacity(9.8)
	for seed, stock := range []string{"10", "order_up_to", "order_up_to", "2000"} {
		got := w.simulate(nearCapacity(9.8), "initial_stock: "+stock, fmt.Sprintf("run: {seed: %d}", seed))
		if got.Diverging || got.Run.Warmup < 20_000 || math.Abs(got.Cost.Mean-want) > 3*got.Cost.StdErr {
			t.Errorf("from %s it costs %+v after a warm-up of %d, want %v", stock, got.Cost, got.Run.Warmup, want)
		}
		w.wantPhrase(got.Warnings, "the warm-up was lengthened", true)
	}
}

func TestAWarmupThatIsGivenStaysAndIsCalledTooShort(t *testing.T) {
	w := newWorkbench(t, 1)
	got := w.simulate(nearCapacity(9.8), "run: {warmup: 100, periods: 2000, replications: 50}")
	if got.Diverging || got.Run.Warmup != 100 {
		t.Errorf("it diverges: %v, after a warm-up of %d", got.Diverging, got.Run.Warmup)
	}
	w.wantPhrase(got.Warnings, "is too short", true)
}

func TestGrowthIsToldFromSettling(t *testing.T) {
	w := newWorkbench(t, 1)
	for mean, diverges := range map[float64]bool{8: false, 10: true, 10.2: true, 15: true} {
		got := w.simulate(nearCapacity(mean), "initial_stock: order_up_to", "run: {periods: 4000}")
		if got.Diverging != diverges || got.Run.Warmup != 100 {
			t.Errorf("with a mean of %v it diverges: %v, after a warm-up of %d", mean, got.Diverging, got.Run.Warmup)
		}
	}
}
