package conformance

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// inProcess fits a policy to each model as a host and a plugin would, without either.
func inProcess(policy sdk.Policy, given sdk.Options) func(inventory.Model) (Fitted, error) {
	return func(model inventory.Model) (Fitted, error) {
		policy := policy
		options, err := sdk.ResolveOptions(policy.Options, given)
		if err == nil && policy.Configure != nil {
			check := policy.Check
			policy, err = policy.Configure(options, nil)
			if policy.Check == nil {
				policy.Check = check
			}
		}
		if err == nil && (policy.New == nil) == (policy.NewJoint == nil) {
			err = errors.New("it has no New, or has NewJoint as well")
		}
		if policy.NewJoint != nil && model.Points != nil {
			last := len(model.Points) - 1
			model.Groups = [][]int{{last - 2, last - 1, last}}
		}
		simulator, modelErr := inventory.NewSimulator(model)
		if err := cmp.Or(err, modelErr); err != nil {
			return Fitted{}, err
		}
		items := model.Items()
		refuses := func(item inventory.Item) bool { return policy.Check != nil && policy.Check(item) != nil }
		if slices.ContainsFunc(items, refuses) {
			return Fitted{Refused: true}, nil
		}
		fitted := Fitted{Parameters: policy.Parameters, Joint: policy.NewJoint != nil, Reads: policy.Reads}
		if policy.Suggest != nil {
			fitted.Ranges = policy.Suggest(items[0])
		}
		simulate := func(brief bool) Runner {
			return func(params sdk.Params, count int) ([]inventory.Row, error) {
				candidate, err := everywhere(policy, params, &model)
				if err != nil {
					return nil, err
				}
				simulator.Brief = brief
				return simulator.Run(context.Background(), inventory.Job{Candidate: candidate, Count: count})
			}
		}
		fitted.Simulate = simulate(false)
		fitted.Brief = simulate(true)
		fitted.Decide = func(params sdk.Params, count int) (rows []inventory.Row, err error) {
			candidate, err := everywhere(policy, params, &model)
			for len(rows) < count && err == nil {
				var row inventory.Row
				row, err = runAlone(simulator, &model, candidate, int64(len(rows)))
				rows = append(rows, row)
			}
			return rows, err
		}
		return fitted, nil
	}
}

// everywhere returns the candidate in which each of a model's points has the policy.
func everywhere(policy sdk.Policy, params sdk.Params, model *inventory.Model) (*inventory.Candidate, error) {
	var all []*inventory.Candidate
	items := model.Items()
	for _, item := range items {
		candidate, err := policy.Candidate(params, item, 0)
		if err != nil {
			return nil, err
		}
		all = append(all, candidate)
	}
	for _, group := range model.Groups {
		first := all[group[0]]
		first.NewJoint = func() inventory.JointPolicy {
			return policy.NewJoint(slices.Repeat([]sdk.Params{first.Parameters}, len(group)), items[group[0]:])
		}
	}
	all[0].Others = all[1:]
	return all[0], nil
}

// runAlone runs one replication with no other beside it.
func runAlone(
	s *inventory.Simulator, m *inventory.Model, c *inventory.Candidate, replication int64,
) (inventory.Row, error) {
	if m.Plain() {
		return s.Start(c, replication).Finish(c.NewPolicy())
	}
	s.Brief = false
	rows, err := s.Run(context.Background(), inventory.Job{Candidate: c, First: replication, Count: 1})
	return slices.Concat(rows...), err
}
