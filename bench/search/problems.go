package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"
)

// A problem is a scenario whose best policy is known.
type problem struct {
	family, name string
	scenario     string
	policy       string
	// The optimum is given by its parameters where they are known, so that a result can be compared
	// with it on the same random numbers, and otherwise by its cost.
	params string
	cost   float64
}

func problems() []problem {
	return slices.Concat(exactStarts(), lostSales(), papersItem(), ownCosts(), service(), manyParameters(), sscont())
}

// yaml joins a scenario's keys.
func yaml(keys ...string) string {
	return "{" + strings.Join(slices.DeleteFunc(keys, func(key string) bool { return key == "" }), ", ") + "}"
}

func poisson(mean, leadTime int) string {
	return fmt.Sprintf("demand: {distribution: poisson, mean: %d}, lead_time: %d", mean, leadTime)
}

// exactStarts returns the problems of Zheng and Federgruen (1991) and of Federgruen and Zheng (1992). The stock
// policies start from their exact solutions, so they show only whether a search loses that.
func exactStarts() (all []problem) {
	const family = "exact start"
	for _, c := range [][3]int{{10, 6, 40}, {21, 15, 65}, {22, 16, 68}, {50, 42, 108}, {64, 55, 74}} {
		all = append(all, problem{
			family: family, name: fmt.Sprint("poisson-", c[0]), policy: "min-max",
			scenario: yaml(poisson(c[0], 0), "costs: {order: 64, holding: 1, backorder: 9}"),
			params:   fmt.Sprintf("{reorder_point: %d, order_up_to: %d}", c[1], c[2]),
		})
	}
	return append(all, problem{
		family: family, name: "continuous", policy: "reorder-point", params: "{reorder_point: 3, order_quantity: 5}",
		scenario: yaml("demand: {arrivals: {distribution: exponential, mean: 0.6666666666666666}, size: 1}",
			"lead_time: 2", "costs: {order: 100, holding: 20, backorder: 150}"),
	})
}

// lostSales returns the test bed of Zipkin (2008), for lead times of 1 to 4.
func lostSales() (all []problem) {
	for _, c := range []struct {
		shortage int
		policy   string
		costs    []float64
	}{
		{4, "order-up-to", []float64{4.16, 4.64, 4.98, 5.20}},
		{4, "capped-base-stock", []float64{4.065, 4.406, 4.631, 4.798}},
		{19, "order-up-to", []float64{6.73, 7.84, 8.60, 9.23}},
		{19, "capped-base-stock", []float64{6.688, 7.721, 8.401, 8.954}},
	} {
		costs := fmt.Sprintf("costs: {holding: 1, shortage: %d}", c.shortage)
		for i, cost := range c.costs {
			all = append(all, problem{
				family: "lost sales", name: fmt.Sprintf("%s-p%d-L%d", c.policy, c.shortage, i+1), policy: c.policy,
				scenario: yaml(poisson(5, i+1), "rules: {unmet: lost}", costs), cost: cost,
			})
		}
	}
	return all
}

// papersItem returns the item of Lopes and Matos (2014), with the best settings of an independent search.
func papersItem() (all []problem) {
	const (
		item = "demand: {distribution: normal, mean: 220, sd: 28}, " +
			"lead_time: {distribution: normal, mean: 5, sd: 1}, " +
			"costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}"
		published = "rules: {decide_on: on_hand, review: before_receipts, order_delay: 1}, " +
			"initial_stock: 1100, run: {warmup: 0}"
	)
	for _, c := range []struct{ name, policy, rules, params string }{
		{"order-up-to", "order-up-to", "", "{order_up_to: 1498}"},
		{"min-max", "min-max", "", "{reorder_point: 1498, order_up_to: 1498}"},
		{"reorder-point", "reorder-point", "", "{reorder_point: 1498, order_quantity: 1}"},
		{"no-crossover", "order-up-to", "rules: {crossover: false}", "{order_up_to: 1566}"},
		{"as-published-RS", "order-up-to", published, "{review_period: 4, order_up_to: 1198}"},
		{
			"as-published-sQ", "reorder-point", published + ", search: {bounds: {max_lots: 1}}",
			"{reorder_point: 772, order_quantity: 225, max_lots: 1}",
		},
	} {
		all = append(all, problem{
			family: "the paper's item", name: c.name, policy: c.policy, params: c.params, scenario: yaml(item, c.rules),
		})
	}
	return all
}

// ownCosts returns problems whose optimum lies far from the economic order quantity. Their optima come from
// enumerating every (s,Q), whose position is uniform on s + 1 to s + Q.
func ownCosts() (all []problem) {
	for _, c := range []struct {
		name, item, costs, term string
		point, quantity         int
	}{
		{
			"discount", poisson(10, 2), "order: 20, holding: 0.2, backorder: 2",
			"quantity * tier(quantity, [0, 300], [50, 42.5])", 2, 300,
		},
		{"truck-rate", poisson(10, 2), "order: 10, holding: 0.2, backorder: 2", "min(6 * quantity, 700)", 4, 280},
		{
			"far-discount", poisson(4, 3), "order: 5, holding: 0.02, backorder: 0.3",
			"quantity * (quantity >= 777 ? 8 : 10.3)", -33, 777,
		},
		{"whole-trucks", poisson(12, 2), "holding: 0.05, backorder: 1", "260 * ceil(quantity / 330)", 20, 330},
		{
			"full-pallets", poisson(8, 2), "order: 10, holding: 0.1, backorder: 2",
			"quantity * (quantity % 144 == 0 ? 2 : 3)", 17, 144,
		},
	} {
		all = append(all, problem{
			family: "own costs", name: c.name, policy: "reorder-point",
			scenario: yaml(c.item, "costs: {"+c.costs+"}", fmt.Sprintf("terms: {purchase: {per_order: %q}}", c.term)),
			params:   fmt.Sprintf("{reorder_point: %d, order_quantity: %d}", c.point, c.quantity),
		})
	}
	return all
}

// service returns problems with a least fill rate. Their optima come from enumerating every (s,S), with the
// position's distribution from renewal theory.
func service() (all []problem) {
	const (
		lumpy  = "demand: {distribution: discrete, values: [0, 1, 40, 200], weights: [80, 10, 8, 2]}, lead_time: 3"
		uneven = "demand: {distribution: negative-binomial, mean: 20, sd: 25}, lead_time: 4"
	)
	for _, c := range []struct {
		name, item       string
		order            int
		fillRate         float64
		point, orderUpTo int
	}{
		{"lumpy-90", lumpy, 100, 0.9, 161, 202},
		{"lumpy-99", lumpy, 100, 0.99, 267, 387},
		{"uneven-98", uneven, 200, 0.98, 201, 311},
		{"steady-99.9", poisson(10, 2), 64, 0.999, 38, 74},
		{"fast-99", poisson(100, 3), 500, 0.99, 381, 619},
	} {
		all = append(all, problem{
			family: "service", name: c.name, policy: "min-max",
			scenario: yaml(c.item, fmt.Sprintf("costs: {order: %d, holding: 1}", c.order),
				fmt.Sprintf(`constraints: ["fill_rate >= %v"]`, c.fillRate)),
			params: fmt.Sprintf("{reorder_point: %d, order_up_to: %d}", c.point, c.orderUpTo),
		})
	}
	return all
}

// manyParameters returns problems with a level for each period of a season, through which the holding cost rises
// and falls. Without a lead time, each period is a newsvendor's problem, whose level is a Poisson quantile.
func manyParameters() (all []problem) {
	const mean, backorder = 10, 20
	for _, season := range []int{20, 50} {
		var periods, rates, choices, bounds, levels []string
		for i := range season {
			holding := 6 - 5*math.Abs(float64(2*i-season))/float64(season)
			level := 0.0
			for (distuv.Poisson{Lambda: mean}).CDF(level) < backorder/(backorder+holding) {
				level++
			}
			periods = append(periods, fmt.Sprint(i))
			rates = append(rates, fmt.Sprint(holding))
			choices = append(choices, fmt.Sprintf("time %% %d == %d ? s%[2]d : ", season, i))
			bounds = append(bounds, fmt.Sprintf("s%d: {min: 0, max: 40}", i))
			levels = append(levels, fmt.Sprintf("s%d: %v", i, level))
		}
		term := fmt.Sprintf("on_hand * tier(time %% %d, [%s], [%s])",
			season, strings.Join(periods, ", "), strings.Join(rates, ", "))
		all = append(all, problem{
			family: "many parameters", name: fmt.Sprint("season-", season), policy: "expression",
			params: yaml(levels...),
			scenario: yaml(poisson(mean, 0), fmt.Sprintf("costs: {backorder: %d}", backorder),
				fmt.Sprintf("terms: {space: {per_period: %q}}", term),
				fmt.Sprintf(`policy: {name: expression, options: {order: "(%s0) - level"}}`, strings.Join(choices, "")),
				"search: {bounds: "+yaml(append(bounds, "review_period: 1")...)+"}", "run: {periods: 1000, warmup: 0}"),
		})
	}
	return all
}

// sscont returns the problem SSCONT-1 of the SimOpt library. Its runs are short and noisy.
func sscont() []problem {
	return []problem{{
		family: "SSCONT-1", name: "sscont", policy: "min-max", params: "{reorder_point: 611, order_up_to: 718}",
		scenario: yaml("demand: {distribution: exponential, mean: 100}", "lead_time: {distribution: poisson, mean: 6}",
			"initial_stock: reorder_point", "costs: {order: 36, unit: 2, holding: 1, shortage: 4}",
			"run: {periods: 100, warmup: 20}"),
	}}
}
