package host

import (
	"cmp"
	"context"
	"math"
	"slices"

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
	response, err := optionalCall(ctx, p.process, p.process.service.Reduce, request)
	if err != nil {
		return nil, err
	}
	rules := response.GetRules()
	impossible := func(r *protocol.UpTo) bool {
		return math.IsNaN(r.ReorderPoint) || !isFinite(r.Level) || !(r.Cap >= 0)
	}
	if len(rules) > 0 && len(rules) != len(request.Runs) || slices.ContainsFunc(rules, impossible) {
		return nil, p.process.blame("must reduce %s to a valid rule for each run, or to none at all", p.Name)
	}
	return rules, nil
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
