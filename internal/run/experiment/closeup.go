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
	mostPointsShown   = 4
)

// A curve has this many points on each side of the setting, which together span a fifth of the box, and
// gives each this many replications. On shared random numbers, that draws a smooth line.
const (
	curveSide         = 7
	curveReplications = 30

	// A network gets fewer curves, and each at most so many periods of its points.
	mostNetworkCurves = 6
	networkCurveWork  = 2e7
)

// CloseUp follows a simulated policy through a few cycles, and moves each of its parameters around.
func (r *Runner) CloseUp(ctx context.Context, of *result.Simulation) (*result.CloseUp, error) {
	policy, err := r.bind(ctx, ChoiceOf(of.Policy))
	if err != nil {
		return nil, err
	}
	found := &result.CloseUp{}
	found.Events, err = policy.eventsToShow(ctx, of)
	if err != nil {
		return nil, err
	}
	space, err := policy.searchSpace(ctx)
	for axis := 0; err == nil && axis < min(len(space.Dimensions), mostCurvesOf(of)); axis++ {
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

// mostCurvesOf keeps the report of a network short.
func mostCurvesOf(simulation *result.Simulation) int {
	if simulation.StockPoints != nil {
		return mostNetworkCurves
	}
	return math.MaxInt
}

// eventsToShow returns a stretch of the first replication. Of a large network it has a few points, from the top down.
func (p *boundPolicy) eventsToShow(ctx context.Context, of *result.Simulation) (events []inventory.Event, _ error) {
	model := &p.runner.Scenario.Model
	figures := pointsOf(of)
	shown := map[string]bool{}
	length := float64(leastPeriodsShown)
	replayed := false
	for _, i := range slices.Backward(model.Tree().Upstream) {
		point := p.points[i]
		lastPlace := len(shown) == mostPointsShown-1 // it is kept for a point with customers
		if len(shown) == mostPointsShown || figures[i].SameAs != "" || lastPlace && !point.HasCustomers() {
			continue
		}
		shown[point.Name] = true
		replayed = replayed || point.Model.Demand.Sequence != nil
		length = max(length, leadTimesShown*p.buyers[point.buyer].item.LeadMean)
		if orders := figures[i].Metrics.Get("orders").Mean; orders > 0 {
			length = max(length, cyclesShown/orders)
		}
	}
	from := float64(model.Warmup)
	if half := float64(model.Periods / 2); from == 0 && half >= length && !replayed {
		from = min(half, latestStart) // without a warm-up, the start of a run is not typical of it
	}
	err := p.trace(ctx, of, func(event inventory.Event) bool {
		isReview := event.Kind == inventory.Reviewed || event.Kind == inventory.ExpediteReviewed
		if event.Time >= from && !isReview && shown[event.Point] {
			events = append(events, event)
		}
		return event.Time < from+length && len(events) < mostEvents*len(shown)
	})
	return events, err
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
	if of.StockPoints != nil {
		affordable := networkCurveWork / (2*curveSide + 1) / s.policy.runner.Scenario.Model.Steps(0)
		replications = min(replications, max(int(affordable), 2*s.policy.batchSize()))
	}
	var jobs []host.Job
	var values []float64
	for step := -curveSide; step <= curveSide; step++ {
		point := slices.Clone(centre)
		point[axis] = d.Snap(centre[axis] + float64(step)*stride)
		// The setting need not lie on the lattice, so the moves are added to it.
		params := of.Policy.Params.Map()
		for name, value := range s.Settings(point) {
			params[name] += value - base[name]
		}
		repeated := len(jobs) > 0 && values[len(values)-1] == params[d.Name]
		if repeated || !s.policy.valid(params) {
			continue
		}
		job, err := s.policy.job(params, 0, replications)
		if err != nil {
			return curve, err
		}
		jobs = append(jobs, job)
		values = append(values, params[d.Name])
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
			slacks[job][c].add(slack(constraint, o.left[c], o.right[c]), o.weight(constraint.denominator))
		}
		costs[job].Add(o.variables[inventory.Cost])
		fillRates[job].add(o.variables[inventory.FillRate], o.weight(inventory.MeanDemand))
	})
	for i := 0; i < len(jobs) && err == nil; i++ {
		curve.Points = append(curve.Points, result.CurvePoint{
			Value: values[i], Objective: s.policy.measure(objectives[i]), Cost: costs[i].Estimate(),
			FillRate: fillRates[i].summary().Mean,
			Misses:   slices.ContainsFunc(slacks[i], func(slack pooledMean) bool { return slack.summary().Mean < 0 }),
		})
	}
	return curve, err
}
