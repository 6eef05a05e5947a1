package network

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A Plan is what the runs of a model that is not plain have in common. One stock point is a network of one.
type Plan struct {
	Sites             []SitePlan // each before its supplier
	tiers, shortTiers []tier
	Width             int
	// Sums has, for each of the whole's columns that is not built in, the points' columns that add up to it.
	Sums   [][]int
	Buyers []BuyerName
	Terms  *meter.NetworkPlan // nil unless the whole network has terms

	Suppliers []SharedSupplier
	Watched   map[string]int // the sites that State.Other shows, by name

	seesOthers bool  // a policy sees more than its own site
	seen       []int // the sites that such policies see
	downstream []int // all sites, each after its sources and then in the order of the model; nil without assembly
}

// A BuyerName has the Name and the Field of an inventory.Buyer, for errors.
type BuyerName struct{ Name, Field string }

// A tier is some sites that supply none of each other, and one of their two buyers. Their reviews are independent.
type tier struct {
	from, to int
	expedite bool
	first    bool // no tier before it has these sites, so their period starts with it
}

// shortTier is the sites that fit in the processor's first cache. Where the policies are at hand, nothing is gained by
// asking more of them at once.
const shortTier = 24

// A SitePlan is what the runs of one stock point have in common.
type SitePlan struct {
	Name, Field                             string // as the inventory.Point has them
	HasCustomers, HasSupplier, ConstantLead bool
	Assembled                               bool    // its suppliers are its components
	Group                                   *Group  // nil if its policy decides for it alone
	SupplierOrderCost                       float64 // of the SharedSupplier that it buys from

	Setup    *stock.Setup
	Expedite *stock.Setup // of its second supplier, or nil
	// ExpediteLead is the periods by which the second supplier is faster on average.
	ExpediteLead float64

	Height   int       // the most sites that a unit passes on its way from here to a customer
	Place    int       // its position in the model
	Buyer    int       // the position of its main buyer
	Supplied []int     // positions among the sites, in the order of their names
	Takes    []float64 // of its stock, by a unit of each of the supplied
	ByPlace  []int     // positions among the supplied, in the order of the model

	Forecasts func(period int) *policy.Forecast // of its own demand and that of all below
	Moves     bool                              // one of those demands does

	Uncounted []int // the periods that are not measured

	First  int // column
	Extras []meter.Extra
}

// Complete works out the order of the reviews and of assembly, in a plan that has its sites.
func (n *Plan) Complete() {
	n.findSeen()
	n.findDownstream()
	n.tiers = n.findTiers(len(n.Sites))
	n.shortTiers = n.tiers
	if !n.seesOthers { // or else the end of a tier would see the orders of its start
		n.shortTiers = n.findTiers(shortTier)
	}
}

func (n *Plan) findTiers(longest int) (tiers []tier) {
	for from := 0; from < len(n.Sites); {
		to := from
		for to < min(from+longest, len(n.Sites)) && n.Sites[to].Height == n.Sites[from].Height {
			to++
		}
		expedites := slices.ContainsFunc(n.Sites[from:to], func(s SitePlan) bool { return s.Expedite != nil })
		if expedites {
			tiers = append(tiers, tier{from: from, to: to, expedite: true, first: true})
		}
		tiers = append(tiers, tier{from: from, to: to, first: !expedites})
		from = to
	}
	return tiers
}

// sumUp fills in the whole network's figures from those of its points.
func (n *Plan) sumUp(row meter.Row) {
	for i, parts := range n.Sums {
		for _, part := range parts {
			row[meter.BuiltInColumns+i] += row[part]
		}
	}
	if len(n.Sites) == 1 {
		copy(row[:meter.BuiltInColumns], row[n.Sites[0].First:])
		return
	}
	var shops, shopOrders float64
	var served, withoutBacklog, overtaken, leadTime float64
	for i := range n.Sites {
		own := row[n.Sites[i].First:][:meter.BuiltInColumns]
		for column, value := range own {
			row[column] += value
		}
		orders := own[meter.OrdersPerPeriod]
		overtaken += orders * own[meter.OvertakenShare]
		leadTime += orders * own[meter.MeanLeadTime]
		if n.Sites[i].HasCustomers {
			shops++
			shopOrders += orders
			served += orders * own[meter.CycleServiceLevel]
			withoutBacklog += own[meter.NoBacklogShare]
		}
	}
	row[meter.FillRate] = max(0, 1-amount.Share(row[meter.MeanUnmet], row[meter.MeanDemand]))
	row[meter.CycleServiceLevel] = amount.Share(served, shopOrders)
	if shopOrders == 0 {
		row[meter.CycleServiceLevel] = float64(amount.Bit(row[meter.MeanUnmet] == 0))
	}
	row[meter.NoBacklogShare] = withoutBacklog / shops
	row[meter.OvertakenShare] = amount.Share(overtaken, row[meter.OrdersPerPeriod])
	row[meter.MeanLeadTime] = amount.Share(leadTime, row[meter.OrdersPerPeriod])
}
