package host

import (
	"cmp"
	"context"
	"math"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A call for every review is far slower than the engine. So where a network's policies are in several plugins, those
// that are as simple as an inventory.UpTo are sent as data to the plugin that has the rest, or are followed here.

// withRules returns the jobs with a rule in each setting whose policy has one.
func (s *System) withRules(ctx context.Context, jobs []Job) ([]Job, error) {
	jobs = slices.Clone(jobs)
	for i := range jobs {
		jobs[i].rules = make([]*protocol.UpTo, len(s.policies))
	}
	for first, policy := range s.policies {
		if slices.Index(s.policies, policy) < first {
			continue
		}
		request := &protocol.ReduceRequest{Setup: policy.setup}
		var places []**protocol.UpTo
		for buyer := first; buyer < len(s.policies); buyer++ {
			for i := 0; i < len(jobs) && s.policies[buyer] == policy; i++ {
				request.Runs = append(request.Runs, &protocol.Params{Values: jobs[i].Settings[buyer].Params})
				places = append(places, &jobs[i].rules[buyer])
			}
		}
		rules, err := policy.reduce(ctx, request)
		if err != nil {
			return nil, err
		}
		for i, rule := range rules {
			*places[i] = rule
		}
	}
	return jobs, nil
}

// reduce returns a rule for each run, or none.
func (p *Policy) reduce(ctx context.Context, request *protocol.ReduceRequest) ([]*protocol.UpTo, error) {
	call := p.process.begin(ctx)
	defer call.end()
	response, err := p.process.service.Reduce(call.ctx, request)
	if err != nil && status.Code(err) != codes.Unimplemented {
		return nil, call.explain(err)
	}
	rules := response.GetRules()
	impossible := func(r *protocol.UpTo) bool {
		return math.IsNaN(r.ReorderPoint) || math.IsNaN(r.Level) || math.IsInf(r.Level, 0) || !(r.Cap >= 0)
	}
	if len(rules) > 0 && len(rules) != len(request.Runs) || slices.ContainsFunc(rules, impossible) {
		return nil, p.process.blame("must reduce %s to a valid rule for each run, or to none at all", p.Name)
	}
	return rules, nil
}

// rule returns the one that a buyer follows in place of its policy, or nil.
func (j Job) rule(buyer int) *protocol.UpTo {
	if j.rules == nil {
		return nil
	}
	return j.rules[buyer]
}

func orderByRule(rule *protocol.UpTo, state *inventory.State) float64 {
	return inventory.UpTo{ReorderPoint: rule.ReorderPoint, Level: rule.Level, Cap: rule.Cap}.Order(state)
}

// simulatorProcess returns the plugin that can run a job by itself, or nil.
func (s *System) simulatorProcess(job Job) *process {
	var only *process
	for buyer, policy := range s.policies {
		switch {
		case job.rule(buyer) != nil:
		case only == nil:
			only = policy.process
		case only != policy.process:
			return nil
		}
	}
	only = cmp.Or(only, s.policies[0].process)
	if only.description.EngineRevision != inventory.Revision {
		return nil
	}
	return only
}
