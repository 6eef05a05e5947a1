package host

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A conversation is one Decide stream. It serves a group, or else all the buyers that have the same policy and item.
type conversation struct {
	policy *Policy
	field  string // of its first buyer
	states *requestEncoder
	call   *call // nil until the first question
	stream protocol.Plugin_DecideClient
	answer *protocol.DecideResponse // the last
	orders [][]float64              // its quantities for each point; nextOrder takes them away
}

// A seat is a buyer's place in a conversation.
type seat struct {
	*conversation
	point int
}

// conversations returns those of one lock step, and the seat of each buyer.
func (s *System) conversations() (all []*conversation, seats []seat) {
	begin := func(buyers ...int) *conversation {
		policies := protocol.Each(buyers, func(buyer int) *Policy { return s.policies[buyer] })
		c := &conversation{policy: policies[0], field: s.buyers[buyers[0]].Field}
		c.states = newRequestEncoder(policies...)
		all = append(all, c)
		return c
	}
	seats = make([]seat, len(s.policies))
	for _, group := range s.model.Groups {
		c := begin(group...)
		for point, buyer := range group {
			seats[buyer] = seat{c, point}
		}
	}
	bySetup := map[string]*conversation{}
	for i, policy := range s.policies {
		if seats[i].conversation != nil {
			continue
		}
		setup, _ := proto.MarshalOptions{Deterministic: true}.Marshal(policy.setup) // it has been sent before
		if bySetup[string(setup)] == nil {
			bySetup[string(setup)] = begin(i)
		}
		seats[i].conversation = bySetup[string(setup)]
	}
	return all, seats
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
	if c.states.decisions() == 0 {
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
	_ = c.stream.Send(c.states.request()) // receive learns why it failed
	return nil
}

// receive waits for an answer that has an order for each state that was sent.
func (c *conversation) receive() (err error) {
	states := c.states.decisions() * len(c.states.points)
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
	c.orders = slices.AppendSeq(c.orders[:0], slices.Chunk(c.answer.Quantity, c.states.decisions()))
	c.states.clear()
	return nil
}

func (s seat) nextOrder() float64 {
	order := s.orders[s.point][0]
	s.orders[s.point] = s.orders[s.point][1:]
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
