package sdk

import (
	"context"
	"errors"
	"io"
	"iter"
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

func (s *server) policy(setup *protocol.Setup) (Policy, inventory.Item, error) {
	policy, err := find[Policy](s, setup.GetPolicy())
	if err != nil {
		return Policy{}, inventory.Item{}, err
	}
	if policy.Configure != nil {
		check := policy.Check
		policy, err = policy.Configure(Options(setup.Options).withDescribed(policy.Options), setup.Constants)
		if policy.Check == nil {
			policy.Check = check
		}
	}
	return policy, decodeItem(setup.Item), encodeError(err)
}

func (s *server) Configure(_ context.Context, setup *protocol.Setup) (*protocol.Configuration, error) {
	policy, item, err := s.policy(setup)
	if err != nil {
		return nil, err
	}
	if policy.Check != nil {
		if refusal := policy.Check(item); refusal != nil {
			return &protocol.Configuration{Refusal: refusal.Error()}, nil //nolint:nilerr // it is the answer
		}
	}
	configuration := &protocol.Configuration{Parameters: protocol.Each(policy.Parameters, encodeParameter)}
	configuration.SelfTuning = policy.SelfTuning != nil && policy.SelfTuning(item)
	if policy.Suggest != nil {
		configuration.Ranges = protocol.Each(policy.Suggest(item), encodeRange)
	}
	if policy.Unsuitable != nil {
		configuration.Unsuitable = policy.Unsuitable(item)
	}
	if configuration.Unsuitable == "" && policy.Slow != nil && policy.Slow(item) {
		configuration.Unsuitable = "it takes many times longer to simulate than the others"
		configuration.Slow = true
	}
	return configuration, nil
}

func (s *server) Start(_ context.Context, request *protocol.StartRequest) (*protocol.StartResponse, error) {
	policy, item, err := s.policy(request.Setup)
	if err != nil {
		return nil, err
	}
	response := &protocol.StartResponse{}
	if policy.Starts != nil {
		for _, start := range policy.Starts(item, request.Fixed.GetValues()) {
			response.Starts = append(response.Starts, &protocol.Params{Values: start})
		}
	}
	return response, nil
}

func (s *server) Decide(stream protocol.Plugin_DecideServer) error {
	request, err := stream.Recv()
	if err != nil {
		return err
	}
	policy, item, err := s.policy(request.Setup)
	if err != nil {
		return err
	}
	runs := protocol.Each(request.Runs, func(params *protocol.Params) inventory.Policy {
		return policy.New(params.Values, item)
	})
	decoder := stateDecoder{fallback: item.Forecast()}
	for ; err == nil; request, err = stream.Recv() {
		response, err := answer(runs, decoder.states(request), request.WantLevels)
		if err != nil {
			return encodeError(err)
		}
		if err := stream.Send(response); err != nil {
			return err
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// answer asks each state's run for its order.
func answer(
	runs []inventory.Policy, states iter.Seq2[int, *inventory.State], wantLevels bool,
) (*protocol.DecideResponse, error) {
	response := &protocol.DecideResponse{}
	for run, state := range states {
		order := runs[run].Order(state)
		if explainer, ok := runs[run].(inventory.Explainer); ok && (math.IsNaN(order) || math.IsInf(order, 0)) {
			if err := explainer.Explain(state); err != nil {
				return nil, err
			}
		}
		response.Quantity = append(response.Quantity, order)
		if leveler, ok := runs[run].(inventory.Leveler); ok && wantLevels {
			reorderLevel, orderUpTo := leveler.Levels(state)
			response.ReorderLevel = append(response.ReorderLevel, reorderLevel)
			response.OrderUpTo = append(response.OrderUpTo, orderUpTo)
		}
	}
	return response, nil
}
