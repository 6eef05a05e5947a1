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
	// Item is the item as its policy is tuned, with the review period and the costs that the choices across items give
	// it. Its figures are stated at the costs that it was Given.
	Item, Given *catalogue.Item
	Steps       Steps
	seed        int64
	made        madeForecasts // which the studies of one item share
}

// madeForecasts are an item's, by what they were made for.
type madeForecasts map[forecastKey]forecasts.Result

type forecastKey struct {
	first, horizon int
	cover          float64
}

// Study begins the work on an item.
func (t *Tuner) Study(item *catalogue.Item) *Study {
	seed := seedFor(t.defaults.Model.Seed, item.Training(t.Holdout))
	s := Study{Tuner: t, Given: item, seed: seed, made: t.kept[item]}
	if s.made == nil {
		s.made = madeForecasts{}
	}
	return s.of(item)
}

// KeepForecasts has some items' forecasts kept from one study to the next, in place of those that were. No such item
// may be studied by two goroutines at once.
func (t *Tuner) KeepForecasts(items []*catalogue.Item) {
	t.kept = map[*catalogue.Item]madeForecasts{}
	for _, item := range items {
		t.kept[item] = madeForecasts{}
	}
}

// of returns the study of the same item with other settings.
func (s Study) of(item *catalogue.Item) *Study {
	s.Item = item
	s.Steps = s.stepsFor(item.ReviewPeriod, item.ShelfLife)
	return &s
}

// Describe returns what to expect of a decision, with the levels of its dated form. A depot's include what is to be
// held below it.
func (s *Study) Describe(ctx context.Context, decided, dated *Decision, below float64) (*result.PlannedItem, error) {
	planned := &result.PlannedItem{
		Item: s.Item.Name, Policy: s.Steps.inPeriods(decided.Policy), Forecast: s.covered(dated),
		Exceptions: slices.Clone(s.Item.Exceptions), Notes: slices.Clone(s.Item.Notes),
	}
	planned.Effects = effectsOf(decided)
	planned.ReorderLevel, planned.OrderUpTo = dated.Stated(below)
	if err := s.expect(ctx, decided, planned); err != nil {
		return nil, err
	}
	if s.Item.NotOrdered == "" {
		s.remark(decided, decided.Outlook.Findings, planned)
	}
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
	horizon := int(math.Ceil(min(series.Cover+s.Item.Reach, longestHorizon)))
	horizon = max(horizon, len(s.Pool.Calendar.ClosedDays))
	if s.Item.Model.Costs.Order > 0 || s.Item.Terms != (result.Terms{}) {
		horizon += lotHorizon
	}
	key := forecastKey{first, horizon, series.Cover}
	if _, isMade := s.made[key]; !isMade {
		s.made[key] = s.Pool.Forecast(series, first, horizon)
	}
	return s.made[key]
}
