package sdk

import (
	"context"
	"errors"
	"io"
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
	configuration := &protocol.Configuration{
		Parameters: protocol.Each(policy.parametersFor(item), encodeParameter),
		Joint:      policy.NewJoint != nil, Echelon: policy.Echelon, Reads: policy.Reads,
	}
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
	answer, err := s.answererFor(request)
	if err != nil {
		return err
	}
	for ; err == nil; request, err = stream.Recv() {
		response, err := answer(request)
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

func (s *server) Batch(ctx context.Context, request *protocol.BatchRequest) (*protocol.BatchResponse, error) {
	answerTo := func(call *protocol.BatchRequest_Call) *protocol.BatchResponse_Answer {
		answer := &protocol.BatchResponse_Answer{} // the host repeats a call that fails, to learn why
		if call.Configure != nil {
			answer.Configure, _ = s.Configure(ctx, call.Configure)
		} else if decide, err := s.answererFor(call.Decide); err == nil {
			answer.Decide, _ = decide(call.Decide)
		}
		return answer
	}
	return &protocol.BatchResponse{Answers: protocol.Each(request.Calls, answerTo)}, nil
}

// An answerer gives the orders for each request of one stream.
type answerer func(*protocol.DecideRequest) (*protocol.DecideResponse, error)

func (s *server) answererFor(first *protocol.DecideRequest) (answerer, error) {
	if len(first.Points) > 0 {
		return s.decideJointly(first)
	}
	return s.decideAlone(first)
}

// decideAlone starts the runs of a stream's first request. Each state's run is asked for its order.
func (s *server) decideAlone(first *protocol.DecideRequest) (answerer, error) {
	policy, item, err := s.policy(first.Setup)
	if err != nil {
		return nil, err
	}
	runs := protocol.Each(first.Runs, func(params *protocol.Params) inventory.Policy {
		return policy.newAlone(params.Values, item)
	})
	decoder := requestDecoder{points: []stateDecoder{{fallback: item.Forecast()}}}
	return func(request *protocol.DecideRequest) (*protocol.DecideResponse, error) {
		response := &protocol.DecideResponse{}
		decoder.begin(request, request)
		for _, run := range request.Run {
			state := decoder.next()[0]
			order := runs[run].Order(state)
			if explainer, ok := runs[run].(inventory.Explainer); ok && (math.IsNaN(order) || math.IsInf(order, 0)) {
				if err := explainer.Explain(state); err != nil {
					return nil, err
				}
			}
			response.Quantity = append(response.Quantity, order)
			if leveler, ok := runs[run].(inventory.Leveler); ok && request.WantLevels {
				reorderLevel, orderUpTo := leveler.Levels(state)
				response.ReorderLevel = append(response.ReorderLevel, reorderLevel)
				response.OrderUpTo = append(response.OrderUpTo, orderUpTo)
			}
		}
		return response, nil
	}, nil
}

// decideJointly does the same for a joint policy, whose runs are asked for the orders of all points.
func (s *server) decideJointly(first *protocol.DecideRequest) (answerer, error) {
	policy, _, err := s.policy(first.Points[0].Setup)
	if err != nil {
		return nil, err
	}
	items := protocol.Each(first.Points, func(x *protocol.DecideRequest) inventory.Item {
		return decodeItem(x.Setup.Item)
	})
	runs := make([]inventory.JointPolicy, len(first.Points[0].Runs))
	for run := range runs {
		params := protocol.Each(first.Points, func(x *protocol.DecideRequest) Params { return x.Runs[run].Values })
		runs[run] = policy.NewJoint(params, items)
	}
	decoder := requestDecoder{points: make([]stateDecoder, len(items))}
	orders := make([]float64, len(items))
	return func(request *protocol.DecideRequest) (*protocol.DecideResponse, error) {
		decisions := request.Points[0].Run
		quantities := make([]float64, len(orders)*len(decisions))
		decoder.begin(request, request.Points...)
		for i, run := range decisions {
			clear(orders)
			runs[run].Orders(decoder.next(), orders)
			for point, order := range orders {
				quantities[point*len(decisions)+i] = order
			}
		}
		return &protocol.DecideResponse{Quantity: quantities}, nil
	}, nil
}
