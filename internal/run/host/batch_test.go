//go:build unix

package host

import (
	"context"
	"errors"
	"testing"

	"google.golang.org/grpc"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// orderOf asks a policy for its order at an empty shelf.
func orderOf(ctx context.Context, h *Host, name string, params sdk.Params) (float64, error) {
	model := testModel()
	policy, err := h.Policy(ctx, name, nil, model.Item(), nil)
	if err != nil {
		return 0, err
	}
	replies, err := policy.Ask(ctx, params, inventory.Snapshot{Forecast: model.Item().Forecast()}.State())
	if err != nil {
		return 0, err
	}
	return replies[0].Order, nil
}

// batchesOnly counts the batches, and has no other call.
type batchesOnly struct {
	protocol.PluginClient
	plugin  protocol.PluginClient
	batches int
}

func (b *batchesOnly) Batch(
	ctx context.Context, request *protocol.BatchRequest, _ ...grpc.CallOption,
) (*protocol.BatchResponse, error) {
	b.batches++
	return b.plugin.Batch(ctx, request)
}

func TestThePiecesOfABatchShareTheirMessagesAndGetTheirOwnAnswers(t *testing.T) {
	h := open(t, Config{Files: link(t, "good")})
	counted := &batchesOnly{plugin: h.processes[0].service}
	h.processes[0].service = counted
	errs := h.PersistAll(t.Context(), 20, func(ctx context.Context, i int) error {
		upTo := float64(10 + i)
		order, err := orderOf(ctx, h, "min-max", sdk.Params{"review_period": 1, "reorder_point": 5,
			"order_up_to": upTo})
		if order != upTo {
			t.Errorf("piece %d orders %v, want %v", i, order, upTo)
		}
		return err
	})
	if err := errors.Join(errs...); err != nil || counted.batches != 2 {
		t.Errorf("it took %d messages, want 2; %v", counted.batches, err)
	}
}

func TestOnlyThePieceThatFailsInABatchIsGivenUp(t *testing.T) {
	h := open(t, Config{Files: link(t, "bad", "short")})
	policies := []string{"chatty", "exits", "chatty", "nan", "short", "chatty"}
	errs := h.PersistAll(t.Context(), len(policies), func(ctx context.Context, i int) error {
		_, err := orderOf(ctx, h, policies[i], nil)
		return err
	})
	for i, err := range errs {
		_, isGivenUp := errors.AsType[*PluginFailure](err)
		if works := policies[i] == "chatty"; works && err != nil || !works && !isGivenUp {
			t.Errorf("%s: %v", policies[i], err)
		}
	}
	mentions(t, errs[4], "0 orders for 1 states") // from a plugin that knows no batches
}
