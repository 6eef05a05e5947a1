package host

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A Reply is what a policy would do in one state.
type Reply struct {
	Order  float64 // before the supplier's minimum and packs
	levels *Levels // nil unless the policy states them
}

// Ask puts each state to a fresh run of the policy, outside any simulation.
func (p *Policy) Ask(ctx context.Context, params sdk.Params, states ...*inventory.State) ([]Reply, error) {
	encoder := newRequestEncoder(p)
	encoder.points[0].request.WantLevels = true
	for _, state := range states {
		encoder.add(0, encoder.points[0].addRun(params), state)
	}
	response := p.process.batched(ctx, &protocol.BatchRequest_Call{Decide: encoder.request()}).GetDecide()
	if len(response.GetQuantity()) != len(states) {
		question := &conversation{policy: p, states: encoder}
		defer question.end()
		if err := askAll(ctx, []*conversation{question}); err != nil {
			return nil, err
		}
		response = question.answer
	}
	for _, value := range slices.Concat(response.ReorderLevel, response.OrderUpTo) {
		if !isFinite(value) {
			return nil, p.process.blame("gave %v as a level", value)
		}
	}
	hasLevels := len(response.ReorderLevel) == len(states) && len(response.OrderUpTo) == len(states)
	replies := make([]Reply, len(states))
	for i, order := range response.Quantity {
		if !isFinite(order) || order < -residue {
			return nil, p.blameOrder(&inventory.OrderError{Quantity: order, Time: states[i].Time()})
		}
		if order > residue {
			replies[i].Order = order
		}
		if hasLevels {
			replies[i].levels = &Levels{response.ReorderLevel[i], response.OrderUpTo[i]}
		}
	}
	return replies, nil
}

// residue is the largest order that is only an error of rounding.
const residue = 1e-9

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
