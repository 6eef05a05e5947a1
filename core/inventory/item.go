package inventory

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
	"github.com/restock-sim/restock/core/random"
)

// An Item is what a planner knows before the run: the distributions, their averages, the costs and the rules.
// Formulas and search boxes start from it.
type Item struct {
	DemandMean, DemandSD float64 // of one period
	LeadMean, LeadSD     float64 // with the order delay, and rounded where the model rounds
	Continuous           bool    // customers arrive one by one
	WholeUnits           bool    // demand comes in whole numbers
	Patterned            bool    // demand is a sequence or moves, so its periods need not be alike or independent
	Costs                Costs
	Rules                Rules
	FillRateTarget       float64 // the share of demand that a plan is asked to serve at once, or 0

	// Demand is the Marginal one, and LeadTime has neither the order delay nor any rounding.
	Demand, LeadTime random.Distribution
	// Arrivals is the time between two customers, under continuous demand.
	Arrivals random.Distribution
	// DrawnFrom is the forecast that the demand is drawn from, as it is in a plan. Otherwise it is nil.
	DrawnFrom *Forecast

	// Supplier is the outside one that the item shares with other points, or else zero.
	Supplier Supplier
	// Rivals is the number of other points that draw on the stock point that supplies it.
	Rivals int
}

// Item summarizes a model that has passed ValidateItem. That of a network has only the demand of all its points.
func (m *Model) Item() Item {
	if m.Points != nil {
		return m.totalItem()
	}
	demand := m.Demand.Marginal()
	wholeUnits := demand.Whole()
	if m.Demand.Motion.FollowsCalendar() {
		moving := m.Demand.moving()
		demand = moving.Marginal(m.Warmup, m.Periods)
		wholeUnits = moving.Whole
	}
	item := Item{
		WholeUnits:     wholeUnits,
		Continuous:     m.Demand.Continuous(),
		Patterned:      m.Demand.Sequence != nil || m.Demand.Motion != nil,
		FillRateTarget: m.FillRateTarget,
		Costs:          m.Costs,
		Rules:          m.Rules,
		Demand:         demand,
		LeadTime:       m.LeadTime,
	}
	if m.Demand.Sequence != nil {
		item.Demand.Values = slices.Sorted(slices.Values(demand.Values)) // their order would show a policy the future
	}
	item.DemandMean, item.DemandSD = demand.Moments()
	if drawn := m.Demand.Forecast; drawn != nil {
		item.WholeUnits = drawn.WholeUnits
		item.DrawnFrom = drawn
	}

	lead := m.LeadTime
	if item.Continuous {
		item.Arrivals = *m.Demand.Arrivals
		// The long-run variance of a compound renewal process.
		gap, gapSD := m.Demand.Arrivals.Moments()
		item.DemandSD = math.Hypot(item.DemandSD, item.DemandMean*gapSD/gap) / math.Sqrt(gap)
		item.DemandMean /= gap
	} else if rounded, ok := lead.Rounded(stock.LongLead); ok && !m.ExactLeadTimes {
		lead = rounded
	}
	item.LeadMean, item.LeadSD = lead.Moments()
	item.LeadMean += m.Rules.OrderDelay
	return item
}

// Model returns a model of the item, without terms or a run's length, for the formulas of package analytic.
// A patterned item's sequence is in ascending order.
func (i Item) Model() *Model {
	model := &Model{LeadTime: i.LeadTime, Rules: i.Rules, Costs: i.Costs}
	switch {
	case i.Continuous:
		model.Demand = Demand{Arrivals: &i.Arrivals, Size: &i.Demand}
	case i.Patterned && i.Demand.Values != nil && i.Demand.Weights == nil:
		model.Demand = Demand{Sequence: i.Demand.Values}
	default:
		model.Demand = Demand{PerPeriod: &i.Demand}
	}
	return model
}

// DemandOver returns the mean and sd of the demand in one lead time plus some more periods,
// for independent periods and orders that do not cross.
func (i Item) DemandOver(extraPeriods float64) (mean, sd float64) {
	periods := i.LeadMean + extraPeriods
	return periods * i.DemandMean, math.Hypot(math.Sqrt(periods)*i.DemandSD, i.DemandMean*i.LeadSD)
}

// Lot returns a typical order: the economic order quantity, or the least that the supplier sells.
func (i Item) Lot() float64 {
	lot := max(i.Rules.MinOrder, i.Rules.PackSize)
	if i.Costs.Holding > 0 {
		lot = max(lot, math.Sqrt(2*(i.Costs.Order+i.Costs.Review)*i.DemandMean/i.Costs.Holding))
	}
	return lot
}

// Cycle returns the periods that a typical order lasts.
func (i Item) Cycle() float64 {
	if i.DemandMean == 0 {
		return 1
	}
	lot := i.Lot()
	if i.WholeUnits {
		lot = max(lot, 1)
	}
	return lot / i.DemandMean
}

// Forecast returns the forecast that knows nothing but the item's mean and sd.
func (i Item) Forecast() *Forecast {
	regime := Regime{Chance: 1, Level: 1, Dispersion: amount.Share(i.DemandSD*i.DemandSD, i.DemandMean)}
	return &Forecast{Demand: []float64{i.DemandMean}, Regimes: []Regime{regime}, WholeUnits: i.WholeUnits}
}
