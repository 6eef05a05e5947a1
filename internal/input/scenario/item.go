package scenario

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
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
	costs := top.get("costs").section("order", "holding", "backorder", "shortage", "unit", "review")
	s.Model.Costs = inventory.Costs{
		Order:     costs.get("order").number(),
		Unit:      costs.get("unit").number(),
		Review:    costs.get("review").number(),
		Holding:   costs.get("holding").number(),
		Backorder: costs.get("backorder").number(),
		Shortage:  costs.get("shortage").number(),
	}
	s.readExpressions(top)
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
		demand.PerPeriod = new(readDistribution(f, "sequence", "history", "arrivals", "size", "item"))
	}
	return demand
}

func (s *Scenario) readLeadTime(f field) random.Distribution {
	if f.get("history").given() {
		return s.readLeadTimeHistory(f)
	}
	return readDistribution(f, "history")
}

// readDistribution takes a bare number for a constant. The other keys are those of the field's other
// forms, to suggest for a misspelt one.
func readDistribution(f field, otherKeys ...string) random.Distribution {
	if f.kind == scalar {
		f.check(random.CheckAmount(f.path, f.number()))
		return random.Distribution{Family: random.Constant, Value: f.number()}
	}
	if !f.get("distribution").given() {
		ownKeys := []string{"distribution", "mean", "sd", "value", "min", "mode", "max", "values", "weights"}
		f.section(append(ownKeys, otherKeys...)...)
	}
	name := strings.ToLower(f.need("distribution", "normal").textOr(""))
	d := random.Distribution{Family: random.Family(name)}
	parameters := d.Family.Parameters()
	if parameters == nil {
		f.check(fault.Under(f.path, d.Validate()))
		return d
	}
	for key, entry := range f.entries {
		if key != "distribution" && !slices.Contains(parameters, key) && fault.Nearest(key, parameters) == "" {
			entry.fail("is not a key of the %s distribution, which takes %s", name, strings.Join(parameters, " and "))
		}
	}
	f.section(append(parameters, "distribution")...)
	for _, parameter := range parameters {
		if parameter != "weights" && !f.get(parameter).given() {
			f.get(parameter).fail("is missing; the %s distribution takes %s", name, strings.Join(parameters, " and "))
		}
	}
	d.Value = f.get("value").number()
	d.Mean = f.get("mean").number()
	d.SD = f.get("sd").number()
	d.Min = f.get("min").number()
	d.Mode = f.get("mode").number()
	d.Max = f.get("max").number()
	d.Values = f.get("values").numbers()
	d.Weights = f.get("weights").numbers()
	return d
}
