package inventory_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
)

type batchedMinMax struct{ minMaxPolicy }

func (p *batchedMinMax) Reduce() inventory.UpTo {
	return inventory.UpTo{ReorderPoint: p.low, Level: p.high, Cap: math.Inf(1)}
}

func batched(c *inventory.Candidate) *inventory.Candidate {
	policy := c.NewPolicy().(*minMaxPolicy)
	own := *c
	own.NewPolicy = func() inventory.Policy { return &batchedMinMax{*policy} }
	return &own
}

// The candidates of a replication fill some vectors and leave some lanes over, so each path is set against the kernel.
func TestVectorsBatchesAndTheKernelAgreeToTheBit(t *testing.T) {
	for seed := range uint64(300) {
		model, _ := perPeriodCase(seed)
		model.Terms = nil
		model.Rules.NoCrossover = false
		model.Periods = min(model.Periods, 300)
		var jobs []inventory.Job
		for i := range 1 + int(seed%23) {
			candidate := minMax(1, 1.7*float64(i), 1.7*float64(i)+float64(seed%2*9), 5)
			if seed%3 > 0 && (seed%5 > 0 || i != 2) { // now and then, one policy of another type
				candidate = batched(candidate)
			}
			jobs = append(jobs, inventory.Job{Candidate: candidate, Count: 1})
		}
		s := simulator(t, model)
		s.Brief = true
		rows, err := s.Run(t.Context(), jobs...)
		if err != nil {
			t.Fatal(err)
		}
		for i, job := range jobs {
			want, _ := s.Start(job.Candidate, 0).Finish(job.Candidate.NewPolicy())
			for column := range want {
				if inventory.Detailed(column) {
					want[column] = 0
				}
			}
			sameBits := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
			if !slices.EqualFunc(rows[i], want, sameBits) {
				t.Fatalf("case %d, lane %d:\n%v, but on the kernel\n%v", seed, i, rows[i], want)
			}
		}
	}
}

func TestACapHoldsInEveryLane(t *testing.T) {
	var jobs []inventory.Job
	for lane := range 7 {
		rule := cappedRule{inventory.UpTo{ReorderPoint: math.Inf(1), Level: 100, Cap: float64(lane)}}
		candidate := &inventory.Candidate{NewPolicy: func() inventory.Policy { return rule }}
		jobs = append(jobs, inventory.Job{Candidate: candidate, Count: 1})
	}
	s := simulator(t, replay(0, 0))
	s.Brief = true
	rows, err := s.Run(t.Context(), jobs...)
	for lane, row := range rows {
		if row[inventory.MeanOnHand] != float64(lane) {
			t.Errorf("a cap of %d leaves %v", lane, row[inventory.MeanOnHand])
		}
	}
	if err != nil {
		t.Fatal(err)
	}
}

type cappedRule struct{ inventory.UpTo }

func (c cappedRule) Reduce() inventory.UpTo { return c.UpTo }

func TestAnInvalidOrderIsFoundInAnyLane(t *testing.T) {
	s := simulator(t, replay(1, 3, 3))
	s.Brief = true
	for lane := range 10 {
		for _, order := range []float64{math.NaN(), math.Inf(1), -1, 1e30} {
			jobs := slices.Repeat([]inventory.Job{{Candidate: upTo(5, 0), Count: 1}}, 10)
			jobs[lane].Candidate = deciding(1, 0, func(*inventory.State) float64 { return order })
			_, err := s.Run(t.Context(), jobs...)
			if _, invalid := errors.AsType[*inventory.OrderError](err); !invalid {
				t.Errorf("%v in lane %d gives %v", order, lane, err)
			}
		}
	}
}
