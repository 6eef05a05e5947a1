package host

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

const (
	// probesAtOnce narrows the reorder level sixteenfold with each message.
	probesAtOnce = 16
	// probeSDs puts the highest probe beyond any safety stock.
	probeSDs = 12
	// levelDigits is the precision to which a fractional level is found, as a share of the highest probe.
	levelDigits = 1e-7
)

// Levels say when a policy orders and how much: at or below the first, up to the second.
type Levels struct{ ReorderLevel, OrderUpTo float64 }

// Levels returns a policy's levels under a forecast, and is the one place that a plan takes them from. A policy may
// state them, as an inventory.Leveler. Any other is asked for its order at many positions, with all of the stock on
// hand. It has no levels if it orders at all of them, or at none.
func (p *Policy) Levels(ctx context.Context, params sdk.Params, forecast *inventory.Forecast) (*Levels, error) {
	ask := func(positions ...float64) ([]Reply, error) {
		states := make([]*inventory.State, len(positions))
		for i, position := range positions {
			states[i] = inventory.Snapshot{NetStock: position, Forecast: forecast}.State()
		}
		return p.Ask(ctx, params, states...)
	}
	replies, err := ask(0)
	if err != nil {
		return nil, err
	}
	if replies[0].levels != nil {
		return replies[0].levels, nil
	}

	// The probes are whole multiples of the grain, between one at which it orders and one at which it does not.
	reach, grain := probeRange(p.item, params, forecast)
	low, high := -reach, reach
	replies, err = ask(low*grain, high*grain)
	if err != nil || replies[0].Order == 0 || replies[1].Order > 0 {
		return nil, err
	}
	order := replies[0].Order
	for high-low > 1 {
		stride := math.Ceil((high - low) / probesAtOnce)
		var positions []float64
		for probe := low + stride; probe < high; probe += stride {
			positions = append(positions, probe*grain)
		}
		replies, err = ask(positions...)
		if err != nil {
			return nil, err
		}
		start := low
		for i, reply := range replies {
			if reply.Order > 0 {
				low = start + float64(i+1)*stride
				order = reply.Order
			}
		}
		high = min(high, low+stride)
	}
	return &Levels{ReorderLevel: low * grain, OrderUpTo: low*grain + order}, nil
}

// LevelsOfEach returns a policy's levels under each of some forecasts, in one call if it states them.
func (p *Policy) LevelsOfEach(
	ctx context.Context, params sdk.Params, forecasts []*inventory.Forecast,
) ([]*Levels, error) {
	states := make([]*inventory.State, len(forecasts))
	for i, forecast := range forecasts {
		states[i] = inventory.Snapshot{Forecast: forecast}.State()
	}
	replies, err := p.Ask(ctx, params, states...)
	levels := make([]*Levels, len(forecasts))
	for i := 0; err == nil && i < len(levels); i++ {
		levels[i] = replies[i].levels
		if levels[i] == nil {
			levels[i], err = p.Levels(ctx, params, forecasts[i])
		}
	}
	return levels, err
}

// probeRange returns the number of grains that no sensible level is further from 0 than, and the size of a grain.
func probeRange(item inventory.Item, params sdk.Params, forecast *inventory.Forecast) (grains, grain float64) {
	cover := item.LeadMean + max(1, params[sdk.ReviewPeriodName])
	reach := 1 + item.Lot() + forecast.Mean(cover) + probeSDs*forecast.SD(cover)
	for _, name := range slices.Sorted(maps.Keys(params)) {
		reach += math.Abs(params[name])
	}
	grain = 1
	if !forecast.WholeUnits {
		grain = math.Pow10(int(math.Floor(math.Log10(reach * levelDigits))))
	}
	const mostGrains = 1 << 50 // whole numbers are exact up to here
	return min(math.Ceil(2*reach/grain), mostGrains), grain
}
