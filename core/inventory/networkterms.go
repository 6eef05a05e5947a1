package inventory

import (
	"slices"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/network"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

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

// planNetworkTerms finds what each path in the terms of a whole network stands for. It returns nil without such terms.
func planNetworkTerms(m *Model, plan *network.Plan) *meter.NetworkPlan {
	if m.Points == nil || len(m.Terms) == 0 {
		return nil
	}
	setup := &stock.Setup{Terms: m.Terms, Periods: m.Periods, Warmup: m.Warmup}
	terms := &meter.NetworkPlan{Setup: setup, Paths: map[string]meter.Path{}}
	owners := map[string]meter.Path{}
	for i, site := range plan.Sites {
		setup.Tolerance = max(setup.Tolerance, site.Setup.Tolerance)
		terms.Points = append(terms.Points, site.Setup)
		owners[Identifier(site.Name)] = meter.Path{Point: i, Buyer: site.Buyer}
		if site.Expedite != nil {
			owners[Identifier(site.Name)+"."+network.ExpediteKey] = meter.Path{Point: i, Buyer: site.Buyer + 1}
		}
	}
	variables := Names(PeriodVariables())
	for _, term := range m.Terms {
		for _, text := range term.Parameters() {
			dot := strings.LastIndex(text, ".")
			path := owners[text[:max(0, dot)]]
			path.Name = text[dot+1:]
			path.Variable = slices.Index(variables, path.Name)
			terms.Paths[text] = path
		}
	}
	return terms
}
