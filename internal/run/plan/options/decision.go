package options

import (
	"context"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Decision is an item's policy as it stands at the start of one period. Its times count steps.
type Decision struct {
	Policy   result.Policy
	Levels   *host.Levels // nil if the policy has none
	Follows  bool         // its levels move with the forecast or with the sales
	Searched bool
	Covers   Window // what its levels allow for, in periods

	Outlook  forecasts.Result    // from that period on
	Forecast *inventory.Forecast // the first of those, in steps
	Future   *experiment.Runner  // that it is tuned on

	fitted   *host.Policy
	params   sdk.Params     // that it is asked with
	feasible bool           // it is expected to meet the constraints
	replaced *result.Policy // the tuned one, if its levels were above the ceiling
}

// Order returns what the policy would order in a state, before the supplier's minimum and packs.
func (d *Decision) Order(ctx context.Context, state *inventory.State) (float64, error) {
	replies, err := d.fitted.Ask(ctx, d.params, state)
	if err != nil {
		return 0, err
	}
	return replies[0].Order, nil
}

func (d *Decision) askForLevels(ctx context.Context) (*host.Levels, error) {
	return d.fitted.Levels(ctx, d.params, d.Forecast)
}

// askIfFollows reports whether the policy orders more once it has seen and is forecast far more demand.
func (d *Decision) askIfFollows(ctx context.Context) (bool, error) {
	if d.fitted.SelfTuning {
		return followsByItself(d.fitted), nil
	}
	const rise = 10
	risen := *d.Forecast
	risen.Demand = []float64{rise * (1 + d.Forecast.Mean(1))}
	replies, err := d.fitted.Ask(ctx, d.params,
		inventory.Snapshot{Time: 1, TotalDemand: d.Forecast.Mean(1), Forecast: d.Forecast}.State(),
		inventory.Snapshot{Time: 1, TotalDemand: risen.Mean(1), Forecast: &risen}.State())
	return err == nil && replies[1].Order > replies[0].Order, err
}

// StartingStock returns the stock from which a run of the decision starts.
func (d *Decision) StartingStock() float64 {
	if d.Levels == nil {
		return d.Forecast.Mean(d.Future.Scenario.Model.Item().LeadMean + 1)
	}
	return max(0, d.Levels.OrderUpTo)
}
