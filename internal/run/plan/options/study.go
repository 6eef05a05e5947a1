package options

import (
	"context"
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// A Study is the work on one item.
type Study struct {
	*Tuner
	Item  *catalogue.Item
	Steps Steps
	seed  int64
}

// Study begins the work on an item.
func (t *Tuner) Study(item *catalogue.Item) *Study {
	seed := seedFor(t.defaults.Model.Seed, item.Training(t.Holdout))
	return &Study{t, item, t.stepsFor(item.ReviewPeriod, item.ShelfLife), seed}
}

// Describe returns a decision's levels, and what to expect of them.
func (s *Study) Describe(ctx context.Context, decided *Decision) (*result.PlannedItem, error) {
	cover := s.Item.Cover()
	outlook := decided.Outlook
	planned := &result.PlannedItem{
		Item: s.Item.Name, Policy: s.Steps.inPeriods(decided.Policy), Exceptions: slices.Clone(s.Item.Exceptions),
		Forecast: &result.Covered{
			Periods: result.Round(cover),
			Demand:  result.Round(outlook.Forecasts[0].Mean(cover)),
			SD:      result.Round(outlook.Forecasts[0].SD(cover)),
		},
	}
	if decided.Levels != nil {
		planned.ReorderLevel = new(result.Round(decided.Levels.ReorderLevel))
		planned.OrderUpTo = new(result.Round(decided.Levels.OrderUpTo))
	}
	if err := s.expect(ctx, decided, planned); err != nil {
		return nil, err
	}
	s.remark(decided, outlook.Findings, planned)
	return planned, nil
}

// seedFor gives an item random numbers of its own, so that the noise of the items' simulations cancels in the total.
// Items with the same history get the same ones, and so the same levels.
func seedFor(seed int64, history []float64) int64 {
	digest := fnv.New32a()
	_ = binary.Write(digest, binary.LittleEndian, history) // a hash takes any bytes
	return seed + int64(digest.Sum32())
}

// lotHorizon is the periods beyond the cover for which a policy is shown the forecast, where it may order in lots.
const lotHorizon = 13

// forecast returns the item's forecasts from the start of a period on.
func (s *Study) forecast(first int) forecasts.Result {
	const longestHorizon = 1000 // periods; the last of them stands for the rest
	series := s.Item.Series()
	horizon := int(math.Ceil(min(series.Cover, longestHorizon)))
	if s.Item.Model.Costs.Order > 0 {
		horizon += lotHorizon
	}
	return s.Pool.Forecast(series, first, horizon)
}
