package format

import (
	"testing"

	"github.com/restock-sim/restock/core/stats"
)

func around(mean, half float64) stats.Estimate {
	return stats.Estimate{Mean: mean, StdErr: half / 2, CI95: [2]float64{mean - half, mean + half}}
}

func TestFiguresShowTheDigitsThatTheirIntervalsSupport(t *testing.T) {
	for want, got := range map[string]string{
		"1,234.57 ± 0.25":     Estimate(around(1234.5678, 0.25)),
		"1,235 ± 31":          Estimate(around(1234.5678, 31)),
		"1234.57":             Estimate(around(1234.5678, 0)),
		"5.0 (4.0 to 9.0)":    Estimate(stats.Estimate{Mean: 5, CI95: [2]float64{4, 9}}),
		"95.00% ± 0.20":       Share(around(0.95, 0.002)),
		"+0.100 ± 0.020":      Signed(around(0.1, 0.02)),
		"0.0001235":           Figure(0.00012345678),
		"0.30000000000000004": Exact(0.30000000000000004),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
