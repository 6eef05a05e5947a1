package conformance

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// models covers both kinds of demand, crossover, lost sales, packs, an item that hardly sells, and the
// two textbook models with a constant lead time.
func models() []inventory.Model {
	costs := inventory.Costs{Order: 20, Holding: 1, Backorder: 6, Shortage: 2}
	lead := random.Distribution{Family: random.Gamma, Mean: 3, SD: 2}
	model := func(demand inventory.Demand, rules inventory.Rules) inventory.Model {
		return inventory.Model{
			Demand: demand, LeadTime: lead, Rules: rules, Costs: costs, Periods: 60, Warmup: 5, Seed: 1,
		}
	}
	perPeriod := func(family random.Family, mean float64) inventory.Demand {
		d := &random.Distribution{Family: family, Mean: mean}
		if slices.Contains(family.Parameters(), "sd") {
			d.SD = mean / 2
		}
		return inventory.Demand{PerPeriod: d}
	}
	textbook := func(lostSales bool) inventory.Model {
		m := model(perPeriod(random.Poisson, 5), inventory.Rules{LostSales: lostSales})
		m.LeadTime = random.Distribution{Family: random.Constant, Value: 2}
		return m
	}
	continuous := inventory.Demand{
		Arrivals: perPeriod(random.Exponential, 0.5).PerPeriod,
		Size:     perPeriod(random.Poisson, 3).PerPeriod,
	}
	return []inventory.Model{
		textbook(false), textbook(true),
		model(perPeriod(random.Normal, 20), inventory.Rules{}),
		model(perPeriod(random.Poisson, 0.3), inventory.Rules{LostSales: true, NoCrossover: true, PackSize: 4}),
		model(perPeriod(random.Gamma, 20), inventory.Rules{DecideOn: inventory.OnNetStock, ReviewBeforeReceipts: true}),
		model(continuous, inventory.Rules{}),
	}
}

// networks has three different items, one with a shelf life, under a shared supplier, with and without trucks, and
// under a depot. Each name that the policy reads stands for the first point.
func networks(reads []string) (all []inventory.Model) {
	items := models()
	items[2].Rules.ShelfLife = 4
	for _, supplier := range []string{"mill", "haulier", "depot"} {
		network := inventory.Model{Periods: items[0].Periods, Warmup: items[0].Warmup, Seed: 1}
		network.Watched = map[string]int{}
		switch supplier {
		case "mill":
			network.Suppliers = []inventory.Supplier{{Name: supplier, OrderCost: 30}}
		case "haulier":
			network.Suppliers = []inventory.Supplier{{Name: supplier, OrderCost: 30, Truck: 40}}
		default:
			depot := inventory.Model{LeadTime: items[0].LeadTime, Costs: inventory.Costs{Order: 20, Holding: 0.5}}
			network.Points = []inventory.Point{{Name: supplier, Model: depot}}
		}
		for i, item := range []inventory.Model{items[0], items[3], items[2]} {
			point := inventory.Point{Name: fmt.Sprint("p", i), Supplier: supplier, Model: item}
			network.Points = append(network.Points, point)
		}
		for _, name := range reads {
			network.Watched[name] = 0
		}
		all = append(all, network)
	}
	return all
}

// modelsFor returns those that suit a policy. The first that it takes shows whether it sees several points.
func modelsFor(fit func(model inventory.Model) (Fitted, error)) []inventory.Model {
	withNetworks := append(models(), networks(nil)...)
	for _, model := range withNetworks {
		switch fitted, _ := fit(model); { // the check itself meets an error again
		case fitted.Refused:
		case len(fitted.Reads) > 0:
			return networks(fitted.Reads)
		case fitted.Joint:
			return withNetworks
		default:
			return models()
		}
	}
	return models()
}

func describe(m inventory.Model) string {
	if m.Points != nil {
		return fmt.Sprintf("three items that buy from a %s (a policy's Check can refuse an item)", m.Points[1].Supplier)
	}
	demand := string(m.Demand.Marginal().Family) + " demand"
	unmet := "backorders"
	if m.Demand.Continuous() {
		demand = "continuous demand"
	}
	if m.Rules.LostSales {
		unmet = "lost sales"
	}
	return fmt.Sprintf("an item with %s, a %s lead time and %s (a policy's Check can refuse an item)", demand,
		m.LeadTime.Family, unmet)
}
