package plan

import (
	"context"
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"
	"strconv"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/forecaster"
)

// An itemPlan is the work on one item.
type itemPlan struct {
	*Planner
	item   *Item
	review float64 // in periods
	steps  steps
	seed   int64
}

// lotHorizon is the periods beyond the cover for which a policy is shown the forecast, where it may order in lots.
const lotHorizon = 13

func (p *Planner) newItemPlan(item *Item) *itemPlan {
	w := &itemPlan{Planner: p, item: item}
	w.review, _ = p.reviewPeriod(item)
	w.steps = p.stepsFor(w.review, item.ShelfLife)
	w.seed = seedFor(p.defaults.Model.Seed, item.training(p.basis.Holdout))
	return w
}

// planItem is the whole work on one item.
func (p *Planner) planItem(ctx context.Context, item *Item) (Answer, error) {
	w := p.newItemPlan(item)

	// The levels are those at the start of the held-out periods, and the order is today's.
	today := len(item.Demand)
	start := today - p.basis.Holdout
	outlook := w.forecast(start)
	decided, err := w.decide(ctx, outlook)
	if err != nil {
		return Answer{}, err
	}
	planned, err := w.describe(ctx, decided, outlook)
	if err != nil {
		return Answer{}, err
	}

	answer := Answer{Planned: planned, Follows: decided.follows}
	if start < today && !slices.ContainsFunc(item.Demand[start:], math.IsNaN) {
		if err := w.backtest(ctx, decided, outlook, &answer); err != nil {
			return Answer{}, err
		}
	}
	if item.Stock == nil {
		return answer, nil
	}
	if start < today {
		outlook = w.forecast(today)
		decided, err = w.decide(ctx, outlook)
		if err != nil {
			return Answer{}, err
		}
	}
	return answer, w.order(ctx, decided, outlook, planned)
}

// describe returns a decision's levels, and what to expect of them.
func (w *itemPlan) describe(
	ctx context.Context, decided *decision, outlook forecaster.Result,
) (*result.PlannedItem, error) {
	cover := w.series(w.item).Cover
	planned := &result.PlannedItem{
		Item: w.item.Name, Policy: w.steps.inPeriods(decided.policy), Exceptions: slices.Clone(w.item.Exceptions),
		Forecast: &result.Forecast{
			Periods: sixDigits(cover),
			Demand:  sixDigits(outlook.Forecasts[0].Mean(cover)),
			SD:      sixDigits(outlook.Forecasts[0].SD(cover)),
		},
	}
	if decided.levels != nil {
		planned.ReorderLevel = new(sixDigits(decided.levels.ReorderLevel))
		planned.OrderUpTo = new(sixDigits(decided.levels.OrderUpTo))
	}
	if err := w.expect(ctx, decided, planned); err != nil {
		return nil, err
	}
	w.remark(decided, outlook.Findings, planned)
	return planned, nil
}

// seedFor gives an item random numbers of its own, so that the noise of the items' simulations cancels in the total.
// Items with the same history get the same ones, and so the same levels.
func seedFor(seed int64, history []float64) int64 {
	digest := fnv.New32a()
	_ = binary.Write(digest, binary.LittleEndian, history) // a hash takes any bytes
	return seed + int64(digest.Sum32())
}

// series returns an item as the forecaster sees it.
func (p *Planner) series(item *Item) forecaster.Series {
	lead, _ := item.Model.LeadTime.Moments()
	review, _ := p.reviewPeriod(item)
	cover := lead + item.Model.Rules.OrderDelay + review
	return forecaster.Series{Demand: item.Demand, Cover: cover, Group: item.Category, Given: item.Forecast}
}

// leadTime returns the mean periods from placing an order to its arrival.
func (w *itemPlan) leadTime() float64 { return w.series(w.item).Cover - w.review }

// forecast returns the item's forecasts from the start of a period on.
func (w *itemPlan) forecast(first int) forecaster.Result {
	const longestHorizon = 1000 // periods; the last of them stands for the rest
	series := w.series(w.item)
	horizon := int(math.Ceil(min(series.Cover, longestHorizon)))
	if w.item.Model.Costs.Order > 0 {
		horizon += lotHorizon
	}
	return w.basis.Pool.Forecast(series, first, horizon)
}

// roundingError is the relative size below which a quantity is only the residue of arithmetic.
const roundingError = 1e-9

// sixDigits rounds a figure for people to read, but keeps every digit of its whole part.
func sixDigits(x float64) float64 {
	const sixFigures = 1e5
	if math.Abs(x) >= sixFigures {
		return math.Round(x)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return rounded
}
