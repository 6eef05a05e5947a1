package options

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/plugins/sdk"
)

// fixedLevels stands in for the default policy in an item's scenario, which has no forecast that moves.
const fixedLevels = "min-max"

// Scenario returns the text of a scenario with all that a catalogue knows of one item, or of its chain. It
// names no file.
func Scenario(c *catalogue.Catalogue, name string) (string, error) {
	it, err := c.Item(name)
	if err != nil {
		return "", err
	}
	if it.IsDepot || it.Depot != "" {
		return networkScenario(c, c.Chain(it))
	}
	goals := goalsOf(c.Defaults)

	var keys overrides
	keys.setDemand(c, it)
	keys.setModel(it.Model)
	keys.setConstraints(goals.constraints(it))
	for _, unused := range []string{"initial_stock", "run.periods", "run.warmup"} {
		keys.set(unused, nil)
	}
	keys.setPolicy(c.Defaults, it)
	if !it.SearchesReview {
		keys.set("search.bounds."+sdk.ReviewPeriodName, it.ReviewPeriod)
	}
	s, err := c.Defaults.With(keys...)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("# The item %q. A period is a %s, and the demand is its history, resampled.\n%s",
		it.Name, c.Calendar.Period.Noun(), s.YAML()), nil
}

// overrides are the keys in which an item's scenario differs from the defaults.
type overrides []scenario.Override

func (o *overrides) set(path string, value any) {
	text, _ := json.Marshal(value) // validated numbers and text; JSON is YAML
	*o = append(*o, scenario.Override{Flag: "--item", Path: path, Value: string(text)})
}

func (o *overrides) setDemand(c *catalogue.Catalogue, it *catalogue.Item) {
	training := it.Training(c.Holdout)
	block := fit.Series(history.Series{Values: training}, c.Calendar.Calendar).Model.Block
	o.set("demand", map[string]any{"sequence": training, "block": max(1, block)})
}

func (o *overrides) setConstraints(fillRate float64, constraints []string) {
	if fillRate > 0 {
		constraints = slices.Insert(constraints, 0, fmt.Sprint("fill_rate >= ", fillRate))
	}
	if len(constraints) > 0 {
		o.set("constraints", constraints)
	}
}

func (o *overrides) setModel(model *catalogue.Model) {
	if lead := model.LeadTime; lead.Family == random.Constant {
		o.set("lead_time", lead.Value)
	} else {
		o.set("lead_time", keysOf(lead))
	}
	o.set("costs", model.Costs)
	if life := model.Rules.ShelfLife; life > 0 {
		o.set("rules.shelf_life", life)
	}
	if rules := model.Rules; rules.MinOrder+rules.PackSize > 0 {
		o.set("rules.min_order", rules.MinOrder)
		o.set("rules.pack_size", rules.PackSize)
	}
}

// setPolicy names the policy to search. The current settings stand in for a policy that gives no settings of its own.
func (o *overrides) setPolicy(defaults scenario.Defaults, it *catalogue.Item) {
	own := defaults.Policy
	searched := fixedLevels
	if len(chosenPolicies(defaults)) == 0 {
		o.set("search.bounds", nil)
		o.set("policy", searched)
	} else if own != nil {
		searched = own.Name
	}
	if it.Current != nil && (own == nil || len(own.Options)+len(own.Params) == 0) {
		o.set("policy", map[string]any{"name": it.Current.Policy.Name, "params": it.Current.Policy.Params})
	}
	// Under a list of policies, a bound may be one that not all of them have.
	if len(defaults.Search.Policies) == 0 {
		o.set("search.policies", []string{searched})
	}
}

// keysOf returns a distribution as a scenario writes it, where a parameter of 0 must not be left out.
func keysOf(d random.Distribution) map[string]any {
	all := map[string]any{
		"mean": d.Mean, "sd": d.SD, "min": d.Min, "mode": d.Mode, "max": d.Max, "values": d.Values,
		"weights": d.Weights,
	}
	keys := map[string]any{"distribution": d.Family}
	for _, name := range d.Family.Parameters() {
		keys[name] = all[name]
	}
	return keys
}
