package scenario

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

const demandExample = "{distribution: normal, mean: 220, sd: 28}"

func (s *Scenario) readItem(top field) {
	s.Model.Demand = s.readDemand(top.need("demand", demandExample))
	s.readSupply(top, &s.Model)
	if !top.get("objective").given() && !top.get("terms").given() {
		top.need("costs", "{order: 3, holding: 0.062, backorder: 0.29}")
	}
	s.readExpressions(top)
	s.readEconomics(top, &s.Model)
	s.Model.Rules.Echelon = false // there is nothing below
}

// readSupply reads a stock point's lead time, and the orders that it starts with.
func (s *Scenario) readSupply(point field, model *inventory.Model) {
	model.LeadTime = s.readLeadTime(point.need("lead_time", "{distribution: constant, value: 5}"))
	for _, f := range point.get("initial_orders").items() {
		f.section("quantity", "due")
		model.InitialOrders = append(model.InitialOrders, inventory.InitialOrder{
			Quantity: f.need("quantity", "200").number(), Due: f.need("due", "2").number(),
		})
	}
}

// readEconomics reads a stock point's rules, its costs and its second supplier. The constants have been read.
func (s *Scenario) readEconomics(point field, model *inventory.Model) {
	model.Rules = readRules(point.get("rules"))
	costs := point.get("costs").section(
		"order", "holding", "backorder", "shortage", "unit", "review", "waste", "transit")
	model.Costs = inventory.Costs{
		Order:     s.readRate(costs.get("order")),
		Unit:      s.readRate(costs.get("unit")),
		Review:    s.readRate(costs.get("review")),
		Holding:   s.readRate(costs.get("holding")),
		Backorder: s.readRate(costs.get("backorder")),
		Shortage:  s.readRate(costs.get("shortage")),
		Waste:     s.readRate(costs.get("waste")),
		Transit:   s.readRate(costs.get("transit")),
	}
	if second := point.get("expedite").section("lead_time", "costs", "policy"); second.given() {
		costs := second.get("costs").section("order", "unit")
		model.Expedite = &inventory.Expedite{
			LeadTime:  s.readLeadTime(second.need("lead_time", "0")),
			OrderCost: s.readRate(costs.get("order")),
			UnitCost:  s.readRate(costs.get("unit")),
		}
	}
}

func readRules(f field) inventory.Rules {
	f.section("unmet", "crossover", "decide_on", "review", "order_delay", "min_order", "pack_size", "pack_rounding",
		"shelf_life", "issue", "outage", "allocation", "lead_time_per", "max_order")
	rules := inventory.Rules{
		LostSales:            f.get("unmet").choice("backorder", "lost") == 1,
		NoCrossover:          !f.get("crossover").flag(true),
		ReviewBeforeReceipts: f.get("review").choice("after_receipts", "before_receipts") == 1,
		OrderDelay:           f.get("order_delay").number(),
		MinOrder:             numberOrNone(f.get("min_order")),
		PackSize:             numberOrNone(f.get("pack_size")),
		MaxOrder:             limitOrNone(f.get("max_order")),
		PackRounding:         inventory.Rounding(f.get("pack_rounding").choice("up", "nearest", "down")),
		LeadTimePerUnit:      f.get("lead_time_per").choice("order", "unit") == 1,
		FreshestFirst:        f.get("issue").choice("oldest", "freshest") == 1,
		Allocation:           inventory.Allocation(f.get("allocation").choice("proportional", "largest")),
	}
	levels := []string{"position", "net", "on_hand", "echelon"}
	if level := f.get("decide_on").choice(levels...); levels[level] == "echelon" {
		rules.Echelon = true
	} else {
		rules.DecideOn = inventory.Level(level)
	}
	if life := f.get("shelf_life"); life.text != "none" {
		rules.ShelfLife = life.whole(0, 1, inventory.MaxSteps)
	}
	if outage := f.get("outage").section("start", "end"); outage.given() {
		rules.Outage.Start = outage.need("start", "0.04").number()
		rules.Outage.End = outage.need("end", "0.25").number()
	}
	return rules
}

func numberOrNone(f field) float64 {
	if f.text == "none" {
		return 0
	}
	return f.number()
}

// limitOrNone refuses a limit of 0, which the model would take for none.
func limitOrNone(f field) float64 {
	limit := numberOrNone(f)
	if f.given() && f.text != "none" && limit <= 0 {
		f.fail("is %s; it must be above 0, or `none` for no limit", f.text)
	}
	return limit
}

func (s *Scenario) readDemand(f field) (demand inventory.Demand) {
	switch {
	case f.get("sequence").given():
		f.section("sequence", "block")
		demand.Sequence = f.get("sequence").numbers()
		demand.Block = f.get("block").whole(0, 1, inventory.MaxSteps)
	case f.get("history").given():
		return s.demandFromHistory(f)
	case f.get("arrivals").given() || f.get("size").given():
		f.section("arrivals", "size")
		demand.Arrivals = new(readDistribution(f.need("arrivals", "{distribution: exponential, mean: 0.5}")))
		demand.Size = new(readDistribution(f.need("size", "{distribution: constant, value: 1}")))
	default:
		demand.PerPeriod = new(readDistributionWith(f, motionKeys(), "sequence", "history", "arrivals", "size", "item"))
		demand.Motion = readMotion(f)
	}
	return demand
}

func motionKeys() []string { return []string{"season", "trend", "autocorrelation"} }

// readMotion returns nil for a demand that stands still.
func readMotion(f field) *inventory.Motion {
	motion := &inventory.Motion{
		Season: f.get("season").numbers(), Trend: f.get("trend").number(),
		Autocorrelation: f.get("autocorrelation").number(),
	}
	if !motion.FollowsCalendar() && motion.Autocorrelation == 0 {
		return nil
	}
	return motion
}

func (s *Scenario) readLeadTime(f field) random.Distribution {
	if f.get("history").given() {
		return s.leadTimeFromHistory(f)
	}
	return readDistribution(f, "history")
}
