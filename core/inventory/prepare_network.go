package inventory

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/network"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
	"github.com/restock-sim/restock/core/random"
)

// planNetwork returns what the reference scheduler needs of a valid model.
func planNetwork(m *Model) *network.Plan {
	points := m.StockPoints()
	tree := m.Tree()
	buyers := buyersOf(points)
	tree.alignGroups(m.Groups, buyers)
	echelons := echelonModels(points, tree)
	plan := &network.Plan{Sites: make([]network.SitePlan, len(points))}
	siteOf := make([]int, len(points))
	for site, place := range tree.Upstream {
		siteOf[place] = site
		plan.Sites[site] = planSite(points, place, &echelons[place], tree.Supplied[place])
		own := &plan.Sites[site]
		own.Height = tree.tier[place]
		own.Place = place
		own.HasSupplier = len(tree.Sources[place]) > 0
		own.Assembled = len(points[place].Components) > 0
		own.Extras = m.extrasOf(points[place], len(tree.Supplied[place]) > 0)
		for _, below := range tree.Supplied[place] {
			own.Supplied = append(own.Supplied, siteOf[below])
			own.Takes = append(own.Takes, tree.Takes(below, place))
			own.Moves = own.Moves || plan.Sites[siteOf[below]].Moves
		}
	}
	for i, buyer := range buyers {
		plan.Buyers = append(plan.Buyers, network.BuyerName{Name: buyer.Name, Field: buyer.Field})
		if !buyer.Expedite {
			plan.Sites[siteOf[buyer.Point]].Buyer = i
		}
	}
	planSharing(plan, m, tree, siteOf)
	plan.Complete()
	findColumns(plan, m.Layout())
	plan.Terms = planNetworkTerms(m, plan)
	return plan
}

// alignGroups has the points of each group review in one tier, the highest of theirs. Their supplier's is higher still.
func (t *Tree) alignGroups(groups [][]int, buyers []Buyer) {
	for _, group := range groups {
		highest := 0
		for _, buyer := range group {
			highest = max(highest, t.tier[buyers[buyer].Point])
		}
		for _, buyer := range group {
			t.tier[buyers[buyer].Point] = highest
		}
	}
	t.sortByTier()
}

// planSharing adds what sites have in common: outside suppliers, joint policies, and the sight of each other.
func planSharing(plan *network.Plan, m *Model, tree Tree, siteOf []int) {
	for _, supplier := range m.Suppliers {
		shared := network.SharedSupplier{Truck: supplier.Truck}
		for site, place := range tree.Upstream {
			if m.Points[place].Supplier == supplier.Name {
				shared.Sites = append(shared.Sites, site)
				plan.Sites[site].SupplierOrderCost = supplier.OrderCost
			}
		}
		plan.Suppliers = append(plan.Suppliers, shared)
	}
	buyers := m.Buyers()
	for _, members := range m.Groups {
		group := &network.Group{Supplier: network.Outside}
		for _, buyer := range members {
			site := siteOf[buyers[buyer].Point]
			group.Sites = append(group.Sites, site)
			plan.Sites[site].Group = group
		}
		if supplier := tree.Supplier[buyers[members[0]].Point]; supplier != Outside {
			group.Supplier = siteOf[supplier]
		}
	}
	plan.Watched = map[string]int{}
	for name, place := range m.Watched {
		plan.Watched[name] = siteOf[place]
	}
}

func planSite(points []Point, place int, echelon *Model, supplied []int) network.SitePlan {
	point := points[place]
	item := echelon.Item()
	site := network.SitePlan{
		Name: point.Name, Field: point.Field(), HasCustomers: point.HasCustomers(),
		ConstantLead: point.Model.LeadTime.Family == random.Constant,
		Setup:        point.Model.setup(),
		Forecasts:    echelon.shownForecasts(), Moves: point.Model.Demand.Motion != nil,
		Uncounted: point.Model.Uncounted,
	}
	if len(supplied) > 0 {
		site.Setup.Tolerance = amount.RoundingError * cmp.Or(item.DemandMean, 1)
	}
	if len(points) > 1 {
		site.Setup.StreamPrefix = point.Name + "."
	}
	for i := range supplied {
		site.ByPlace = append(site.ByPlace, i)
	}
	slices.SortFunc(site.ByPlace, func(a, b int) int { return supplied[a] - supplied[b] })
	if point.Model.Expedite != nil {
		second := point.Model.expediteModel()
		site.Expedite = second.setup()
		site.Expedite.Tolerance = site.Setup.Tolerance
		site.Expedite.StreamPrefix = site.Setup.StreamPrefix + network.ExpediteKey + "."
		site.ExpediteLead = item.LeadMean - second.Item().LeadMean
	}
	return site
}

func findColumns(plan *network.Plan, layout []Column) {
	plan.Width = len(layout)
	firsts := map[string]int{}
	for _, column := range layout {
		firsts[column.Point] = column.First
	}
	wholeWidth := slices.IndexFunc(layout, func(c Column) bool { return c.Point != "" })
	if wholeWidth < 0 {
		return // the row is that of the only point
	}
	whole := layout[meter.BuiltInColumns:wholeWidth]
	plan.Sums = make([][]int, len(whole))
	for i := range plan.Sites {
		site := &plan.Sites[i]
		site.First = firsts[site.Name]
		from := site.First + meter.BuiltInColumns
		for at := from; at < from+len(site.Setup.Terms)+len(site.Extras); at++ {
			own := Column{Variable: layout[at].Variable, InCost: layout[at].InCost}
			if sum := slices.Index(whole, own); sum >= 0 {
				plan.Sums[sum] = append(plan.Sums[sum], at)
			}
		}
	}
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
