package sdk

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

func (s *server) Simulate(request *protocol.SimulateRequest, stream protocol.Plugin_SimulateServer) error {
	model, err := decodeModel(request)
	if err != nil {
		return status.Error(codes.Unimplemented, err.Error()) // the host falls back to Decide
	}
	simulator, err := inventory.NewSimulator(model)
	if err != nil {
		return encodeError(err)
	}
	jobs, err := s.jobs(request, model.Groups)
	if err != nil {
		return err
	}
	var advanced atomic.Bool
	simulator.Workers = int(request.Workers)
	simulator.Brief = request.Brief
	simulator.Pulse = func() {
		if !advanced.Load() {
			advanced.Store(true)
		}
	}

	stop := startHeartbeat(func() {
		if advanced.Swap(false) {
			_ = stream.Send(&protocol.SimulateResponse{}) // a broken stream also cancels the run
		}
	})
	rows, err := simulator.Run(stream.Context(), jobs...)
	stop()
	if err != nil {
		return encodeError(err)
	}
	return stream.Send(&protocol.SimulateResponse{Rows: slices.Concat(rows...)})
}

// jobs returns those of a request, each with a candidate for every buyer of the model.
func (s *server) jobs(request *protocol.SimulateRequest, groups [][]int) ([]inventory.Job, error) {
	jobs := make([]inventory.Job, len(request.Jobs))
	setups := slices.Insert(slices.Clone(request.Others), 0, request.Setup)
	for buyer, setup := range setups {
		candidateOf, err := s.candidates(setup)
		if err != nil {
			return nil, err
		}
		for i, job := range request.Jobs {
			if buyer == 0 {
				jobs[i] = inventory.Job{Candidate: candidateOf(job), First: job.First, Count: int(job.Count)}
			} else {
				jobs[i].Candidate.Others = append(jobs[i].Candidate.Others, candidateOf(job.Others[buyer-1]))
			}
		}
	}
	for _, group := range groups {
		policy, _, err := s.policy(setups[group[0]])
		if err != nil {
			return nil, err
		}
		items := protocol.Each(group, func(buyer int) inventory.Item { return decodeItem(setups[buyer].Item) })
		for _, job := range jobs {
			params := protocol.Each(group, func(buyer int) Params { return job.Candidate.Of(buyer).Parameters })
			job.Candidate.Of(group[0]).NewJoint = func() inventory.JointPolicy { return policy.NewJoint(params, items) }
		}
	}
	return jobs, nil
}

// candidates returns the function that makes one buyer's candidate for a job.
func (s *server) candidates(setup *protocol.Setup) (func(*protocol.SimulateRequest_Job) *inventory.Candidate, error) {
	if setup.GetPolicy() == "" {
		return func(job *protocol.SimulateRequest_Job) *inventory.Candidate {
			rule := inventory.UpTo{
				ReorderPoint: job.Rule.GetReorderPoint(), Level: job.Rule.GetLevel(), Cap: job.Rule.GetCap(),
			}
			upTo := Policy{New: func(Params, inventory.Item) inventory.Policy { return rule }}
			return upTo.candidate(job.Params, inventory.Item{}, job.InitialStock)
		}, nil
	}
	policy, item, err := s.policy(setup)
	return func(job *protocol.SimulateRequest_Job) *inventory.Candidate {
		return policy.candidate(job.Params, item, job.InitialStock)
	}, err
}

func (s *server) Reduce(_ context.Context, request *protocol.ReduceRequest) (*protocol.ReduceResponse, error) {
	policy, item, err := s.policy(request.Setup)
	if err != nil {
		return nil, err
	}
	response := &protocol.ReduceResponse{}
	for _, params := range request.Runs {
		reducer, ok := policy.newAlone(params.Values, item).(inventory.Reducer)
		if !ok {
			return &protocol.ReduceResponse{}, nil
		}
		rule := reducer.Reduce()
		response.Rules = append(response.Rules,
			&protocol.UpTo{ReorderPoint: rule.ReorderPoint, Level: rule.Level, Cap: rule.Cap})
	}
	return response, nil
}

// startHeartbeat calls a function several times a second. Once stop has returned, it is not running.
func startHeartbeat(call func()) (stop func()) {
	const interval = 200 * time.Millisecond // well within the shortest useful time-out
	ticker := time.NewTicker(interval)
	quit := make(chan struct{})
	go func() {
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				call()
			case <-quit:
				return
			}
		}
	}()
	return func() { quit <- struct{}{} }
}
