package plan

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/plugins/sdk"
)

// The adaptive policy is tuned by replaying each item's history under every setting of one grid. A few
// dozen sparse periods would pick a lucky setting, so an item's results are blended with those of the
// items of its class. The grid is relative to each item's own costs, which makes that possible.
const adaptive = "adaptive"

// A knob is a setting of the grid.
type knob struct {
	smoothing, lots float64
	safety          float64 // in sd, beyond what the item's costs or target suggest
}

func grid() (knobs []knob) {
	for _, smoothing := range []float64{0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3} {
		for _, safety := range []float64{-1, -0.6, -0.3, -0.15, 0, 0.15, 0.3, 0.5, 0.75, 1, 1.4, 2} {
			for _, lots := range []float64{1, 0.7, 1.4} {
				knobs = append(knobs, knob{smoothing, lots, safety})
			}
		}
	}
	return knobs
}

// A trial is an item's replays under the whole grid.
type trial struct {
	class  fit.Class
	item   inventory.Item
	params func(knob) sdk.Params
	means  []experiment.Means // over the grid; a trial that is kept for later drops them
	curves [][]float64        // over the grid: the objective as a share of its mean size, then each slack
	size   float64            // that mean size
}

func (t *trial) replay(ctx context.Context, runner *experiment.Runner, settings ...sdk.Params) ([]experiment.Means, error) {
	started := make([]experiment.Setting, len(settings))
	for i, params := range settings {
		_, stock := levels(t.item, params)
		started[i] = experiment.Setting{Params: params, InitialStock: stock}
	}
	return runner.Evaluate(ctx, scenario.Policy{Choice: scenario.Choice{Name: adaptive, Field: "policy"}}, started...)
}

// paramsOf returns the function that turns a knob into the item's parameters.
func (p *Planner) paramsOf(it *Item, summary inventory.Item) func(knob) sdk.Params {
	fixed, z := p.fixedParams(it), p.safetyFactor(it, summary)
	first, variance := stat.PopMeanVariance(it.Training[:max(1, it.runIn())], nil)
	return func(k knob) sdk.Params {
		service := min(max(math.Round(1e4*distuv.UnitNormal.CDF(z+k.safety))/1e4, 0.001), 0.9999)
		params := sdk.Params{"smoothing": k.smoothing, "service": service, "lots": k.lots, "initial_mean": first, "initial_sd": math.Sqrt(max(0, variance))}
		if it.Model.Costs.Order == 0 {
			params["lots"] = 1
		}
		maps.Copy(params, fixed)
		return params
	}
}

func (p *Planner) try(ctx context.Context, it *Item) (*trial, error) {
	runner, knobs := p.replay(it, it.Training, it.runIn()), grid()
	t := &trial{item: runner.Scenario.Model.Item(), class: fit.Series(history.Series{Values: it.Training}, calendar.Unknown).Class}
	t.params = p.paramsOf(it, t.item)

	var distinct []sdk.Params
	places, known := make([]int, len(knobs)), map[[3]float64]int{}
	for i, k := range knobs {
		params := t.params(k)
		key := [3]float64{params["smoothing"], params["service"], params["lots"]}
		if _, ok := known[key]; !ok {
			known[key], distinct = len(distinct), append(distinct, params)
		}
		places[i] = known[key]
	}
	means, err := t.replay(ctx, runner, distinct...)
	if err != nil {
		return nil, err
	}
	t.curves = make([][]float64, 1+len(runner.Scenario.Constraints))
	for _, place := range places {
		m := means[place]
		t.means, t.size = append(t.means, m), t.size+math.Abs(m.Objective)/float64(len(places))
		for c, value := range append([]float64{m.Objective}, m.Slack...) {
			t.curves[c] = append(t.curves[c], value)
		}
	}
	floats.Scale(1/max(t.size, 1e-300), t.curves[0])
	return t, nil
}

// fixedParams returns the parameters that the user has settled.
func (p *Planner) fixedParams(it *Item) sdk.Params {
	fixed := sdk.Params{}
	for name, bound := range p.defaults.Search.Bounds {
		if bound.Fixed() {
			fixed[name] = *bound.Min
		}
	}
	fixed[sdk.ReviewPeriodName], _ = p.reviewPeriod(it)
	return fixed
}

// safetyFactor returns the z at which normal demand is covered as often as the costs or the target ask,
// on average over an order's life: a large lot covers most of it by itself.
func (p *Planner) safetyFactor(it *Item, summary inventory.Item) float64 {
	wanted := max(p.criticalRatio(it, max(1, summary.Cycle())), min(p.target(it), 0.9999))
	_, sd := summary.DemandOver(1)
	lot := max(0, summary.Lot()-summary.DemandMean/2) / max(sd, 1e-9)
	for z := -2.0; z < 4; z += 0.01 {
		covered := 0.0
		for part := range 16 {
			covered += distuv.UnitNormal.CDF(z+lot*(float64(part)+0.5)/16) / 16
		}
		if covered >= wanted {
			return z
		}
	}
	return 4
}

func levels(summary inventory.Item, params sdk.Params) (floor, upTo float64) {
	rule := forecast.NewRule(summary, params[sdk.ReviewPeriodName], params["service"], params["lots"])
	return rule.Levels(forecast.Forecast{Mean: params["initial_mean"], Variance: params["initial_sd"] * params["initial_sd"]})
}

// tune picks the cheapest setting that meets the constraints, and brings its forecast up to today.
func (p *Planner) tune(ctx context.Context, it *Item) (_ decision, err error) {
	t := p.tried[it]
	if t == nil {
		if t, err = p.try(ctx, it); err != nil {
			return decision{}, err
		}
	}
	curves := blended(p.basis.Pools, t, float64(floats.Count(func(x float64) bool { return x > 0 }, it.Training)))
	missed := make([]float64, len(curves[0]))
	for i := range missed {
		for _, slack := range curves[1:] {
			missed[i] += max(0, -slack[i]-1e-12)
		}
	}
	// Where none meets them, the last sliver of service can cost many times the stock, so nearly the nearest will do.
	best, allowed := -1, 1.25*slices.Min(missed)
	for i := range missed {
		if missed[i] <= allowed && (best < 0 || curves[0][i] < curves[0][best]) {
			best = i
		}
	}

	params := t.params(grid()[best])
	var replayed []experiment.Means
	if t.means != nil {
		replayed = t.means[best:]
	} else if replayed, err = t.replay(ctx, p.replay(it, it.Training, it.runIn()), params); err != nil {
		return decision{}, err
	}
	today := forecast.Forecast{Mean: params["initial_mean"], Variance: params["initial_sd"] * params["initial_sd"]}
	for span := range slices.Chunk(it.Training, max(1, int(math.Round(params[sdk.ReviewPeriodName])))) {
		today.Observe(floats.Sum(span), float64(len(span)), params["smoothing"])
	}
	params["initial_mean"], params["initial_sd"] = sixDigits(today.Mean), sixDigits(math.Sqrt(today.Variance))
	floor, upTo := levels(t.item, params)
	d := decision{
		policy: result.Policy{Name: adaptive}, reorderLevel: new(sixDigits(it.below(floor))), orderUpTo: new(sixDigits(upTo)),
		// Similar items may be out of the target's reach where this one is not.
		replayed: replayed[0], feasible: missed[best] == 0 || slices.Min(replayed[0].Slack) >= 0,
	}
	for _, name := range []string{sdk.ReviewPeriodName, "smoothing", "service", "lots", "initial_mean", "initial_sd"} {
		d.policy.Params.Add(name, params[name])
	}
	return d, nil
}

func sixDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return rounded
}
