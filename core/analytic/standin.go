package analytic

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// StandIns returns a single item for each of a model's buyers, whose best settings are near that buyer's. A policy that
// knows only single items can tell from it where to search. No policy runs on one.
func StandIns(m *inventory.Model) []inventory.Item {
	items, ofPoints := adjustedItems(m)
	buyers := m.Buyers()
	for _, supplier := range m.Suppliers {
		group := itemsOf(supplier, ofPoints)
		cost := orderCostOf(group, false)
		_, holding := flowOf(group)
		for _, item := range group { // these shares give all of them one cycle
			item.Costs.Order += cost * item.Costs.Holding * item.DemandMean / cmp.Or(holding, 1)
		}
	}
	if len(ofPoints) > 1 {
		fitToNetwork(m, ofPoints)
	}
	for i, buyer := range buyers {
		if buyer.Expedite {
			// To the main supplier, what is expedited is a lost sale (Sheopuri, Janakiraman and Seshadri, 2010).
			items[i-1].Rules.LostSales = true
		}
	}
	return items
}

// adjustedItems returns that of each buyer, and among them those of the points' main buyers.
func adjustedItems(m *inventory.Model) (items []inventory.Item, ofPoints []*inventory.Item) {
	items = m.Items()
	for i, buyer := range m.Buyers() {
		items[i] = adjusted(items[i])
		if !buyer.Expedite {
			ofPoints = append(ofPoints, &items[i])
		}
	}
	return items, ofPoints
}

// adjusted returns an item in which a shelf life is also a cost of holding, and outages and a largest order are a
// longer lead time.
func adjusted(item inventory.Item) inventory.Item {
	if life := float64(item.Rules.ShelfLife); life > 0 {
		// Of a unit that is held for a period, about this share is never sold.
		item.Costs.Holding += (item.Costs.Waste + item.Costs.Unit) / (life * life)
		item.Costs.Shortage = max(item.Costs.Shortage-item.Costs.Unit, item.Costs.Shortage/10)
	}
	if outage := item.Rules.Outage; outage.Start > 0 && outage.End > 0 {
		// In the share of periods that it is down, the time since the supplier last worked is geometric.
		down := outage.Start / (outage.Start + outage.End)
		mean := down / outage.End
		variance := down*(2-outage.End)/(outage.End*outage.End) - mean*mean
		setLeadTime(&item, item.LeadMean+mean, math.Sqrt(item.LeadSD*item.LeadSD+variance))
		item.Rules.NoCrossover = true
	}
	if spare := item.Rules.Largest() - item.DemandMean; item.Rules.MaxOrder > 0 && spare > 0 && item.DemandMean > 0 {
		// What could not be ordered yet is a queue, whose length is about exponential (Kingman, 1961).
		behind := min(item.DemandSD*item.DemandSD/(2*spare)/item.DemandMean, longestLead/(2*farSDs))
		setLeadTime(&item, item.LeadMean+behind, math.Hypot(item.LeadSD, behind))
		item.Rules.NoCrossover = true
	}
	item.Costs.Waste = 0
	item.Costs.Transit = 0
	item.Rules.Outage = inventory.Outage{}
	return item
}

func setLeadTime(item *inventory.Item, mean, sd float64) {
	item.LeadMean = mean
	item.LeadSD = sd
	item.Rules.OrderDelay = 0
	item.LeadTime = random.Distribution{Family: random.Constant, Value: mean}
	if mean > 0 && sd > 0 {
		item.LeadTime = random.Distribution{Family: random.Gamma, Mean: mean, SD: sd}
	}
}

// fitToNetwork gives each point the lead time that its level covers, and the backorder cost at which a newsvendor
// would choose the level that the decomposition does.
func fitToNetwork(m *inventory.Model, items []*inventory.Item) {
	const leastAdded = 0.25 // of its holding cost counts as added by a point, which keeps its lots finite
	tree := m.Tree()
	levels := decompose(m)
	echelons := echelonLevels(tree, levels)
	pipelines := make([]float64, len(items)) // the mean demand that each echelon covers
	lots := make([]float64, len(items))      // what each point orders at a time beyond a period's demand
	cycleStocks := make([]float64, len(items))
	for _, i := range tree.Upstream {
		item := items[i]
		if len(m.Suppliers) > 0 && len(tree.Sources[i])+len(tree.Supplied[i]) == 0 {
			continue // it is a single item already
		}
		added := item.Costs.Holding
		for _, source := range tree.Sources[i] {
			added -= tree.Takes(i, source) * m.Points[source].Model.Costs.Holding
		}
		item.Costs.Holding = max(added, leastAdded*item.Costs.Holding)
		covered := item.LeadMean * item.DemandMean
		if point := m.Points[i]; point.HasCustomers() {
			covered += point.Model.Item().DemandMean
		}
		pipelines[i] = covered
		lumpiness := 0.0
		for _, below := range tree.Supplied[i] {
			takes := tree.Takes(below, i)
			lot := takes * lots[below]
			pipelines[i] += takes * pipelines[below]
			cycleStocks[i] += takes*cycleStocks[below] + lot/2
			lumpiness += lot * lot / 6 // the variance that ordering in lots adds
		}
		lots[i] = max(0, item.Lot()-item.DemandMean)
		if item.Rules.Echelon {
			fitToLevel(item, pipelines[i]+cycleStocks[i], echelons[i]+cycleStocks[i], 0)
		} else {
			fitToLevel(item, covered, levels[i], lumpiness)
		}
	}
}

// fitToLevel makes an item cover a mean demand, with a level as its newsvendor's. Its variance then rises by so much.
func fitToLevel(item *inventory.Item, covered, level, moreVariance float64) {
	const farthest = 3 // sd from the mean
	if item.DemandMean == 0 {
		return
	}
	if lead := max(0, covered/item.DemandMean-1); math.Abs(lead-item.LeadMean) > negligible*(1+lead) {
		setLeadTime(item, lead, item.LeadSD)
	}
	mean, sd := item.DemandOver(1)
	service := distuv.UnitNormal.CDF(min(max((level-mean)/cmp.Or(sd, 1), -farthest), farthest))
	item.Costs.Holding = cmp.Or(item.Costs.Holding, negligible+item.Costs.Order/item.DemandMean/longestLead)
	item.Costs.Backorder = item.Costs.Holding * service / (1 - service)
	item.Costs.Shortage = 0
	item.DemandSD = math.Sqrt(item.DemandSD*item.DemandSD + moreVariance/(item.LeadMean+1))
}
