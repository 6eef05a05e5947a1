package scenario

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// Warning returns a warning about a field, with its file and line.
func (s *Scenario) Warning(field, format string, args ...any) string {
	return s.Locate(fault.Field(field, format, args...)).Error()
}

// warn notes what is valid but probably not meant.
func (s *Scenario) warn() {
	model := &s.Model
	add := func(field, format string, args ...any) {
		s.Warnings = append(s.Warnings, s.Warning(field, format, args...))
	}
	clipping := func(field string, d *random.Distribution, mend string) {
		if d == nil || d.Family != random.Normal {
			return
		}
		if mean, _ := d.Moments(); mean > 1.01*d.Mean {
			add(field, "is normal with mean %v and sd %v; negative draws count as zero, which raises the mean to %s; consider %s",
				d.Mean, d.SD, threeDigits(mean), mend)
		}
	}
	clipping("demand", model.Demand.PerPeriod, "gamma, poisson or negative-binomial")
	clipping("demand.size", model.Demand.Size, "gamma or negative-binomial")
	clipping("demand.arrivals", model.Demand.Arrivals, "gamma or exponential")
	clipping("lead_time", &model.LeadTime, "gamma or lognormal")

	if slices.ContainsFunc(model.Demand.Marginal().Values, func(x float64) bool { return x < 0 }) {
		add("demand", "holds negative values, which count as zero")
	}
	if model.Rules.LostSales && model.Costs.Backorder > 0 {
		add("costs.backorder", "is never charged, because lost sales leave no backlog; the cost of a lost unit is costs.shortage")
	}
	if s.Replications == 1 && !model.Deterministic() {
		add("run.replications", "is 1, so the result has no measure of its error; use 30 or more")
	}
}

func threeDigits(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}
