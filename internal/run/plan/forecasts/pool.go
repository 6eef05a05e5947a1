package forecasts

import (
	"sync"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// A Pool is what the items of a catalogue have in common. It is stored as JSON, so what it has learnt is in exported
// fields, down to those of its parts.
type Pool struct {
	Calendar Calendar
	Items    int // that it was learnt from
	// Indices has each cycle's seasonal indices: of the whole catalogue under "", and of each group.
	Indices map[string][][]float64
	Effects *effects.Model `json:",omitempty"` // nil if no item had drivers or stockouts
	// Periods has what was known at the start of each period, and last what is known after the history.
	Periods []poolPeriod

	followed sync.Map // by seriesKey: the trackers of the sample at the end of the history, until they are resumed
}

// A seriesKey tells a series of the sample from any other, and from the same with another cover or forecast.
type seriesKey struct {
	demand, given *float64
	cover         float64
}

func keyOf(series Series) seriesKey {
	key := seriesKey{demand: &series.Demand[0], cover: series.Cover}
	if len(series.Given) > 0 {
		key.given = &series.Given[0]
	}
	return key
}

// ForgetSample frees the memory of the sample's items, which are then followed anew as any other is.
func (p *Pool) ForgetSample() { p.followed.Clear() }

// resume returns a series' tracker at the start of a period or before it.
func (p *Pool) resume(series Series, period int) *tracker {
	if period == len(series.Demand) {
		if item, isFollowed := p.followed.LoadAndDelete(keyOf(series)); isFollowed {
			return item.(*tracker)
		}
	}
	return p.track(p.adjust(series))
}

// A poolPeriod is what the catalogue has shown before one period.
type poolPeriod struct {
	Sales     salesPrior
	Sizes     []inventory.Size   // of intermittent items' sales, relative to the size that was expected
	LogSizes  []float64          // their logarithms, which every item needs in every period
	Losses    [classes][]float64 // the methods' recent errors, relative to their mean
	LossItems [classes]float64   // that those are worth
	Errors    *errorPrior
	Chances   [classes][kindCount]float64

	Comebacks comebacks `json:",omitzero"`
}
