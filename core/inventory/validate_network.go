package inventory

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

func (m *Model) validateNetwork() error {
	switch {
	case len(m.Points) == 0:
		return fault.Field("stock_points", "is empty; add a point, as in `shop: {demand: 5, lead_time: 1}`")
	case len(m.Points) > MaxPoints:
		return fault.Field("stock_points", "has %d entries; the limit is %d", len(m.Points), MaxPoints)
	case slices.ContainsFunc(m.Points, func(p Point) bool { return p.Name == "" || p.Model.Points != nil }):
		return fault.Field("stock_points", "has an entry without a name, or one that is a network itself")
	}
	if err := m.validateSuppliers(); err != nil {
		return err
	}
	tree, err := m.buildTree()
	for i := 0; err == nil && i < len(m.Points); i++ {
		err = fault.Under(m.Points[i].Field(), m.Points[i].validate(len(tree.Supplied[i]) > 0))
	}
	return cmp.Or(err, m.validateViews())
}

func (m *Model) validateSuppliers() error {
	taken := map[string]bool{"": true}
	for _, point := range m.Points {
		taken[point.Name] = true
	}
	for _, supplier := range m.Suppliers {
		field := "suppliers." + supplier.Name
		if taken[supplier.Name] {
			return fault.Field(field, "needs a name that no stock point or other supplier has")
		}
		taken[supplier.Name] = true
		if err := cmp.Or(
			random.CheckAmount(field+".costs.order", supplier.OrderCost),
			random.CheckAmount(field+".truck", supplier.Truck),
		); err != nil {
			return err
		}
		if supplier.Truck > 0 && supplier.Truck < leastQuantity {
			return fault.Field(field+".truck", "is %v; it must be %v or more", supplier.Truck, leastQuantity)
		}
	}
	return nil
}

// leastQuantity is the smallest truck, and the least of a component in a unit, that rounding does not swallow.
const leastQuantity = 1e-6

// validateViews checks the Groups and the Watched, which come from a program and not from a scenario.
func (m *Model) validateViews() error {
	for name, point := range m.Watched {
		if point < 0 || point >= len(m.Points) {
			return fmt.Errorf("inventory: the watched point %q is at %d, where the model has none", name, point)
		}
	}
	buyers := m.Buyers()
	grouped := map[int]bool{}
	for _, group := range m.Groups {
		valid := len(group) > 0
		for _, buyer := range group {
			valid = valid && buyer >= 0 && buyer < len(buyers) && !buyers[buyer].Expedite && !grouped[buyer]
			if valid && len(group) > 1 {
				supplier := m.Points[buyers[buyer].Point].Supplier
				valid = supplier != "" && supplier == m.Points[buyers[group[0]].Point].Supplier
			}
			grouped[buyer] = true
		}
		if !valid {
			return fmt.Errorf("inventory: the group %v must be main buyers of one supplier, in no other group", group)
		}
	}
	return nil
}

func (p Point) validate(supplies bool) error {
	model := &p.Model
	switch {
	case model.Demand.Continuous():
		return fault.Field("demand", "is continuous, but a network %s", needsPeriods)
	case p.HasCustomers():
		if err := model.Demand.validate(); err != nil {
			return fault.Under("demand", err)
		}
	case !supplies:
		return fault.Field("", "has neither a demand nor anyone to supply; give it a `demand`, "+
			"or write `supplier: %s` at another point", p.Name)
	}
	if model.Rules.Echelon && model.Rules.DecideOn != OnPosition {
		return fault.Field("rules.decide_on", "can be the echelon's position or the point's own stock, but not both")
	}
	return cmp.Or(model.validateSupply(), model.validateBeyondPlain(), model.validateReach())
}

// validateNetworkTerms checks the terms of a whole network.
func (m *Model) validateNetworkTerms() error {
	if m.Points == nil {
		return nil
	}
	for _, term := range m.Terms {
		field := "terms." + term.Name
		if term.PerOrder {
			return fault.Field(field, "reads the orders of one point; move it under that point's `terms`")
		}
		for _, point := range m.Points {
			if slices.ContainsFunc(point.Model.Terms, func(own Term) bool { return own.Name == term.Name }) {
				return fault.Field(field, "has the name of a term at %s; rename one", point.Name)
			}
		}
		if err := m.validateEvery(term); err != nil {
			return err
		}
	}
	return nil
}
