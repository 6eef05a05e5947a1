package scenarioview

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/result"
)

// settingsOf writes a policy's parameters on one line. Of a large network it has only the first.
func settingsOf(policy result.Policy) string {
	const mostOfNetwork = 12
	params := policy.Params
	if policy.Parts != nil {
		params = withoutDailyReviews(params)
	}
	var parts []string
	for _, param := range params {
		if policy.Parts != nil && len(parts) == mostOfNetwork {
			parts = append(parts, "and "+format.Count(len(params)-mostOfNetwork)+" more")
			break
		}
		parts = append(parts, param.Name+" "+format.Number(param.Value))
	}
	return strings.Join(parts, ", ")
}

// PointPolicy writes one policy of a network on a line.
func PointPolicy(policy result.Policy) string {
	policy.Params = withoutDailyReviews(policy.Params)
	return strings.TrimSuffix(policy.Name+": "+settingsOf(policy), ": ")
}

// withoutDailyReviews leaves out the review periods of 1, which in a network would be most of its parameters.
func withoutDailyReviews(params result.Named[float64]) result.Named[float64] {
	return slices.DeleteFunc(slices.Clone(params), func(param result.Entry[float64]) bool {
		return strings.HasSuffix("."+param.Name, ".review_period") && param.Value == 1
	})
}

// remark says what is wrong with a setting, if anything.
func remark(r *result.Simulation) string {
	switch {
	case r.Diverging:
		return " (diverges)"
	case r.Has(result.Violated):
		return " (not feasible)"
	}
	return ""
}

// symbols writes the settings of the classic policies in the field's letters, to keep a table narrow.
func symbols(policy result.Policy) string {
	letters := strings.NewReplacer(
		"review_period", "R", "reorder_point", "s", "order_quantity", "Q", "order_up_to", "S")
	return letters.Replace(settingsOf(policy))
}

const symbolKey = "R is the review period, s the reorder point, Q the order quantity and S the order-up-to level."

// described writes a policy with its settings, and what is wrong with them.
func described(r *result.Simulation) string {
	return r.Policy.Name + " " + symbols(r.Policy) + remark(r)
}
