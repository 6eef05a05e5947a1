package host

import (
	"fmt"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
)

// arrange tells a model what its policies need: which decide together, which on their echelon, and whom they read.
func arrange(model *inventory.Model, policies []*Policy) error {
	model.Points = slices.Clone(model.Points)
	model.Watched = maps.Clone(model.Watched)
	groups := map[string]int{}
	for i, buyer := range model.Buyers() {
		policy := policies[i]
		for _, name := range policy.reads {
			if err := watch(model, name); err != nil {
				return fault.Under(buyer.Field, err)
			}
		}
		if model.Points == nil || buyer.Expedite {
			continue // a joint policy then has a group of one, of which the engine need not know
		}
		point := &model.Points[buyer.Point]
		point.Model.Rules.Echelon = point.Model.Rules.Echelon || policy.echelon
		if !policy.Joint {
			continue
		}
		key := fmt.Sprintf("%q %q %q", point.Supplier, policy.Name, policy.setup.Options)
		group, exists := groups[key]
		if !exists || point.Supplier == "" {
			group = len(model.Groups)
			groups[key] = group
			model.Groups = append(model.Groups, nil)
		}
		model.Groups[group] = append(model.Groups[group], i)
	}
	return nil
}

// DiffersInOptions reports whether another is the same joint policy, and yet cannot be in its group.
func (p *Policy) DiffersInOptions(other *Policy) bool {
	return p.Joint && p.Name == other.Name && !maps.Equal(p.setup.Options, other.setup.Options)
}

// watch adds the point that an expression would give a name to those that are watched.
func watch(model *inventory.Model, name string) error {
	if _, watched := model.Watched[name]; watched {
		return nil
	}
	var names []string
	for _, point := range model.Points {
		names = append(names, inventory.Identifier(point.Name))
	}
	place := slices.Index(names, name)
	switch {
	case names == nil:
		return fault.Field("policy", "reads %q, but the scenario has no `stock_points`", printable(name))
	case place < 0:
		return fault.Field("policy", "reads %q, which is no stock point; %s",
			printable(name), fault.Suggest(name, names))
	case model.Watched == nil:
		model.Watched = map[string]int{}
	}
	model.Watched[name] = place
	return nil
}
