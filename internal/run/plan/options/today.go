package options

import (
	"cmp"
	"context"
	"maps"
	"math"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/plugins/sdk"
)

// This file makes the decision for today's own dates. A policy is tuned on the usual lead time and review period, but
// a weekend or a short month changes what one order has to cover.

// A Window is the time that today's order covers, in periods from the start of today.
type Window struct {
	Arrival float64 // of today's order
	Next    float64 // the arrival of the next order that can be placed
}

// Window returns an item's window.
func (t *Tuner) Window(item *catalogue.Item) Window {
	arrival, next := t.Clock.Window(item.Lead, item.Review, item.Schedule)
	delay := item.Model.Rules.OrderDelay
	return Window{arrival + delay, next + delay}
}

// A Path is the expected demand from the start of today.
type Path struct {
	Periods []float64 // of today's period and the later ones; the last stands for all after it
	Elapsed float64   // the share of today's period that has passed
	End     float64   // the time after which nothing is sold, which may be infinite
}

// Until returns the demand up to a time.
func (p Path) Until(time float64) float64 {
	periods := inventory.Forecast{Demand: p.Periods}
	return periods.Mean(p.Elapsed+min(time, p.End)) - periods.Mean(p.Elapsed)
}

// Horizon returns the time up to which each period has a figure of its own.
func (p Path) Horizon() float64 { return float64(len(p.Periods)) - p.Elapsed }

// Path returns the demand that a decision of today expects.
func (s *Study) Path(d *Decision) Path {
	return Path{d.Outlook.Findings.Year, s.Clock.Elapsed(), *cmp.Or(s.Item.SellsUntil, new(math.Inf(1)))}
}

// fromToday returns a decision's forecast in steps that start today, for so many periods.
func (s *Study) fromToday(d *Decision, periods float64) *inventory.Forecast {
	path := s.Path(d)
	forecast := d.Outlook.Forecasts[0]
	forecast.Demand = make([]float64, int(math.Ceil(min(periods, path.Horizon()))*float64(s.Steps)))
	before := 0.0
	for step := range forecast.Demand {
		until := path.Until(float64(step+1) / float64(s.Steps))
		forecast.Demand[step] = max(0, until-before)
		before = until
	}
	return &forecast
}

// decideToday is Decide for the start of today, which may lie within a period.
func (s *Study) decideToday(ctx context.Context) (*Decision, error) {
	d := s.undecided(len(s.Item.Demand))
	if s.Clock.Elapsed() > 0 || s.Item.SellsUntil != nil {
		d.Forecast = s.fromToday(d, float64(len(d.Outlook.Forecasts[0].Demand)))
	}
	if s.Item.NotOrdered == "" {
		return d, s.tune(ctx, d)
	}
	d.Forecast.Demand = []float64{0}
	d.Future = s.comingPeriods(d.Forecast)
	d.Levels = &host.Levels{ReorderLevel: forecast.ReorderLevel(0, d.Forecast.WholeUnits)}
	return d, s.orderUpTo(ctx, d, 0)
}

// Dated returns a decision of today with the levels for today's window. Only a policy that works out its levels in each
// period can give those. The decision of any other stays as it is.
func (s *Study) Dated(ctx context.Context, usual *Decision) (*Decision, error) {
	window := s.Window(s.Item)
	isUsual := math.Hypot(window.Arrival-usual.Covers.Arrival, window.Next-usual.Covers.Next) <= result.RoundingError
	if isUsual || !followsByItself(usual.fitted) || !isPeriodic(usual.fitted) || s.Item.SearchesReview {
		return usual, nil
	}
	d := *usual
	d.Covers = window
	shown := float64(len(d.Outlook.Forecasts[0].Demand))
	d.Forecast = s.fromToday(&d, shown+max(0, window.Next-usual.Covers.Next))
	d.params = maps.Clone(usual.params)
	d.params[sdk.ReviewPeriodName] = (window.Next - window.Arrival) * float64(s.Steps)

	item := usual.Future.Scenario.Model.Item()
	item.LeadMean = window.Arrival * float64(s.Steps)
	item.LeadTime = catalogue.LeadTimeWith(item.LeadMean-item.Rules.OrderDelay, item.LeadSD)
	var err error
	d.fitted, err = s.host.Policy(ctx, d.Policy.Name, d.Policy.Options, item, s.defaults.Constants)
	if err != nil {
		return nil, err
	}
	d.Levels, err = d.askForLevels(ctx)
	if err != nil {
		return nil, err
	}
	return &d, s.keepToCeiling(ctx, &d)
}

// covered returns the demand that a decision's levels cover.
func (s *Study) covered(d *Decision) *result.Covered {
	steps := d.Covers.Next * float64(s.Steps)
	return &result.Covered{
		Periods: result.Round(d.Covers.Next),
		Demand:  result.Round(d.Forecast.Mean(steps)),
		SD:      result.Round(d.Forecast.SD(steps)),

		WithoutDrivers: s.withoutDrivers(d),
	}
}

// Stated returns a decision's levels for people to read, or nil if it has none. A depot's are for the stock of its
// whole chain, of which so much is to be held below it.
func (d *Decision) Stated(below float64) (reorderLevel, orderUpTo *float64) {
	if d.Levels == nil {
		return nil, nil
	}
	if d.Forecast.WholeUnits {
		below = math.Round(below)
	}
	return new(result.Round(d.Levels.ReorderLevel + below)), new(result.Round(d.Levels.OrderUpTo + below))
}
