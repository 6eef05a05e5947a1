package host

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A requestEncoder fills the requests of one Decide stream.
type requestEncoder struct {
	joint    bool
	points   []*stateEncoder // those of a group, or else one for all the buyers of the stream
	supplier *stateEncoder
	others   map[string]*stateEncoder
}

// newRequestEncoder takes the policy at each point of a group, or else only one.
func newRequestEncoder(policies ...*Policy) *requestEncoder {
	seen := func() *stateEncoder {
		return &stateEncoder{request: &protocol.DecideRequest{}, cover: policies[0].item.LeadMean + 1, perishable: true}
	}
	e := &requestEncoder{
		joint: policies[0].Joint, points: protocol.Each(policies, (*Policy).stateEncoder),
		supplier: seen(), others: map[string]*stateEncoder{},
	}
	for _, name := range policies[0].reads {
		e.others[name] = seen()
	}
	return e
}

// add adds a point's state. That of a group's first also brings what the decision sees besides.
func (e *requestEncoder) add(point int, run uint32, state *inventory.State) {
	e.points[point].add(run, state)
	if point > 0 {
		return
	}
	if supplier := state.Supplier(); supplier != nil {
		e.supplier.add(run, supplier)
	}
	for name, other := range e.others {
		other.add(run, cmp.Or(state.Other(name), state)) // outside a run there is no other
	}
}

func (e *requestEncoder) decisions() int { return len(e.points[0].request.Run) }

func (e *requestEncoder) request() *protocol.DecideRequest {
	x := e.points[0].request
	if e.joint {
		own := func(point *stateEncoder) *protocol.DecideRequest { return point.request }
		x = &protocol.DecideRequest{Points: protocol.Each(e.points, own)}
	}
	if len(e.supplier.request.Run) > 0 {
		x.Supplier = e.supplier.request
	}
	x.Others = make(map[string]*protocol.DecideRequest, len(e.others))
	for name, other := range e.others {
		x.Others[name] = other.request
	}
	return x
}

func (e *requestEncoder) clear() {
	for _, point := range e.points {
		point.clear()
	}
	e.supplier.clear()
	for _, other := range e.others {
		other.clear()
	}
}

// A stateEncoder fills one point's part of those requests.
type stateEncoder struct {
	request    *protocol.DecideRequest
	cover      float64               // the item's mean lead time and one period
	forecasts  []*inventory.Forecast // those that the request has
	perishable bool
}

func (p *Policy) stateEncoder() *stateEncoder {
	item := p.setup.Item
	return &stateEncoder{
		request: &protocol.DecideRequest{Setup: p.setup}, cover: item.LeadMean + 1, perishable: item.ShelfLife > 0,
	}
}

// addRun adds a run to the stream's first request, and returns its position.
func (e *stateEncoder) addRun(params map[string]float64) uint32 {
	e.request.Runs = append(e.request.Runs, &protocol.Params{Values: params})
	return uint32(len(e.request.Runs) - 1)
}

// clear empties the request for the next batch, and keeps its memory.
func (e *stateEncoder) clear() {
	x := e.request
	e.request = &protocol.DecideRequest{
		Run: x.Run[:0], Time: x.Time[:0], Level: x.Level[:0], NetStock: x.NetStock[:0], Position: x.Position[:0],
		TotalDemand: x.TotalDemand[:0], OpenCount: x.OpenCount[:0],
		OpenQuantity: x.OpenQuantity[:0], OpenAge: x.OpenAge[:0], Forecast: x.Forecast[:0],
		BatchCount: x.BatchCount[:0], BatchQuantity: x.BatchQuantity[:0], BatchAge: x.BatchAge[:0],
	}
	e.forecasts = e.forecasts[:0]
}

func (e *stateEncoder) add(run uint32, state *inventory.State) {
	x := e.request
	x.Run = append(x.Run, run)
	x.Time = append(x.Time, state.Time())
	x.Level = append(x.Level, state.Level())
	x.NetStock = append(x.NetStock, state.NetStock())
	x.Position = append(x.Position, state.Position())
	x.TotalDemand = append(x.TotalDemand, state.TotalDemand())
	x.Forecast = append(x.Forecast, e.placeOf(state.Forecast()))
	open := state.OpenOrders()
	x.OpenCount = append(x.OpenCount, uint32(len(open)))
	for _, order := range open {
		x.OpenQuantity = append(x.OpenQuantity, order.Quantity)
		x.OpenAge = append(x.OpenAge, order.Age)
	}
	if e.perishable {
		x.BatchCount = append(x.BatchCount, uint32(len(state.StockByAge())))
		for _, batch := range state.StockByAge() {
			x.BatchQuantity = append(x.BatchQuantity, batch.Quantity)
			x.BatchAge = append(x.BatchAge, uint32(batch.Age))
		}
	}
}

// placeOf returns a forecast's position in the request, to which it adds one that is new.
func (e *stateEncoder) placeOf(forecast *inventory.Forecast) uint32 {
	if place := slices.Index(e.forecasts, forecast); place >= 0 {
		return uint32(place)
	}
	e.forecasts = append(e.forecasts, forecast)
	e.request.Forecasts = append(e.request.Forecasts, encodeForecast(forecast, e.cover))
	return uint32(len(e.forecasts) - 1)
}

func encodeForecast(forecast *inventory.Forecast, cover float64) *protocol.Forecast {
	if forecast == nil {
		return nil
	}
	return &protocol.Forecast{
		Demand: forecast.Demand, WholeUnits: forecast.WholeUnits,
		SizeChance:   protocol.Each(forecast.Sizes, func(s inventory.Size) float64 { return s.Chance }),
		SizeRelative: protocol.Each(forecast.Sizes, func(s inventory.Size) float64 { return s.Relative }),
		CoverMean:    forecast.Mean(cover), CoverSd: forecast.SD(cover),
		Regimes: protocol.Each(forecast.Regimes, func(r inventory.Regime) *protocol.Forecast_Regime {
			return &protocol.Forecast_Regime{Chance: r.Chance, Level: r.Level, Dispersion: r.Dispersion}
		}),
	}
}
