package sdk

import (
	"iter"
	"reflect"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A stateDecoder reads the states of one Decide stream.
type stateDecoder struct {
	fallback  *inventory.Forecast   // for a host that sends none
	forecasts []*inventory.Forecast // of the last message
}

// states yields each run's position and state. A state is valid until the next is yielded.
func (d *stateDecoder) states(x *protocol.DecideRequest) iter.Seq2[int, *inventory.State] {
	d.forecasts = protocol.Each(x.Forecasts, d.keep)
	return func(yield func(int, *inventory.State) bool) {
		var open []inventory.OpenOrder
		var batches []inventory.Batch
		next := 0
		nextBatch := 0
		for i, run := range x.Run {
			open = open[:0]
			for range x.OpenCount[i] {
				open = append(open, inventory.OpenOrder{Quantity: x.OpenQuantity[next], Age: x.OpenAge[next]})
				next++
			}
			snapshot := inventory.Snapshot{
				Time: x.Time[i], Level: &x.Level[i], NetStock: x.NetStock[i], Position: &x.Position[i],
				TotalDemand: x.TotalDemand[i], OpenOrders: open, Forecast: d.fallback,
			}
			if len(x.Forecast) > 0 {
				snapshot.Forecast = d.forecasts[x.Forecast[i]]
			}
			if len(x.BatchCount) > 0 {
				batches = batches[:0]
				for range x.BatchCount[i] {
					age := int(x.BatchAge[nextBatch])
					batches = append(batches, inventory.Batch{Quantity: x.BatchQuantity[nextBatch], Age: age})
					nextBatch++
				}
				snapshot.StockByAge = batches
			}
			if !yield(int(run), snapshot.State()) {
				return
			}
		}
	}
}

// keep returns the pointer of a forecast that the last message had too, as a State promises.
func (d *stateDecoder) keep(x *protocol.Forecast) *inventory.Forecast {
	forecast := decodeForecast(x)
	for _, known := range d.forecasts {
		if reflect.DeepEqual(known, forecast) {
			return known
		}
	}
	return forecast
}

func decodeForecast(x *protocol.Forecast) *inventory.Forecast {
	if x == nil {
		return nil
	}
	forecast := &inventory.Forecast{Demand: x.Demand, WholeUnits: x.WholeUnits}
	for _, r := range x.Regimes {
		regime := inventory.Regime{Chance: r.Chance, Level: r.Level, Dispersion: r.Dispersion}
		forecast.Regimes = append(forecast.Regimes, regime)
	}
	for i, chance := range x.SizeChance {
		forecast.Sizes = append(forecast.Sizes, inventory.Size{Chance: chance, Relative: x.SizeRelative[i]})
	}
	return forecast
}
