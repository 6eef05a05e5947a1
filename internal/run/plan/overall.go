package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// This file makes the choices that span a whole catalogue. They need every item's costs, so they are made here, by
// formula, and reach the items as prices.

func (p *Planner) ladders(ctx context.Context, c *catalogue.Catalogue, period int) (choices.Ladders, error) {
	var items []*catalogue.Item
	for _, item := range c.Fit() {
		if selling := item.Selling(); selling != nil && item.NotOrdered == "" {
			items = append(items, selling)
		}
	}
	ladders := make(choices.Ladders, len(items))
	return ladders, p.forEach(ctx, len(items), func(i int) {
		ladders[i] = choices.NewLadder(choices.Member{Item: items[i], Costing: p.Study(items[i]).Costing(period)})
	})
}

// An overall is the search for the prices that give a catalogue's target and keep its limit.
type overall struct {
	*Request
	planner        *Planner
	today, earlier choices.Ladders
	// The formulas are asked for these, which move until the plan's own figures are those that the user wants.
	fillRate, stock float64
	// Once a plan has exceeded the limit, these are that plan and the nearest rounds on either side of the limit.
	without      *result.Tradeoff
	above, below round
}

// A round is the stock that the formulas were asked for, and what the plan then held.
type round struct{ asked, held float64 }

// mostCurveItems keeps the picture from doubling the time of a very large plan that has no use for it otherwise.
const mostCurveItems = 50_000

// newOverall returns nil if there is neither a target or limit to keep nor a curve to draw.
func (r *Request) newOverall(ctx context.Context, planner *Planner, with Means) (*overall, error) {
	items := r.Fit()
	isPriced := slices.ContainsFunc(items, func(item *catalogue.Item) bool { return item.UnitValue() > 0 })
	if !r.Goals.SetLevels() && (!with.DrawsCurve || !isPriced || len(items) > mostCurveItems) {
		return nil, nil
	}
	with.Progress.Begin("weighing the items", 0)
	planner.KeepForecasts(items)
	o := &overall{Request: r, planner: planner}
	o.fillRate = 1 - (1-r.Goals.FillRate)*(1-margin)
	var err error
	o.earlier, err = planner.ladders(ctx, r.Catalogue, r.Calendar.Length-r.Holdout)
	o.today = o.earlier
	if err == nil && r.Holdout > 0 && r.Goals.SetLevels() {
		o.today, err = planner.ladders(ctx, r.Catalogue, r.Calendar.Length)
	}
	return o, err
}

func (o *overall) pricesOf(ladders choices.Ladders) (prices options.Prices) {
	prices.ByValue = o.Goals.ByValue
	if o.Goals.FillRate > 0 {
		prices = ladders.ForTarget(prices, o.fillRate)
	}
	if o.without != nil {
		prices = ladders.ForLimit(prices, o.stock)
	}
	return prices
}

// The formulas leave out lost sales, searches, depots and suppliers' cycles, so a plan is made again, a few times at
// most, until its own figures are within these of the target and the limit.
const (
	mostRounds     = 8
	belowTarget    = 0.0004 // which is still printed as the target
	aboveTarget    = 0.004
	margin         = 0.03 // of the shortages; a round aims so far above the target, where there is more room
	belowLimit     = 0.03
	withinTheLimit = 0.015 // what a later round aims below it
)

// settle sets the planner's prices, and returns the answers under them.
func (o *overall) settle(answer func() (*collection, error)) (best *collection, _ error) {
	var bestBasis options.Basis
	least := math.Inf(1)
	for rounds := 0; rounds < mostRounds && least > 0; rounds++ {
		o.planner.Prices = o.pricesOf(o.today)
		if o.Holdout > 0 {
			o.planner.EarlierPrices = o.pricesOf(o.earlier)
		}
		answers, err := answer()
		if err != nil {
			return nil, err
		}
		planned, err := answers.plan()
		if err != nil {
			return nil, err
		}
		if miss := o.correct(planned.Served(o.Goals.ByValue, result.Expectation)); miss < least {
			best, bestBasis, least = answers, o.planner.Basis, miss
		}
	}
	o.planner.Basis = bestBasis
	return best, nil
}

// correct moves what the formulas are asked for, and returns how far a plan is from what the user wants. To do more
// than that counts for little.
func (o *overall) correct(got result.Tradeoff) (miss float64) {
	const slight = 1e-3
	goals := o.Goals
	if limit := goals.StockLimit; limit > 0 && (o.without != nil || got.StockValue > limit) {
		o.closeIn(got)
		share := got.StockValue / limit
		return max(0, share-1) + slight*max(0, 1-belowLimit-share)
	}
	if goals.FillRate == 0 {
		return 0
	}
	short := goals.FillRate - got.FillRate
	allowed := 1 - goals.FillRate
	o.fillRate = 1 - (1-o.fillRate)*(1-margin)*allowed/max(1-got.FillRate, allowed/2)
	if short < 0 && o.today.AreAboveTarget(goals.ByValue, goals.FillRate) {
		return 0
	}
	return max(0, short-belowTarget) + slight*max(0, -short-aboveTarget)
}

// closeIn moves the stock that the formulas are asked for, along the line between the nearest rounds. Until one has
// kept the limit, that line runs to no stock at all.
func (o *overall) closeIn(got result.Tradeoff) {
	if o.without == nil {
		o.stock = o.earlier.StockValue(o.pricesOf(o.earlier))
		o.without = &got
	}
	if got.StockValue > o.Goals.StockLimit {
		o.above = round{o.stock, got.StockValue}
	} else {
		o.below = round{o.stock, got.StockValue}
	}
	share := (o.Goals.StockLimit*(1-withinTheLimit) - o.below.held) / (o.above.held - o.below.held)
	if o.below.asked > 0 {
		const leastStep = 0.2 // which gets past a jump, as from one cycle to another
		share = min(max(share, leastStep), 1-leastStep)
	}
	o.stock = o.below.asked + share*(o.above.asked-o.below.asked)
}

// report puts the target, the limit and the curve in a plan's output, and returns a warning if one is not kept.
func (o *overall) report(output *result.PlanOutput) (warnings []string) {
	plan, goals := output.Plan, o.Goals
	got := plan.Served(goals.ByValue, result.Expectation)
	if goals.FillRate > 0 {
		shortage := result.Round(o.planner.Prices.Shortage)
		plan.Overall = &result.OverallTarget{FillRate: goals.FillRate, ByValue: goals.ByValue, Shortage: shortage}
		if got.FillRate < goals.FillRate-aboveTarget && o.without == nil {
			warnings = append(warnings,
				fmt.Sprintf("no levels were found that serve %.4g%% overall; these serve %.1f%%",
					100*goals.FillRate, 100*got.FillRate))
		}
	}
	if goals.StockLimit > 0 {
		plan.StockLimit = &result.StockLimit{Limit: goals.StockLimit, Without: o.without}
		if got.StockValue > goals.StockLimit {
			warnings = append(warnings, fmt.Sprintf("the stock cannot be held to %v: with its minimum orders, packs "+
				"and times between orders, it is worth %.0f", goals.StockLimit, got.StockValue))
		}
	}
	if plan.StockValue == nil {
		return warnings
	}
	if goals.SetLevels() {
		plan.FillRateByValue = new(plan.Served(true, result.Expectation).FillRate)
	}
	output.Curve = o.earlier.Curve(goals.ByValue, goals.FillRate > 0 && o.without == nil)
	output.Curve.Plan = got
	if plan.Current != nil {
		output.Curve.Current = new(plan.Served(goals.ByValue, func(item *result.PlannedItem) *result.Outcome {
			return cmp.Or(item.Current, &item.Expected)
		}))
	}
	return warnings
}

// spend cuts a plan's orders to the limit on spending, if there is one.
func (r *Request) spend(plan *result.Plan, prices options.Prices) {
	if r.Goals.SpendLimit == 0 {
		return
	}
	byName := map[string]*catalogue.Item{}
	for _, item := range r.Fit() {
		byName[item.Name] = item
	}
	items := make([]*catalogue.Item, len(plan.Items))
	todays := make([]*result.Today, len(plan.Items))
	for i, planned := range plan.Items {
		items[i], todays[i] = byName[planned.Item], planned.Today
	}
	prices.ByValue = r.Goals.ByValue
	plan.SpendLimit = choices.Spend(r.Goals.SpendLimit, prices, items, todays)
}
