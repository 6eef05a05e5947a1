package inventory

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// MaxPoints is the most stock points of a network.
const MaxPoints = 2000

// A Point is a stock point of a network.
type Point struct {
	Name     string `json:"name"`
	Supplier string `json:"supplier,omitempty"` // another point, or one of the Suppliers; with "" it buys outside
	// Components, in place of a Supplier, are the quantities of other points' stock that one unit is made of.
	Components map[string]float64 `json:"components,omitempty"`
	// Model needs no demand if the point supplies others. The length and the seed of the run are the network's.
	Model Model `json:"model"`
}

// A Supplier is outside the network, and always has stock. Each period in which its points order costs OrderCost:
// once or, with a Truck, once for each so many units or part of that.
type Supplier struct {
	Name      string  `json:"name"`
	OrderCost float64 `json:"order_cost,omitempty"`
	Truck     float64 `json:"truck,omitempty"`
}

// sources returns the names of a point's components, in their order, or that of its supplier.
func (p Point) sources() []string {
	if p.Supplier != "" {
		return []string{p.Supplier}
	}
	return slices.Sorted(maps.Keys(p.Components))
}

func (m *Model) sharedSupplier(p Point) (_ Supplier, shares bool) {
	if i := slices.IndexFunc(m.Suppliers, func(s Supplier) bool { return s.Name == p.Supplier }); i >= 0 {
		return m.Suppliers[i], true
	}
	return Supplier{}, false
}

// Field returns the point's path in a scenario, or "" for the only point of a model that is no network.
func (p Point) Field() string {
	if p.Name == "" {
		return ""
	}
	return "stock_points." + p.Name
}

// HasCustomers reports whether the point has a demand of its own.
func (p Point) HasCustomers() bool { return p.Model.Demand.kinds() > 0 }

// Plain reports whether the model is one stock point with one supplier, and no shelf life, outages, largest order or
// cost of transit. Under per-period demand, its orders also arrive whole. Such a model is several times faster to
// search.
func (m *Model) Plain() bool { return m.firstBeyondPlain() == "" }

// firstBeyondPlain returns the path of a key that a plain model does not have, or "".
func (m *Model) firstBeyondPlain() string {
	switch {
	case m.Points != nil:
		return "stock_points"
	case m.Expedite != nil:
		return "expedite"
	case m.Rules.ShelfLife > 0:
		return "rules.shelf_life"
	case m.Rules.Outage.Start > 0:
		return "rules.outage"
	case m.Rules.MaxOrder > 0:
		return "rules.max_order"
	case m.Costs.Transit > 0:
		return "costs.transit"
	case m.Rules.LeadTimePerUnit && !m.Demand.Continuous():
		return "rules.lead_time_per"
	case m.Uncounted != nil:
		return "uncounted"
	}
	return ""
}

// StockPoints returns the points of a network, each with the length and the seed of the run. Any other model is one
// point without a name.
func (m *Model) StockPoints() []Point {
	if m.Points == nil {
		return []Point{{Model: *m}}
	}
	points := slices.Clone(m.Points)
	for i := range points {
		model := &points[i].Model
		model.Periods = m.Periods
		model.Warmup = m.Warmup
		model.Seed = m.Seed
	}
	return points
}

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
