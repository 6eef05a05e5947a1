package inventory

import (
	"maps"
	"slices"
	"strings"
	"unicode"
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

// Identifier returns a path such as shop-1.fill_rate as an expression writes it: shop_1.fill_rate.
func Identifier(path string) string {
	identifier := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' {
			return r
		}
		return '_'
	}, path)
	if strings.IndexFunc(identifier, unicode.IsDigit) == 0 {
		return "_" + identifier
	}
	return identifier
}
