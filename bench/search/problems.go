package main

import "fmt"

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

func problems() (all []problem) {
	// Zheng and Federgruen (1991).
	for _, c := range [][3]int{{10, 6, 40}, {21, 15, 65}, {22, 16, 68}, {50, 42, 108}, {64, 55, 74}} {
		all = append(all, problem{
			family: "(s,S)", name: fmt.Sprint("poisson-", c[0]), policy: "min-max",
			scenario: fmt.Sprintf(
				"{demand: {distribution: poisson, mean: %d}, lead_time: 0, costs: {order: 64, holding: 1, backorder: "+
					"9}}",
				c[0]),
			params: fmt.Sprintf("{reorder_point: %d, order_up_to: %d}", c[1], c[2]),
		})
	}
	// The test bed of Zipkin (2008), for lead times of 1 to 4.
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
		for i, cost := range c.costs {
			all = append(all, problem{
				family: "lost sales", name: fmt.Sprintf("%s-p%d-L%d", c.policy, c.shortage, i+1), policy: c.policy,
				cost: cost,
				scenario: fmt.Sprintf(
					"{demand: {distribution: poisson, mean: 5}, lead_time: %d, rules: {unmet: lost}, costs: "+
						"{holding: 1, shortage: %d}}",
					i+1, c.shortage),
			})
		}
	}
	// Federgruen and Zheng (1992).
	all = append(all, problem{
		family: "(r,Q)", name: "continuous", policy: "reorder-point", params: "{reorder_point: 3, order_quantity: 5}",
		scenario: "{demand: {arrivals: {distribution: exponential, mean: 0.6666666666666666}, size: 1}, lead_time: " +
			"2, costs: {order: 100, holding: 20, backorder: 150}}",
	})
	// The item of Lopes and Matos (2014), with the best settings of an independent search.
	const published = "rules: {decide_on: on_hand, review: before_receipts, order_delay: 1}, " +
		"initial_stock: 1100, run: {warmup: 0},"
	for _, c := range [][4]string{
		{"order-up-to", "order-up-to", "", "{order_up_to: 1498}"},
		{"min-max", "min-max", "", "{reorder_point: 1498, order_up_to: 1498}"},
		{"reorder-point", "reorder-point", "", "{reorder_point: 1498, order_quantity: 1}"},
		{"no-crossover", "order-up-to", "rules: {crossover: false},", "{order_up_to: 1566}"},
		{"as-published-RS", "order-up-to", published, "{review_period: 4, order_up_to: 1198}"},
		{
			"as-published-sQ", "reorder-point", published + "search: {bounds: {max_lots: 1}},",
			"{reorder_point: 772, order_quantity: 225, max_lots: 1}",
		},
	} {
		all = append(all, problem{
			family: "the paper's item", name: c[0], policy: c[1], params: c[3],
			scenario: "{" + c[2] + " demand: {distribution: normal, mean: 220, sd: 28}," +
				" lead_time: {distribution: normal, mean: 5, sd: 1}," +
				" costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}}",
		})
	}
	// From the SimOpt library. Its runs are short and noisy.
	return append(all, problem{
		family: "SSCONT-1", name: "sscont", policy: "min-max", params: "{reorder_point: 611, order_up_to: 718}",
		scenario: "{demand: {distribution: exponential, mean: 100}, lead_time: {distribution: poisson, mean: 6}, " +
			"initial_stock: reorder_point," +
			" costs: {order: 36, unit: 2, holding: 1, shortage: 4}, run: {periods: 100, warmup: 20}}",
	})
}
