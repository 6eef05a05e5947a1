package plan

import (
	"context"
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/host"
)

const (
	// probesAtOnce narrows the reorder level sixteenfold with each message.
	probesAtOnce = 16
	// probeSDs puts the highest probe beyond any safety stock.
	probeSDs = 12
	// levelDigits is the precision to which a fractional level is found, as a share of the highest probe.
	levelDigits = 1e-7
)

// askForLevels returns the levels that the policy states. One that states none is asked for its order at many
// positions, with all of the stock on hand. It has no levels if it orders at all of them, or at none.
func (d *decision) askForLevels(ctx context.Context) (*host.Levels, error) {
	ask := func(positions ...float64) ([]host.Reply, error) {
		states := make([]*inventory.State, len(positions))
		for i, position := range positions {
			states[i] = inventory.Snapshot{NetStock: position, Forecast: d.forecast}.State()
		}
		return d.fitted.Ask(ctx, d.policy.Params.Map(), states...)
	}
	replies, err := ask(0)
	if err != nil {
		return nil, err
	}
	if replies[0].Levels != nil {
		return replies[0].Levels, nil
	}

	// The probes are whole multiples of the grain, between one at which it orders and one at which it does not.
	reach, grain := d.probeRange()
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
	return &host.Levels{ReorderLevel: low * grain, OrderUpTo: low*grain + order}, nil
}

// askIfFollows reports whether the policy orders more once it has seen and is forecast far more demand.
func (d *decision) askIfFollows(ctx context.Context) (bool, error) {
	if d.fitted.SelfTuning {
		return followsByItself(d.fitted), nil
	}
	const rise = 10
	risen := *d.forecast
	risen.Demand = []float64{rise * (1 + d.forecast.Mean(1))}
	replies, err := d.fitted.Ask(ctx, d.policy.Params.Map(),
		inventory.Snapshot{Time: 1, TotalDemand: d.forecast.Mean(1), Forecast: d.forecast}.State(),
		inventory.Snapshot{Time: 1, TotalDemand: risen.Mean(1), Forecast: &risen}.State())
	return err == nil && replies[1].Order > replies[0].Order, err
}

// probeRange returns the number of grains that no sensible level is further from 0 than, and the size of a grain.
func (d *decision) probeRange() (grains, grain float64) {
	item := d.future.Scenario.Model.Item()
	cover := item.LeadMean + max(1, d.policy.Params.Get("review_period"))
	reach := 1 + item.Lot() + d.forecast.Mean(cover) + probeSDs*d.forecast.SD(cover)
	for _, param := range d.policy.Params {
		reach += math.Abs(param.Value)
	}
	grain = 1
	if !d.forecast.WholeUnits {
		grain = math.Pow10(int(math.Floor(math.Log10(reach * levelDigits))))
	}
	const mostGrains = 1 << 50 // whole numbers are exact up to here
	return min(math.Ceil(2*reach/grain), mostGrains), grain
}

// startingStock returns the stock from which a run of the decision starts.
func (d *decision) startingStock() float64 {
	if d.levels == nil {
		return d.forecast.Mean(d.future.Scenario.Model.Item().LeadMean + 1)
	}
	return max(0, d.levels.OrderUpTo)
}
