package network

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/inventory/internal/rules"
)

func allocated(rule rules.Allocation, stock float64, debts ...float64) []float64 {
	a := allocator{slices.Clone(debts), make([]float64, len(debts)), make([]float64, len(debts)), nil}
	total := 0.0
	for i, debt := range debts {
		total += debt
		a.byPlace = append(a.byPlace, i)
	}
	a.allocate(rule, stock, total)
	return a.shares
}

func TestAllocationsByHand(t *testing.T) {
	for _, c := range []struct {
		rule        rules.Allocation
		stock       float64
		debts, want []float64
	}{
		{rules.Proportional, 5, []float64{4, 3}, []float64{3, 2}},
		{rules.Proportional, 5, []float64{3, 3}, []float64{3, 2}},
		{rules.Proportional, 4.5, []float64{6, 3}, []float64{3, 1.5}},
		{rules.Proportional, 1, []float64{0, 1, 1}, []float64{0, 1, 0}},
		{rules.LargestFirst, 4, []float64{6, 3}, []float64{4, 0}},
		{rules.LargestFirst, 4, []float64{3, 6}, []float64{1, 3}},
		{rules.LargestFirst, 4, []float64{3, 6, 0.5}, []float64{0.5, 3.5, 0}},
	} {
		if got := allocated(c.rule, c.stock, c.debts...); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// Both rules give units one at a time: to the largest debt that is left, or to the largest part of an exact share.
func TestWholeAllocationsEqualGivingUnitByUnit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		debts := make([]float64, 2+rng.IntN(8))
		total := 0.0
		for i := range debts {
			debts[i] = float64(rng.IntN(12))
			total += debts[i]
		}
		if total < 2 {
			continue
		}
		stock := float64(1 + rng.IntN(int(total)-1))
		for _, rule := range []rules.Allocation{rules.Proportional, rules.LargestFirst} {
			want := make([]float64, len(debts))
			for range int(stock) {
				claims := make([]float64, len(debts))
				for i, debt := range debts {
					claims[i] = debt - want[i]
					if rule == rules.Proportional {
						claims[i] = stock*debt - want[i]*total
					}
				}
				want[slices.Index(claims, slices.Max(claims))]++
			}
			if got := allocated(rule, stock, debts...); !slices.Equal(got, want) {
				t.Fatalf("rule %d shares %v among %v as %v, not %v", rule, stock, debts, got, want)
			}
		}
	}
}
