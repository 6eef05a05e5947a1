package scenario

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// Warning returns a warning about a field, with its file and line.
func (s *Scenario) Warning(field, format string, args ...any) string {
	return s.Locate(fault.Field(field, format, args...)).Error()
}

func (s *Scenario) addWarning(field, format string, args ...any) {
	s.Warnings = append(s.Warnings, s.Warning(field, format, args...))
}

// noticeableClipping is the factor by which a mean must rise, once negative draws count as zero, to get a warning.
const noticeableClipping = 1.01

// warn notes what is valid but probably not meant.
func (s *Scenario) warn() {
	model := &s.Model
	checkClipping := func(field string, d *random.Distribution, mend string) {
		if d == nil || d.Family != random.Normal {
			return
		}
		if mean, _ := d.Moments(); mean > noticeableClipping*d.Mean {
			s.addWarning(field, "is normal with mean %v and sd %v; "+
				"negative draws count as zero, which raises the mean to %s; consider %s",
				d.Mean, d.SD, threeDigits(mean), mend)
		}
	}
	checkClipping("demand", model.Demand.PerPeriod, "gamma, poisson or negative-binomial")
	checkClipping("demand.size", model.Demand.Size, "gamma or negative-binomial")
	checkClipping("demand.arrivals", model.Demand.Arrivals, "gamma or exponential")
	checkClipping("lead_time", &model.LeadTime, "gamma or lognormal")

	s.warnOfRounding()
	if slices.ContainsFunc(model.Demand.Marginal().Values, func(x float64) bool { return x < 0 }) {
		s.addWarning("demand", "holds negative values, which count as zero")
	}
	if model.Rules.LostSales && model.Costs.Backorder > 0 {
		s.addWarning("costs.backorder",
			"is never charged, because lost sales leave no backlog; the cost of a lost unit is costs.shortage")
	}
	if s.Replications == 1 && !model.Deterministic() {
		s.addWarning("run.replications", "is 1, so the result has no measure of its error; use 30 or more")
	}
}

// noticeableRounding is the share by which rounding must move a lead time's mean to get a warning.
const noticeableRounding = 0.1

func (s *Scenario) warnOfRounding() {
	given, _ := s.Model.LeadTime.Moments()
	rounded := s.Model.Item().LeadMean - s.Model.Rules.OrderDelay
	if math.Abs(rounded-given) > noticeableRounding*given {
		s.addWarning("lead_time", "is %s periods on average, but is rounded to whole periods, which makes it %s; "+
			"to keep it, use shorter periods", threeDigits(given), threeDigits(rounded))
	}
}

func threeDigits(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}
