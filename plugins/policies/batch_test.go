package policies_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/cappedbasestock"
	"github.com/restock-sim/restock/plugins/policies/minmax"
	"github.com/restock-sim/restock/plugins/policies/orderupto"
	"github.com/restock-sim/restock/plugins/policies/reorderpoint"
	"github.com/restock-sim/restock/plugins/sdk"
)

// The values are tenths, so levels often meet a threshold, or miss it by a residue of rounding.
func TestABatchOrARuleEqualsItsOrdersToTheBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	tenths := func() float64 { return 0.1*float64(rng.IntN(12)) + 0.1*float64(rng.IntN(12)) }
	all := []sdk.Policy{orderupto.Policy(), minmax.Policy(), cappedbasestock.Policy(), reorderpoint.Policy()}
	for round := range 2000 {
		policy := all[round%len(all)]
		var runs []inventory.Policy
		var levels []float64
		for range 1 + rng.IntN(64) {
			point := tenths() - 1
			params := sdk.Params{
				"reorder_point": point, "order_up_to": point + tenths(), "cap": tenths(),
				"order_quantity": 0.1 + tenths(), "max_lots": float64(rng.IntN(3)),
			}
			runs = append(runs, policy.New(params, inventory.Item{}))
			levels = append(levels, tenths()-1)
		}
		orders := make([]float64, len(runs))
		batcher, batches := runs[0].(inventory.Batcher)
		if batches {
			batcher.Batch(runs)(levels, orders)
		}
		for i, run := range runs {
			state := inventory.Snapshot{NetStock: levels[i]}.State()
			want := run.Order(state)
			if !batches {
				orders[i] = run.(inventory.Reducer).Reduce().Order(state)
			}
			if math.Float64bits(orders[i]) != math.Float64bits(want) {
				t.Fatalf("%s %v at %v orders %v, but %v in a batch", policy.Name, run, levels[i], want, orders[i])
			}
		}
		if batches && batcher.Batch(append(runs[:1], inventory.PolicyFunc(nil))) != nil {
			t.Fatalf("%s batches a policy of another type", policy.Name)
		}
	}
}
