package inventory

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/inventory/internal/network"
	"github.com/restock-sim/restock/core/random"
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

// echelonModels returns each point's model with the demand of the point and of all below it.
func echelonModels(points []Point, tree Tree) []Model {
	models := make([]Model, len(points))
	for _, i := range tree.Upstream {
		var parts []demandPart
		if points[i].HasCustomers() {
			parts = append(parts, demandPart{&points[i].Model, 1})
		}
		for _, below := range tree.Supplied[i] {
			parts = append(parts, demandPart{&models[below], tree.Takes(below, i)})
		}
		models[i] = points[i].Model
		models[i].Demand = totalDemand(parts)
	}
	return models
}

// totalItem returns an item with the demand of a whole network.
func (m *Model) totalItem() Item {
	var parts []demandPart
	for _, point := range m.StockPoints() {
		if point.HasCustomers() {
			parts = append(parts, demandPart{&point.Model, 1})
		}
	}
	total := Model{Demand: totalDemand(parts), Periods: m.Periods, Warmup: m.Warmup}
	total.LeadTime.Family = random.Constant
	return total.Item()
}

// A demandPart is so many times the demand of a model.
type demandPart struct {
	*Model
	times float64
}

// totalDemand returns a demand with the mean and the variance of the sum of the parts. It describes, and is never
// drawn from.
func totalDemand(parts []demandPart) Demand {
	if len(parts) == 1 && parts[0].times == 1 {
		return parts[0].Demand
	}
	var mean, variance float64
	whole := true
	normal := true
	var motion *Motion
	for _, part := range parts {
		item := part.Item()
		sd := part.times * item.DemandSD
		mean += part.times * item.DemandMean
		variance += sd * sd
		whole = whole && item.WholeUnits && part.times == math.Floor(part.times)
		normal = normal && (item.Demand.Family == random.Normal || item.DemandSD == 0)
		if item.Patterned {
			motion = &Motion{} // one that stands still marks the item as patterned
		}
	}
	total := draws.WithMoments(mean, variance, whole)
	switch {
	case variance == 0:
	case whole && variance <= mean*(1+amount.RoundingError):
		total = wholeWithMoments(mean, variance)
	case normal && !whole:
		total = random.Distribution{Family: random.Normal, Mean: mean, SD: math.Sqrt(variance)}
	}
	return Demand{PerPeriod: &total, Motion: motion}
}

// wholeWithMoments returns a distribution of whole numbers whose variance is not above its mean: the Poisson, or else
// the binomial with that mean and the nearest variance.
func wholeWithMoments(mean, variance float64) random.Distribution {
	const mostTrials = 10_000 // beyond this a table is not worth its memory
	trials := max(math.Ceil(mean), math.Round(mean*mean/(mean-variance)))
	switch {
	case variance >= mean*(1-amount.RoundingError):
		return random.Distribution{Family: random.Poisson, Mean: mean}
	case trials > mostTrials || trials == mean:
		return random.Distribution{Family: random.Normal, Mean: mean, SD: math.Sqrt(variance)}
	}
	table := random.Distribution{Family: random.Discrete}
	binomial := distuv.Binomial{N: trials, P: mean / trials}
	for value := 0.0; value <= trials; value++ {
		if chance := binomial.Prob(value); chance > amount.RoundingError*amount.RoundingError {
			table.Values = append(table.Values, value)
			table.Weights = append(table.Weights, chance)
		}
	}
	return table
}
