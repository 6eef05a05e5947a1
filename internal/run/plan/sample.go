package plan

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/run/forecaster"
)

// A Sample is all that a pool is learnt from. No price, cost or stock is part of it.
type Sample struct {
	Seasons forecaster.Calendar
	Items   []SampledItem
}

// A SampledItem is a forecaster.Series that can be written as JSON.
type SampledItem struct {
	Demand, Given Values
	Cover         float64
	Group         string
}

func (s Sample) series() []forecaster.Series {
	series := make([]forecaster.Series, len(s.Items))
	for i, item := range s.Items {
		series[i] = forecaster.Series{Demand: item.Demand, Given: item.Given, Cover: item.Cover, Group: item.Group}
	}
	return series
}

func (r *Request) sample(planner *Planner) Sample {
	sample := Sample{Seasons: r.seasons()}
	for _, item := range drawn(r.items, sampleSize) {
		series := planner.series(item)
		sample.Items = append(sample.Items, SampledItem{series.Demand, series.Given, series.Cover, series.Group})
	}
	return sample
}

// sampleSize bounds the time and the memory of learning. More items would hardly change what is learnt.
const sampleSize = 3000

// drawn returns so many of the items, in their order. It draws by a hash of the name, so that adding or removing an
// item seldom changes the sample of a large catalogue, and with it the plan of every other item.
func drawn(items []*Item, count int) []*Item {
	if len(items) <= count {
		return items
	}
	lots := make([]uint64, len(items))
	places := make([]int, len(items))
	for i, item := range items {
		digest := sha256.Sum256([]byte(item.Name))
		lots[i] = binary.LittleEndian.Uint64(digest[:])
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(lots[a], lots[b]) })
	slices.Sort(places[:count])
	sample := make([]*Item, count)
	for i := range sample {
		sample[i] = items[places[i]]
	}
	return sample
}

// seasons returns the lengths of a week and a year in the history's periods.
func (r *Request) seasons() (seasons forecaster.Calendar) {
	seasons.PeriodsInYear, _ = r.Demand.Periods(calendar.Duration{Amount: 1, Unit: calendar.Year})
	if r.Demand.Period == calendar.Day {
		week, _ := r.Demand.Periods(calendar.Duration{Amount: 1, Unit: calendar.Week})
		seasons.PeriodsInWeek = int(week + 0.5)
	}
	return seasons
}
