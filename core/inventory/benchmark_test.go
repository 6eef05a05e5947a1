package inventory_test

import (
	"testing"

	"github.com/restock-sim/restock/core/inventory"
)

func BenchmarkEngine(b *testing.B) {
	continuous, rented := paperItem(), paperItem()
	rented.Terms = []inventory.Term{term(b, "0.001 * max(0, on_hand - 400)^2", 1)}
	continuous.Demand = poissonCustomers(1)
	for _, c := range []struct {
		name       string
		model      inventory.Model
		candidates int
		candidate  *inventory.Candidate
	}{
		{"one", paperItem(), 1, minMax(1, 1500, 1500, 1100)},
		{"daily", paperItem(), 48, minMax(1, 1500, 1500, 1100)},
		{"lots", paperItem(), 48, minMax(1, 1300, 1520, 1100)},
		{"term", rented, 48, minMax(1, 1500, 1500, 1100)},
		{"continuous", continuous, 1, minMax(0, 6, 11, 10)},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := simulator(b, c.model)
			s.Workers = 1
			s.Brief = c.candidates > 1
			jobs := make([]inventory.Job, c.candidates)
			for b.Loop() {
				for i := range jobs {
					jobs[i] = inventory.Job{Candidate: c.candidate, Count: 64}
				}
				if _, err := s.Run(b.Context(), jobs...); err != nil {
					b.Fatal(err)
				}
			}
			periods := b.N * c.candidates * 64 * (c.model.Periods + c.model.Warmup)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(periods), "ns/period")
		})
	}
}
