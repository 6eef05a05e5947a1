package plan

import (
	"slices"
	"testing"
)

func TestSilenceIsMoreThanChance(t *testing.T) {
	zeros := func(count int) []float64 { return make([]float64, count) }
	steady, sparse := slices.Repeat([]float64{4}, 30), slices.Repeat([]float64{0, 0, 0, 0, 1}, 6)
	for name, c := range map[string]struct {
		demand []float64
		want   int
	}{
		"it sells":              {steady, 0},
		"a steady item stops":   {slices.Concat(steady, zeros(4)), 4},
		"a holiday":             {slices.Concat(steady, zeros(2)), 0},
		"a slow item pauses":    {slices.Concat(sparse, zeros(12)), 0}, // 0.78¹² is 5%
		"a slow item stops":     {slices.Concat(sparse, zeros(30)), 30},
		"it is between seasons": {slices.Concat(steady, zeros(20), steady, zeros(20)), 0},
		"it has never sold":     {zeros(40), 0},
	} {
		if got := silence(c.demand); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
