package plan

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// A Sample is all that a pool is learnt from. No price, cost or stock is part of it.
type Sample struct {
	Seasons forecasts.Calendar
	Items   []forecasts.Series
}

func sampleOf(c *catalogue.Catalogue) Sample {
	items := c.Fit()
	own := slices.DeleteFunc(slices.Clone(items), func(item *catalogue.Item) bool {
		return item.IsPassedOn || item.IsDepot
	})
	if len(own) > 0 {
		items = own
	}
	sample := Sample{Seasons: c.Calendar.Seasons()}
	for _, item := range drawn(items, sampleSize) {
		sample.Items = append(sample.Items, item.Series())
	}
	return sample
}

const (
	// sampleSize bounds the time and the memory of learning. More items would hardly change what is learnt.
	sampleSize = 3000
	// In a catalogue of manySamples, keeping the sample's forecasts would save 2% of the time for 15% of the memory.
	manySamples = 10
)

// drawn returns so many of the items, in their order. It draws by a hash of the name, so that adding or removing an
// item seldom changes the sample of a large catalogue, and with it the plan of every other item.
func drawn(items []*catalogue.Item, count int) []*catalogue.Item {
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
	slices.SortFunc(places, func(a, b int) int { return cmp.Or(cmp.Compare(lots[a], lots[b]), a-b) })
	slices.Sort(places[:count])
	sample := make([]*catalogue.Item, count)
	for i := range sample {
		sample[i] = items[places[i]]
	}
	return sample
}
