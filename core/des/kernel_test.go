package des_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/des"
)

func TestEventsComeByTimeThenPriorityThenInsertion(t *testing.T) {
	type event struct{ time, priority, number int }
	rng := rand.New(rand.NewPCG(1, 2))
	var kernel des.Kernel[event]
	var pending []event
	for number := range 5000 {
		added := event{int(kernel.Now()) + rng.IntN(4), rng.IntN(3) * 127, number}
		kernel.Schedule(float64(added.time), des.Priority(added.priority), added)
		pending = append(pending, added)
		for len(pending) > 0 && rng.IntN(100) < 48 {
			slices.SortStableFunc(pending, func(a, b event) int {
				return cmp.Or(a.time-b.time, a.priority-b.priority)
			})
			peeked, _, _ := kernel.Peek()
			got, _ := kernel.Next()
			if want := pending[0]; got != want || peeked != want || kernel.Now() != float64(want.time) {
				t.Fatalf("peeked %v and got %v at %v, want %v", peeked, got, kernel.Now(), want)
			}
			pending = pending[1:]
		}
		if _, _, ok := kernel.Peek(); ok != (len(pending) > 0) {
			t.Fatalf("Peek finds an event: %v, while %d are pending", ok, len(pending))
		}
	}
}

func TestAnEmptyKernelHasNoEvent(t *testing.T) {
	var kernel des.Kernel[int]
	_, _, peeked := kernel.Peek()
	if _, taken := kernel.Next(); taken || peeked {
		t.Error("an event came out of nothing")
	}
}

func TestThePastCannotBeScheduled(t *testing.T) {
	for _, time := range []float64{-1, math.NaN()} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("time %v was accepted", time)
				}
			}()
			new(des.Kernel[int]).Schedule(time, 0, 0)
		}()
	}
}

func TestNoAllocationPerEvent(t *testing.T) {
	var kernel des.Kernel[int]
	for i := range 100 {
		kernel.Schedule(float64(i), 0, i)
	}
	allocations := testing.AllocsPerRun(1000, func() {
		event, _ := kernel.Next()
		kernel.Schedule(kernel.Now()+100, 0, event)
	})
	if allocations != 0 {
		t.Errorf("%v allocations an event", allocations)
	}
}
