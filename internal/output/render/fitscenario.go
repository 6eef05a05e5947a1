package render

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
)

// A FittedScenario is what `fit` knows of one item. Either history may be absent.
type FittedScenario struct {
	Period   calendar.Period
	Item     *fit.Item
	Demand   [][2]string // the keys and values that find the item in its history
	LeadTime *random.Distribution
	Lead     fit.ItemLeadTime
}

// YAML returns a scenario in which comments mark the figures that no history gives.
func (s FittedScenario) YAML() string {
	lines := []string{"# Written by `restock fit`. Replace each figure marked EXAMPLE, then run `restock optimize` on this file."}
	if s.Period != calendar.Unknown {
		lines = append(lines, "# A period is a "+s.Period.Noun()+".")
	}
	switch lines = append(lines, ""); {
	case s.Item == nil:
		lines = append(lines, "demand: {distribution: poisson, mean: 10}    # EXAMPLE")
	case s.Item.Model.Distribution != nil:
		lines = append(lines, s.demandRemark(), "demand: "+distributionYAML(*s.Item.Model.Distribution))
	default:
		lines = append(lines, s.demandRemark(), "demand:")
		for _, pair := range s.Demand {
			lines = append(lines, "  "+pair[0]+": "+strconv.Quote(pair[1]))
		}
		lines = append(lines, "  sampling: blocks", "  block: "+strconv.Itoa(s.Item.Model.Block))
	}
	if lines = append(lines, ""); s.LeadTime == nil {
		lines = append(lines, "lead_time: 2    # EXAMPLE: the periods from order to receipt")
	} else {
		lines = append(lines, fmt.Sprintf("# The lead times of %s orders (basis: %s), in periods; %s were overtaken.", Count(s.Lead.Count), s.Lead.Basis, Count(s.Lead.Overtaken)),
			"lead_time: "+distributionYAML(*s.LeadTime), fmt.Sprintf("rules: {crossover: %t}", s.Lead.Overtaken > 0))
	}
	return strings.Join(append(lines, "", "costs:",
		"  order: 0        # EXAMPLE: once for each order",
		"  holding: 1      # EXAMPLE: for each unit on hand, each period",
		"  backorder: 9    # EXAMPLE: for each unit that a customer waits for, each period", ""), "\n")
}

func (s FittedScenario) demandRemark() string {
	return fmt.Sprintf("# %q over %s periods: mean %s, sd %s; %s.", s.Item.Item, Count(s.Item.Periods), Figure(s.Item.Mean), Figure(s.Item.SD), s.Item.Model.Reason)
}

func distributionYAML(d random.Distribution) string {
	list := func(values []float64) string {
		texts := make([]string, len(values))
		for i, value := range values {
			texts[i] = Setting(value)
		}
		return "[" + strings.Join(texts, ", ") + "]"
	}
	parameters := map[string]string{"value": Setting(d.Value), "mean": Setting(d.Mean), "sd": Setting(d.SD), "values": list(d.Values), "weights": list(d.Weights)}
	text := "{distribution: " + string(d.Family)
	for _, name := range d.Family.Parameters() {
		text += ", " + name + ": " + parameters[name]
	}
	return text + "}"
}
