package fitview

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// A Scenario is what `fit` knows of one item. Either history may be absent.
type Scenario struct {
	Calendar calendar.Calendar
	Item     *fitted.Item
	History  []HistoryKey // that find the item in its history of demand
	LeadTime *random.Distribution
	Lead     fitted.ItemLeadTime
}

// A HistoryKey is a key of a scenario's history, with its one value or its list of several.
type HistoryKey struct {
	Name   string
	Values []string
}

func (k HistoryKey) yaml() string {
	quoted := make([]string, len(k.Values))
	for i, value := range k.Values {
		quoted[i] = strconv.Quote(value)
	}
	if len(quoted) == 1 {
		return k.Name + ": " + quoted[0]
	}
	return k.Name + ": [" + strings.Join(quoted, ", ") + "]"
}

// YAML returns a scenario in which comments mark the figures that no history gives.
func (s Scenario) YAML() string {
	heading := []string{
		"# Written by `restock fit`. Replace each figure marked EXAMPLE, then run `restock optimize` on this file.",
	}
	if days := len(s.Calendar.SellingDays); days > 0 {
		heading = append(heading, fmt.Sprintf("# A period is a selling day, of which a week has %d.", days))
	} else if s.Calendar.Period != calendar.Unknown {
		heading = append(heading, "# A period is a "+s.Calendar.Period.Noun()+".")
	}
	costs := []string{
		"costs:",
		"  order: 0        # EXAMPLE: once for each order",
		"  holding: 1      # EXAMPLE: for each unit on hand, each period",
		"  backorder: 9    # EXAMPLE: for each unit that a customer waits for, each period",
	}
	var paragraphs []string
	for _, lines := range [][]string{heading, s.demandLines(), s.leadTimeLines(), costs} {
		paragraphs = append(paragraphs, strings.Join(lines, "\n")+"\n")
	}
	return strings.Join(paragraphs, "\n")
}

func (s Scenario) demandLines() []string {
	if s.Item == nil {
		return []string{"demand: {distribution: poisson, mean: 10}    # EXAMPLE"}
	}
	remark := fmt.Sprintf("# %q over %s periods: mean %s, sd %s; %s.",
		s.Item.Item, format.Count(s.Item.Periods), format.Figure(s.Item.Mean), format.Figure(s.Item.SD),
		s.Item.Model.Reason)
	if s.Item.Model.Distribution != nil {
		return []string{remark, "demand: " + distributionYAML(*s.Item.Model.Distribution)}
	}
	lines := []string{remark, "demand:"}
	for _, key := range s.History {
		lines = append(lines, "  "+key.yaml())
	}
	return append(lines, "  sampling: blocks", "  block: "+strconv.Itoa(s.Item.Model.Block))
}

func (s Scenario) leadTimeLines() []string {
	if s.LeadTime == nil {
		return []string{"lead_time: 2    # EXAMPLE: the periods from order to receipt"}
	}
	return []string{
		fmt.Sprintf("# The lead times of %s orders (basis: %s), in periods; %s were overtaken.",
			format.Count(s.Lead.Count), s.Lead.Basis, format.Count(s.Lead.Overtaken)),
		"lead_time: " + distributionYAML(*s.LeadTime),
		fmt.Sprintf("rules: {crossover: %t}", s.Lead.Overtaken > 0),
	}
}

func distributionYAML(d random.Distribution) string {
	list := func(values []float64) string {
		texts := make([]string, len(values))
		for i, value := range values {
			texts[i] = format.Number(value)
		}
		return "[" + strings.Join(texts, ", ") + "]"
	}
	parameters := map[string]string{
		"value":   format.Number(d.Value),
		"mean":    format.Number(d.Mean),
		"sd":      format.Number(d.SD),
		"values":  list(d.Values),
		"weights": list(d.Weights),
	}
	text := "{distribution: " + string(d.Family)
	for _, name := range d.Family.Parameters() {
		text += ", " + name + ": " + parameters[name]
	}
	return text + "}"
}
