package scenario

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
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
	points := s.Model.StockPoints()
	tree := s.Model.Tree()
	items := s.Model.Items()
	for i, point := range points {
		if s.Points != nil && s.Points[i].SameAs != "" {
			continue // the point that it is the same as has had the warnings
		}
		warn := func(field, format string, args ...any) {
			s.addWarning(FieldOf(point, field), format, args...)
		}
		warnOfDraws(&point.Model, warn)
		warnOfRules(point, warn)
		for _, from := range tree.Sources[i] {
			field := "supplier"
			if point.Supplier == "" {
				field = "components." + points[from].Name
			}
			if points[from].Model.Rules.ShelfLife > 0 {
				warn(field, "has a shelf life, which counts only the time there; what it ships arrives as fresh")
			}
		}
	}
	for i, buyer := range s.Model.Buyers() {
		item := items[i]
		point := points[buyer.Point]
		if item.Rules.Largest() < item.DemandMean && !item.Rules.LostSales && point.Model.Expedite == nil {
			s.addWarning(FieldOf(point, "rules.max_order"),
				"is below the mean demand of %s, which no policy can then meet", threeDigits(item.DemandMean))
		}
	}
	for _, supplier := range s.Model.Suppliers {
		if !slices.ContainsFunc(points, func(p inventory.Point) bool { return p.Supplier == supplier.Name }) {
			s.addWarning("suppliers."+supplier.Name,
				"is never charged, because no point has `supplier: %s`", supplier.Name)
		}
	}
	if s.Replications == 1 && !s.Model.Deterministic() {
		s.addWarning("run.replications", "is 1, so the result has no measure of its error; use 30 or more")
	}
}

// A warner adds a warning about a field of one stock point.
type warner func(field, format string, args ...any)

func warnOfDraws(model *inventory.Model, warn warner) {
	checkClipping := func(field string, d *random.Distribution, mend string) {
		if d == nil || d.Family != random.Normal {
			return
		}
		if mean, _ := d.Moments(); mean > noticeableClipping*d.Mean {
			warn(field, "is normal with mean %v and sd %v; "+
				"negative draws count as zero, which raises the mean to %s; consider %s",
				d.Mean, d.SD, threeDigits(mean), mend)
		}
	}
	checkClipping("demand", model.Demand.PerPeriod, "gamma, poisson or negative-binomial")
	checkClipping("demand.size", model.Demand.Size, "gamma or negative-binomial")
	checkClipping("demand.arrivals", model.Demand.Arrivals, "gamma or exponential")
	checkClipping("lead_time", &model.LeadTime, "gamma or lognormal")

	warnOfRounding(model, "lead_time", warn)
	if model.Expedite != nil {
		warnOfRounding(&inventory.Model{LeadTime: model.Expedite.LeadTime}, "expedite.lead_time", warn)
	}
	if slices.ContainsFunc(model.Demand.Marginal().Values, func(x float64) bool { return x < 0 }) {
		warn("demand", "holds negative values, which count as zero")
	}
}

func warnOfRules(point inventory.Point, warn warner) {
	model := &point.Model
	costs := model.Costs
	switch {
	case !point.HasCustomers() && costs.Backorder+costs.Shortage > 0:
		warn("costs", "has a backorder or shortage cost that is never charged, because the point has no customers")
	case model.Rules.LostSales && costs.Backorder > 0:
		warn("costs.backorder",
			"is never charged, because lost sales leave no backlog; the cost of a lost unit is costs.shortage")
	}
	if costs.Waste > 0 && model.Rules.ShelfLife == 0 {
		warn("costs.waste", "is never charged, because there is no rules.shelf_life")
	}
	if outage := model.Rules.Outage; outage.Start > 0 && outage.End == 0 {
		warn("rules.outage.end", "is 0, so a supplier that has failed never recovers")
	}
	if model.Expedite != nil {
		slow, _ := model.LeadTime.Moments()
		if fast, _ := model.Expedite.LeadTime.Moments(); fast > slow {
			warn("expedite.lead_time", "is longer than the main supplier's; `expedite` is for the faster of the two")
		}
	}
}

// noticeableRounding is the share by which rounding must move a lead time's mean to get a warning.
const noticeableRounding = 0.1

func warnOfRounding(model *inventory.Model, field string, warn warner) {
	given, _ := model.LeadTime.Moments()
	rounded := model.Item().LeadMean - model.Rules.OrderDelay
	if math.Abs(rounded-given) > noticeableRounding*given {
		warn(field, "is %s periods on average, but is rounded to whole periods, which makes it %s; "+
			"to keep it, use shorter periods", threeDigits(given), threeDigits(rounded))
	}
}

func threeDigits(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}
