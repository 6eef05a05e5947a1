package options

import (
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/plugins/sdk"
)

// networkScenario returns the text of a scenario with a product's chain as its stock points.
func networkScenario(c *catalogue.Catalogue, chain []*catalogue.Item) (string, error) {
	goals := goalsOf(c.Defaults)
	pointOf := func(location string) string { return strings.ReplaceAll(location, ".", "_") }
	var keys overrides
	for _, single := range []string{
		"demand", "lead_time", "costs", "rules", "initial_stock", "policy", "constraints", "search.policies",
		"search.bounds", "run.periods", "run.warmup",
	} {
		keys.set(single, nil)
	}
	for _, it := range chain {
		var own overrides
		own.setModel(it.Model)
		if it.Model.Rules.LostSales {
			own.set("rules.unmet", "lost")
		}
		if it.Depot != "" {
			own.set("supplier", pointOf(it.SuppliedBy))
		}
		if it.IsDepot {
			own.set("rules.decide_on", "echelon")
		}
		if selling := it.Selling(); selling != nil {
			own.setDemand(c, selling)
			own.setConstraints(goals.constraints(it))
		}
		own.set("policy", "order-up-to")
		if it.Model.Costs.Order > 0 {
			own.set("policy", fixedLevels)
		}
		point := pointOf(it.Location)
		for _, key := range own {
			key.Path = "stock_points." + point + "." + key.Path
			keys = append(keys, key)
		}
		keys.set("search.bounds."+point+"."+sdk.ReviewPeriodName, max(1, it.ReviewPeriod))
	}
	s, err := c.Defaults.With(keys...)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("# The product %q. A period is a %s, and each location's demand is its history, resampled.\n%s",
		chain[0].Product, c.Calendar.Period.Noun(), s.YAML()), nil
}
