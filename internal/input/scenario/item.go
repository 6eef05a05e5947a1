package scenario

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

func (s *Scenario) readItem(top field) {
	s.Model.Demand = s.readDemand(top.need("demand", "{distribution: normal, mean: 220, sd: 28}"))
	s.Model.LeadTime = s.readLeadTime(top.need("lead_time", "{distribution: constant, value: 5}"))
	if !top.get("objective").given() && !top.get("terms").given() {
		top.need("costs", "{order: 3, holding: 0.062, backorder: 0.29}")
	}
	s.readEconomics(top)
	for _, f := range top.get("initial_orders").items() {
		f.section("quantity", "due")
		s.Model.InitialOrders = append(s.Model.InitialOrders, inventory.InitialOrder{
			Quantity: f.need("quantity", "200").number(), Due: f.need("due", "2").number(),
		})
	}
}

// readEconomics reads all of an item but its demand and lead time.
func (s *Scenario) readEconomics(top field) {
	rules := top.get("rules").section(
		"unmet", "crossover", "decide_on", "review", "order_delay", "min_order", "pack_size", "pack_rounding")
	s.Model.Rules = inventory.Rules{
		LostSales:            rules.get("unmet").choice("backorder", "lost") == 1,
		NoCrossover:          !rules.get("crossover").flag(true),
		DecideOn:             inventory.Level(rules.get("decide_on").choice("position", "net", "on_hand")),
		ReviewBeforeReceipts: rules.get("review").choice("after_receipts", "before_receipts") == 1,
		OrderDelay:           rules.get("order_delay").number(),
		MinOrder:             numberOrNone(rules.get("min_order")),
		PackSize:             numberOrNone(rules.get("pack_size")),
		PackRounding:         inventory.Rounding(rules.get("pack_rounding").choice("up", "nearest", "down")),
	}
	s.readExpressions(top)
	costs := top.get("costs").section("order", "holding", "backorder", "shortage", "unit", "review")
	s.Model.Costs = inventory.Costs{
		Order:     s.readRate(costs.get("order")),
		Unit:      s.readRate(costs.get("unit")),
		Review:    s.readRate(costs.get("review")),
		Holding:   s.readRate(costs.get("holding")),
		Backorder: s.readRate(costs.get("backorder")),
		Shortage:  s.readRate(costs.get("shortage")),
	}
}

func numberOrNone(f field) float64 {
	if f.text == "none" {
		return 0
	}
	return f.number()
}

func (s *Scenario) readDemand(f field) (demand inventory.Demand) {
	switch {
	case f.get("sequence").given():
		f.section("sequence", "block")
		demand.Sequence = f.get("sequence").numbers()
		demand.Block = f.get("block").whole(0, 1, inventory.MaxSteps)
	case f.get("history").given():
		return s.readDemandHistory(f)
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
		return s.readLeadTimeHistory(f)
	}
	return readDistribution(f, "history")
}
