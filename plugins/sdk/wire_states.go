package sdk

import (
	"reflect"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A requestDecoder reads the requests of one Decide stream, a decision at a time.
type requestDecoder struct {
	points   []stateDecoder // that are decided for
	supplier stateDecoder
	others   map[string]*stateDecoder
	states   []*inventory.State
}

// begin turns to a request, and to its part for each point.
func (d *requestDecoder) begin(x *protocol.DecideRequest, points ...*protocol.DecideRequest) {
	for i, point := range points {
		d.points[i].begin(point)
	}
	d.supplier.begin(x.Supplier)
	if d.others == nil {
		d.others = map[string]*stateDecoder{}
	}
	for name, other := range x.Others {
		if d.others[name] == nil {
			d.others[name] = &stateDecoder{}
		}
		d.others[name].begin(other)
	}
}

// next returns the state of each point at the next decision. They are valid until the one after it.
func (d *requestDecoder) next() []*inventory.State {
	var supplier *inventory.State
	if d.supplier.request != nil {
		supplier = d.supplier.next().State()
	}
	var others map[string]*inventory.State
	if len(d.others) > 0 {
		others = make(map[string]*inventory.State, len(d.others))
	}
	for name, other := range d.others {
		others[name] = other.next().State()
	}
	d.states = d.states[:0]
	for i := range d.points {
		snapshot := d.points[i].next()
		snapshot.Supplier = supplier
		snapshot.Others = others
		d.states = append(d.states, snapshot.State())
	}
	return d.states
}

// A stateDecoder reads the states of one point.
type stateDecoder struct {
	fallback  *inventory.Forecast   // for a host that sends none
	forecasts []*inventory.Forecast // of the last message

	request                         *protocol.DecideRequest
	nextState, nextOrder, nextBatch int
	open                            []inventory.OpenOrder
	batches                         []inventory.Batch
}

func (d *stateDecoder) begin(x *protocol.DecideRequest) {
	d.forecasts = protocol.Each(x.GetForecasts(), d.keep)
	d.request = x
	d.nextState, d.nextOrder, d.nextBatch = 0, 0, 0
}

func (d *stateDecoder) next() inventory.Snapshot {
	x, i := d.request, d.nextState
	d.nextState++
	d.open = d.open[:0]
	for range x.OpenCount[i] {
		d.open = append(d.open, inventory.OpenOrder{Quantity: x.OpenQuantity[d.nextOrder], Age: x.OpenAge[d.nextOrder]})
		d.nextOrder++
	}
	snapshot := inventory.Snapshot{
		Time: x.Time[i], Level: &x.Level[i], NetStock: x.NetStock[i], Position: &x.Position[i],
		TotalDemand: x.TotalDemand[i], OpenOrders: d.open, Forecast: d.fallback,
	}
	if len(x.Forecast) > 0 {
		snapshot.Forecast = d.forecasts[x.Forecast[i]]
	}
	if len(x.BatchCount) > 0 {
		d.batches = d.batches[:0]
		for range x.BatchCount[i] {
			age := int(x.BatchAge[d.nextBatch])
			d.batches = append(d.batches, inventory.Batch{Quantity: x.BatchQuantity[d.nextBatch], Age: age})
			d.nextBatch++
		}
		snapshot.StockByAge = d.batches
	}
	return snapshot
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
