package inventory

import (
	"strings"

	"github.com/restock-sim/restock/core/inventory/internal/network"
)

// A Buyer is a place in a model that has a policy. Each stock point has one for its main supplier, and after it one
// for its second supplier, if it has one.
type Buyer struct {
	// Name is "", "expedite", a point's name, or a point's name and ".expedite".
	Name     string
	Field    string // where a scenario has its policy
	Point    int    // its position among the model's StockPoints
	Expedite bool
}

// Buyers returns those of the model, in the order of its points.
func (m *Model) Buyers() []Buyer { return buyersOf(m.StockPoints()) }

func buyersOf(points []Point) (buyers []Buyer) {
	second := func(path string) string { return strings.TrimPrefix(path+"."+network.ExpediteKey, ".") }
	for i, point := range points {
		buyers = append(buyers, Buyer{Name: point.Name, Field: point.Field(), Point: i})
		if point.Model.Expedite != nil {
			buyers = append(buyers, Buyer{second(point.Name), second(point.Field()), i, true})
		}
	}
	return buyers
}

// Items returns what is told to the policy of each of the Buyers. Its demand is that of the point and of all below.
func (m *Model) Items() (items []Item) {
	points := m.StockPoints()
	tree := m.Tree()
	for i, model := range echelonModels(points, tree) {
		item := model.Item()
		item.Supplier, _ = m.sharedSupplier(points[i])
		if supplier := tree.Supplier[i]; supplier != Outside {
			item.Rivals = len(tree.Supplied[supplier]) - 1
		}
		items = append(items, item)
		if model.Expedite != nil {
			items = append(items, model.expediteModel().Item())
		}
	}
	return items
}

// expediteModel returns the stock point as it would be with the second supplier alone. The least and the largest order,
// the packs, the outages and the cost of a review belong to the main supplier.
func (m *Model) expediteModel() *Model {
	second := *m
	second.Expedite = nil
	second.InitialOrders = nil
	second.Terms = nil
	second.LeadTime = m.Expedite.LeadTime
	second.Costs.Order = m.Expedite.OrderCost
	second.Costs.Unit = m.Expedite.UnitCost
	second.Costs.Review = 0
	second.Rules.MinOrder = 0
	second.Rules.MaxOrder = 0
	second.Rules.PackSize = 0
	second.Rules.Outage = Outage{}
	second.Rules.DecideOn = OnPosition
	return &second
}
