package inventory_test

import (
	"fmt"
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
		{"batch", paperItem(), 64, batched(minMax(1, 1500, 1500, 1100))},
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

func BenchmarkNetwork(b *testing.B) {
	for _, shops := range []int{3, 9, 99, 999} {
		b.Run(fmt.Sprint(shops+1), func(b *testing.B) {
			shop := paperItem()
			depot := inventory.Model{LeadTime: constant(2), Costs: inventory.Costs{Holding: 0.03}}
			model := inventory.Model{Periods: 2000, Points: []inventory.Point{point("depot", "", depot)}}
			candidates := []*inventory.Candidate{upTo(450*float64(shops), 660*float64(shops))}
			for i := range shops {
				model.Points = append(model.Points, point(fmt.Sprint("shop", i), "depot", shop))
				candidates = append(candidates, upTo(1500, 1100))
			}
			s := simulator(b, model)
			s.Workers = 1
			job := inventory.Job{Candidate: together(candidates...), Count: 2}
			for b.Loop() {
				if _, err := s.Run(b.Context(), job); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/(2*float64(b.N)*model.Steps(0)), "ns/period")
		})
	}
}
