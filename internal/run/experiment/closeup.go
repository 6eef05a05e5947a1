package experiment

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
)

// CloseUp follows a simulated policy through a few cycles, and moves each of its parameters around.
func (b *Runner) CloseUp(ctx context.Context, of *result.Simulation) (*result.CloseUp, error) {
	const mostEvents = 4000
	model, r := &b.Scenario.Model, &result.CloseUp{}
	length := max(60, 4*model.Item().LeadMean)
	if orders := of.Metrics.Get("orders").Mean; orders > 0 {
		length = max(length, 8/orders)
	}
	from := float64(model.Warmup)
	if half := float64(model.Periods / 2); from == 0 && half >= length && model.Demand.Sequence == nil {
		from = min(half, 5000) // without a warm-up, the start of a run is not typical of it
	}
	err := b.Trace(ctx, of, func(event inventory.Event) bool {
		if event.Time >= from && event.Kind != inventory.Reviewed {
			r.Events = append(r.Events, event)
		}
		return event.Time < from+length && len(r.Events) < mostEvents
	})
	if err != nil {
		return nil, err
	}
	policy, err := b.bind(ctx, ChoiceOf(of.Policy))
	if err != nil {
		return nil, err
	}
	box, err := policy.box()
	for axis := 0; err == nil && axis < len(box.Dimensions); axis++ {
		var curve result.Curve
		if curve, err = box.curve(ctx, of, axis); len(curve.Points) > 1 {
			r.Curves = append(r.Curves, curve)
		}
	}
	if fault.IsInput(err) {
		return r, nil // the neighbourhood may hold settings that the scenario's expressions cannot take
	}
	return r, err
}

// curve moves one axis. Parameters that follow it, such as a level above a reorder point, move with it.
func (b *box) curve(ctx context.Context, of *result.Simulation, axis int) (result.Curve, error) {
	const side = 7
	d, own := b.Dimensions[axis], of.Policy.Params.Map()
	curve := result.Curve{Parameter: d.Name, Setting: own[d.Name]}
	centre := b.Point(own)
	base, stride := b.Settings(centre), d.Grain()*math.Ceil((d.Max-d.Min)/5/side/d.Grain())
	replications := min(of.Run.Replications, max(30, 2*b.policy.batchSize()))
	var jobs []host.Job
	for step := -side; step <= side; step++ {
		point := slices.Clone(centre)
		point[axis] = d.Snap(centre[axis] + float64(step)*stride)
		// The setting need not lie on the lattice, so the moves are added to it.
		params := of.Policy.Params.Map()
		for name, value := range b.Settings(point) {
			params[name] += value - base[name]
		}
		if last := len(jobs) - 1; last >= 0 && jobs[last].Params[d.Name] == params[d.Name] || !b.policy.valid(params) {
			continue
		}
		job, err := b.policy.job(params, 0, replications)
		if err != nil {
			return curve, err
		}
		jobs = append(jobs, job)
	}
	b.policy.runner.begin("drawing the report", len(jobs)*replications)
	objectives, costs, fillRates := make([][]float64, len(jobs)), make([]stats.Summary, len(jobs)), make([]stats.Summary, len(jobs))
	slacks := make([][]float64, len(jobs))
	for i := range slacks {
		slacks[i] = make([]float64, len(b.policy.constraints))
	}
	err := b.policy.observe(ctx, jobs, !b.policy.needsDetails(), func(job int, o *observation) {
		objectives[job] = append(objectives[job], o.objective)
		for c, constraint := range b.policy.constraints {
			slacks[job][c] += slack(constraint, o.left[c], o.right[c])
		}
		costs[job].Add(o.variables[inventory.Cost])
		fillRates[job].Add(o.variables[inventory.FillRate])
	})
	for i := 0; i < len(jobs) && err == nil; i++ {
		curve.Points = append(curve.Points, result.CurvePoint{
			Value: jobs[i].Params[d.Name], Objective: b.policy.measure(objectives[i]), Cost: costs[i].Estimate(), FillRate: fillRates[i].Mean,
			Misses: slices.ContainsFunc(slacks[i], func(total float64) bool { return total < 0 }),
		})
	}
	return curve, err
}
