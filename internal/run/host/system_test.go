package host

import (
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
)

func TestBatchesHoldWholeSetsOfJobs(t *testing.T) {
	for _, c := range []struct{ periods, jobs, count, want int }{
		{10_000, 400, 30, 128 * 30},
		{1_000_000, 400, 30, 128 * 30},
		{1_000_000, 400, 100, 64 * 100},
		{10_000, 3, 30, 3 * 30},
		{10_000, 1, 8000, 2500},   // one job shares nothing
		{10_000, 400, 1000, 2500}, // a set would be too large a message
	} {
		p := &System{workers: 1, width: 20, model: inventory.Model{Periods: c.periods}}
		if got := p.batchSize(slices.Repeat([]Job{{Count: c.count}}, c.jobs)); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
