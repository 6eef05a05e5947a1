package plan

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Scenario returns the text of a scenario with all that a prepared request knows of one item. It names no file.
func (r *Request) Scenario(name string) (string, error) {
	series, err := r.Demand.Item(name)
	if err != nil {
		return "", err
	}
	at := slices.IndexFunc(r.items, func(it *Item) bool { return it.Name == series.Name })
	if at < 0 {
		reason := r.unfit[slices.IndexFunc(r.Demand.Items, func(s history.Series) bool { return s.Name == series.Name })]
		return "", fault.At("--item", "%q cannot be planned: %v", series.Name, reason)
	}
	it, planner := r.items[at], newPlanner(nil, Basis{Period: r.Demand.Period}, r.Defaults, 1)

	var overrides []scenario.Override
	set := func(path string, value any) {
		text, _ := json.Marshal(value) // validated numbers and text; JSON is YAML
		overrides = append(overrides, scenario.Override{Flag: "--item", Path: path, Value: string(text)})
	}
	set("demand", map[string]any{"sequence": it.Training, "block": max(1, planner.resampled(it).Block)})
	if lead := it.Model.LeadTime; lead.Family == random.Constant {
		set("lead_time", lead.Value)
	} else {
		set("lead_time", keysOf(lead))
	}
	set("costs", it.Model.Costs)
	if rules := it.Model.Rules; rules.MinOrder+rules.PackSize > 0 {
		set("rules.min_order", rules.MinOrder)
		set("rules.pack_size", rules.PackSize)
	}
	if constraints := planner.constraints(it); len(constraints) > 0 {
		set("constraints", constraints)
	}
	for _, unused := range []string{"initial_stock", "run.periods", "run.warmup"} {
		set(unused, nil)
	}
	// Fixed levels stand in for the adaptive policy, and the current settings for a policy that says nothing more.
	own, searched := r.Defaults.Policy, "min-max"
	if adapts(r.Defaults) {
		set("search.bounds", nil)
		set("policy", searched)
	} else if own != nil {
		searched = own.Name
	}
	if it.Current != nil && (adapts(r.Defaults) || own == nil || len(own.Options)+len(own.Params) == 0) {
		set("policy", map[string]any{"name": it.Current.Name, "params": it.Current.Params})
	}
	// Under a list of policies, a bound may be one that not all of them have.
	if adapts(r.Defaults) || len(r.Defaults.Search.Policies) == 0 {
		set("search.policies", []string{searched})
	}
	if period, fixed := planner.reviewPeriod(it); fixed {
		set("search.bounds."+sdk.ReviewPeriodName, period)
	}
	s, err := scenario.Parse("the item's scenario", r.Defaults.Portable(), overrides...)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("# The item %q. A period is a %s, and the demand is its history, resampled.\n%s", it.Name, r.Demand.Period.Noun(), s.YAML()), nil
}

// keysOf returns a distribution as a scenario writes it, where a parameter of 0 must not be left out.
func keysOf(d random.Distribution) map[string]any {
	all := map[string]any{"mean": d.Mean, "sd": d.SD, "min": d.Min, "mode": d.Mode, "max": d.Max, "values": d.Values, "weights": d.Weights}
	keys := map[string]any{"distribution": d.Family}
	for _, name := range d.Family.Parameters() {
		keys[name] = all[name]
	}
	return keys
}
