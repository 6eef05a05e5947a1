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

// The stretch of a run that a report draws: long enough to show a pattern, and short enough to read.
const (
	mostEvents        = 4000
	leastPeriodsShown = 60
	leadTimesShown    = 4
	cyclesShown       = 8
	latestStart       = 5000
)

// A curve has this many points on each side of the setting, which together span a fifth of the box, and
// gives each this many replications. On shared random numbers, that draws a smooth line.
const (
	curveSide         = 7
	curveReplications = 30
)

// CloseUp follows a simulated policy through a few cycles, and moves each of its parameters around.
func (r *Runner) CloseUp(ctx context.Context, of *result.Simulation) (*result.CloseUp, error) {

	model := &r.Scenario.Model
	found := &result.CloseUp{}
	length := max(leastPeriodsShown, leadTimesShown*model.Item().LeadMean)
	if orders := of.Metrics.Get("orders").Mean; orders > 0 {
		length = max(length, cyclesShown/orders)
	}
	from := float64(model.Warmup)
	if half := float64(model.Periods / 2); from == 0 && half >= length && model.Demand.Sequence == nil {
		from = min(half, latestStart) // without a warm-up, the start of a run is not typical of it
	}
	err := r.Trace(ctx, of, func(event inventory.Event) bool {
		if event.Time >= from && event.Kind != inventory.Reviewed {
			found.Events = append(found.Events, event)
		}
		return event.Time < from+length && len(found.Events) < mostEvents
	})
	if err != nil {
		return nil, err
	}
	policy, err := r.bind(ctx, ChoiceOf(of.Policy))
	if err != nil {
		return nil, err
	}
	space, err := policy.searchSpace(ctx)
	for axis := 0; err == nil && axis < len(space.Dimensions); axis++ {
		var curve result.Curve
		curve, err = space.curve(ctx, of, axis)
		if len(curve.Points) > 1 {
			found.Curves = append(found.Curves, curve)
		}
	}
	if fault.IsInput(err) {
		return found, nil // the neighbourhood may hold settings that the scenario's expressions cannot take
	}
	return found, err
}

// curve moves one axis. Parameters that follow it, such as a level above a reorder point, move with it.
func (s *searchSpace) curve(ctx context.Context, of *result.Simulation, axis int) (result.Curve, error) {

	d := s.Dimensions[axis]
	own := of.Policy.Params.Map()
	curve := result.Curve{Parameter: d.Name, Setting: own[d.Name]}
	centre := s.Point(own)
	base := s.Settings(centre)
	stride := d.Grain() * math.Ceil((d.Max-d.Min)/5/curveSide/d.Grain())
	replications := min(of.Run.Replications, max(curveReplications, 2*s.policy.batchSize()))
	var jobs []host.Job
	for step := -curveSide; step <= curveSide; step++ {
		point := slices.Clone(centre)
		point[axis] = d.Snap(centre[axis] + float64(step)*stride)
		// The setting need not lie on the lattice, so the moves are added to it.
		params := of.Policy.Params.Map()
		for name, value := range s.Settings(point) {
			params[name] += value - base[name]
		}
		repeated := len(jobs) > 0 && jobs[len(jobs)-1].Params[d.Name] == params[d.Name]
		if repeated || !s.policy.valid(params) {
			continue
		}
		job, err := s.policy.job(params, 0, replications)
		if err != nil {
			return curve, err
		}
		jobs = append(jobs, job)
	}
	s.policy.runner.begin("drawing the report", len(jobs)*replications)
	objectives := make([][]float64, len(jobs))
	costs := make([]stats.Summary, len(jobs))
	fillRates := make([]pooledMean, len(jobs))
	slacks := make([][]pooledMean, len(jobs))
	for i := range slacks {
		slacks[i] = make([]pooledMean, len(s.policy.constraints))
	}
	err := s.policy.observe(ctx, jobs, !s.policy.needsDetails(), func(job int, o *observation) {
		objectives[job] = append(objectives[job], o.objective)
		for c, constraint := range s.policy.constraints {
			slacks[job][c].add(slack(constraint, o.left[c], o.right[c]), o.weight(s.policy.denominators[c]))
		}
		costs[job].Add(o.variables[inventory.Cost])
		fillRates[job].add(o.variables[inventory.FillRate], o.weight(inventory.MeanDemand))
	})
	for i := 0; i < len(jobs) && err == nil; i++ {
		curve.Points = append(curve.Points, result.CurvePoint{
			Value: jobs[i].Params[d.Name], Objective: s.policy.measure(objectives[i]), Cost: costs[i].Estimate(),
			FillRate: fillRates[i].summary().Mean,
			Misses:   slices.ContainsFunc(slacks[i], func(slack pooledMean) bool { return slack.summary().Mean < 0 }),
		})
	}
	return curve, err
}
