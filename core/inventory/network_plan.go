package inventory

import (
	"cmp"
	"slices"
	"sync"
)

// A network is what the runs of a model that is not plain have in common. One stock point is a network of one.
type network struct {
	sites             []sitePlan // each before its supplier
	tiers, shortTiers []tier
	width             int
	// sums has, for each of the whole's columns that is not built in, the points' columns that add up to it.
	sums   [][]int
	buyers []Buyer
}

// A tier is some sites that supply none of each other, and one of their two buyers. Their reviews are independent.
type tier struct {
	from, to int
	expedite bool
	first    bool // no tier before it has these sites, so their period starts with it
}

// shortTier is the sites that fit in the processor's first cache. Where the policies are at hand, nothing is gained by
// asking more of them at once.
const shortTier = 24

// A sitePlan is what the runs of one stock point have in common.
type sitePlan struct {
	point     Point
	simulator *Simulator
	expedite  *Simulator // of its second supplier, or nil
	// expediteLead is the periods by which the second supplier is faster on average.
	expediteLead float64

	buyer    int   // the position of its main buyer
	supplied []int // positions among the sites, in the order of their names
	byPlace  []int // positions among the supplied, in the order of the model

	forecasts func() forecastTable // of its own demand and that of all below
	moves     bool                 // one of those demands does

	first  int // column
	extras []extra
}

func newNetwork(m *Model) *network {
	points := m.StockPoints()
	tree := m.Tree()
	layout := m.Layout()
	n := &network{buyers: buyersOf(points), width: len(layout), sites: make([]sitePlan, len(points))}
	siteOf := make([]int, len(points))
	for site, place := range tree.Upstream {
		siteOf[place] = site
	}
	for place, echelon := range echelonModels(points, tree) {
		n.sites[siteOf[place]] = newSitePlan(points, place, &echelon, tree.Supplied[place], siteOf)
	}
	for i, buyer := range n.buyers {
		if !buyer.Expedite {
			n.sites[siteOf[buyer.Point]].buyer = i
		}
	}
	for i := range n.sites {
		site := &n.sites[i]
		site.moves = site.moves || slices.ContainsFunc(site.supplied, func(j int) bool { return n.sites[j].moves })
	}
	n.tiers = n.findTiers(tree, len(points))
	n.shortTiers = n.findTiers(tree, shortTier)
	n.findColumns(layout)
	return n
}

func newSitePlan(points []Point, place int, echelon *Model, supplied, siteOf []int) sitePlan {
	point := points[place]
	item := echelon.Item()
	site := sitePlan{
		point: point, simulator: prepare(point.Model), extras: extrasOf(point, len(supplied) > 0),
		forecasts: sync.OnceValue(echelon.forecastTable), moves: point.Model.Demand.Motion != nil,
	}
	if len(supplied) > 0 {
		site.simulator.tolerance = roundingError * cmp.Or(item.DemandMean, 1)
	}
	if len(points) > 1 {
		site.simulator.streamPrefix = point.Name + "."
	}
	for i, below := range supplied {
		site.supplied = append(site.supplied, siteOf[below])
		site.byPlace = append(site.byPlace, i)
	}
	slices.SortFunc(site.byPlace, func(a, b int) int { return supplied[a] - supplied[b] })
	if point.Model.Expedite != nil {
		site.expedite = prepare(*point.Model.expediteModel())
		site.expedite.tolerance = site.simulator.tolerance
		site.expedite.streamPrefix = site.simulator.streamPrefix + expediteKey + "."
		site.expediteLead = item.LeadMean - site.expedite.model.Item().LeadMean
	}
	return site
}

func (n *network) findTiers(tree Tree, longest int) (tiers []tier) {
	for from := 0; from < len(n.sites); {
		to := from
		for to < min(from+longest, len(n.sites)) && tree.tier[tree.Upstream[to]] == tree.tier[tree.Upstream[from]] {
			to++
		}
		expedites := slices.ContainsFunc(n.sites[from:to], func(s sitePlan) bool { return s.expedite != nil })
		if expedites {
			tiers = append(tiers, tier{from: from, to: to, expedite: true, first: true})
		}
		tiers = append(tiers, tier{from: from, to: to, first: !expedites})
		from = to
	}
	return tiers
}

func (n *network) findColumns(layout []Column) {
	firsts := map[string]int{}
	for _, column := range layout {
		firsts[column.Point] = column.First
	}
	wholeWidth := slices.IndexFunc(layout, func(c Column) bool { return c.Point != "" })
	if wholeWidth < 0 {
		return // the row is that of the only point
	}
	whole := layout[builtInColumns:wholeWidth]
	n.sums = make([][]int, len(whole))
	for i := range n.sites {
		site := &n.sites[i]
		site.first = firsts[site.point.Name]
		from := site.first + builtInColumns
		for at := from; at < from+len(site.point.Model.Terms)+len(site.extras); at++ {
			own := Column{Variable: layout[at].Variable, InCost: layout[at].InCost}
			if sum := slices.Index(whole, own); sum >= 0 {
				n.sums[sum] = append(n.sums[sum], at)
			}
		}
	}
}

// sumUp fills in the whole network's figures from those of its points.
func (n *network) sumUp(row Row) {
	for i, parts := range n.sums {
		for _, part := range parts {
			row[builtInColumns+i] += row[part]
		}
	}
	if len(n.sites) == 1 {
		copy(row[:builtInColumns], row[n.sites[0].first:])
		return
	}
	var shops, shopOrders float64
	var served, withoutBacklog, overtaken, leadTime float64
	for i := range n.sites {
		own := row[n.sites[i].first:][:builtInColumns]
		for column, value := range own {
			row[column] += value
		}
		orders := own[OrdersPerPeriod]
		overtaken += orders * own[OvertakenShare]
		leadTime += orders * own[MeanLeadTime]
		if n.sites[i].point.HasCustomers() {
			shops++
			shopOrders += orders
			served += orders * own[CycleServiceLevel]
			withoutBacklog += own[NoBacklogShare]
		}
	}
	row[FillRate] = max(0, 1-share(row[MeanUnmet], row[MeanDemand]))
	row[CycleServiceLevel] = share(served, shopOrders)
	if shopOrders == 0 {
		row[CycleServiceLevel] = float64(bit(row[MeanUnmet] == 0))
	}
	row[NoBacklogShare] = withoutBacklog / shops
	row[OvertakenShare] = share(overtaken, row[OrdersPerPeriod])
	row[MeanLeadTime] = share(leadTime, row[OrdersPerPeriod])
}
