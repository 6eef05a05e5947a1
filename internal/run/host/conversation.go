package host

import (
	"context"
	"errors"
	"fmt"

	"google.golang.org/protobuf/proto"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A conversation is one Decide stream. It serves all the buyers that have the same policy and item.
type conversation struct {
	policy *Policy
	field  string // of its first buyer
	states *stateEncoder
	call   *call // nil until the first question
	stream protocol.Plugin_DecideClient
	answer *protocol.DecideResponse // the last; nextOrder takes its orders away
}

// conversations returns those of one lock step, and that of each buyer.
func (s *System) conversations() (all, ofBuyer []*conversation) {
	bySetup := map[string]*conversation{}
	for i, policy := range s.policies {
		setup, _ := proto.MarshalOptions{Deterministic: true}.Marshal(policy.setup) // it has been sent before
		c := bySetup[string(setup)]
		if c == nil {
			c = &conversation{policy: policy, field: s.buyers[i].Field, states: policy.stateEncoder()}
			bySetup[string(setup)] = c
			all = append(all, c)
		}
		ofBuyer = append(ofBuyer, c)
	}
	return all, ofBuyer
}

// askAll gets the orders for the states that wait. All questions go out first, so that the answers overlap.
func askAll(ctx context.Context, conversations []*conversation) error {
	for _, c := range conversations {
		if err := c.send(ctx); err != nil {
			return err
		}
	}
	for _, c := range conversations {
		err := c.receive()
		switch {
		case err == nil:
			continue
		case errors.Is(context.Cause(c.call.ctx), errSilent) && len(conversations) > streamsAtOnce:
			return fmt.Errorf("%w. This network needs up to %d Decide streams side by side, "+
				"so the plugin needs as many threads", err, len(conversations))
		}
		return fault.Under(c.field, err)
	}
	return nil
}

func (c *conversation) send(ctx context.Context) (err error) {
	if len(c.states.request.Run) == 0 {
		return nil
	}
	if c.call == nil {
		c.call = c.policy.process.begin(ctx)
		c.stream, err = c.policy.process.service.Decide(c.call.ctx)
		if err != nil {
			return c.call.explain(err)
		}
	}
	c.call.timer.Reset(c.policy.process.timeout)
	_ = c.stream.Send(c.states.request) // receive learns why it failed
	return nil
}

// receive waits for an answer that has an order for each state that was sent.
func (c *conversation) receive() (err error) {
	states := len(c.states.request.Run)
	if states == 0 {
		return nil
	}
	c.call.timer.Reset(c.policy.process.timeout)
	c.answer, err = c.stream.Recv()
	c.call.timer.Stop()
	if err != nil {
		return c.call.explain(err)
	}
	if len(c.answer.Quantity) != states {
		return c.policy.process.blame("returned %d orders for %d states; it must return one for each",
			len(c.answer.Quantity), states)
	}
	c.states.clear()
	return nil
}

func (c *conversation) nextOrder() float64 {
	order := c.answer.Quantity[0]
	c.answer.Quantity = c.answer.Quantity[1:]
	return order
}

func (c *conversation) end() {
	if c.stream != nil {
		_ = c.stream.CloseSend() // all that was wanted of it has come, or the run has failed
	}
	if c.call != nil {
		c.call.end()
	}
}
