package experiment

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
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

	// To keep its report short, a network gets few curves, and each at most so many periods of its points.
	mostNetworkCurves = 6
	networkCurveWork  = 2e7
)

// CloseUp follows a simulated policy through a few cycles, and moves each of its parameters around.
func (r *Runner) CloseUp(ctx context.Context, of *result.Simulation) (*result.CloseUp, error) {
	policy, err := r.setup().Bind(ctx, binding.ChoiceOf(of.Policy))
	if err != nil {
		return nil, err
	}
	found := &result.CloseUp{}
	found.Events, err = eventsToShow(ctx, policy, of)
	if err != nil {
		return nil, err
	}
	space, err := searchspace.Of(ctx, policy)
	for axis := 0; err == nil && axis < len(space.Dimensions); axis++ {
		if of.StockPoints != nil && axis == mostNetworkCurves {
			break
		}
		var curve result.Curve
		curve, err = curveAlong(ctx, space, of, axis)
		if len(curve.Points) > 1 {
			found.Curves = append(found.Curves, curve)
		}
	}
	if fault.IsInput(err) {
		return found, nil // the neighbourhood may hold settings that the scenario's expressions cannot take
	}
	return found, err
}

// eventsToShow returns a stretch of the first replication. Of a large network it has a few points, from the top down.
func eventsToShow(ctx context.Context, p *binding.Policy, of *result.Simulation) (events []inventory.Event, _ error) {
	model := &p.Scenario.Model
	figures := of.Points()
	shown := map[string]bool{}
	length := float64(leastPeriodsShown)
	replayed := false
	for _, i := range slices.Backward(model.Tree().Upstream) {
		point := p.Points[i]
		lastPlace := len(shown) == mostPointsShown-1 // it is kept for a point with customers
		if len(shown) == mostPointsShown || figures[i].SameAs != "" || lastPlace && !point.HasCustomers() {
			continue
		}
		shown[point.Name] = true
		replayed = replayed || point.Model.Demand.Sequence != nil
		length = max(length, leadTimesShown*point.Main.Item.LeadMean)
		if orders := figures[i].Metrics.Get("orders").Mean; orders > 0 {
			length = max(length, cyclesShown/orders)
		}
	}
	from := float64(model.Warmup)
	if half := float64(model.Periods / 2); from == 0 && half >= length && !replayed {
		from = min(half, latestStart) // without a warm-up, the start of a run is not typical of it
	}
	err := p.TraceOf(ctx, of, func(event inventory.Event) bool {
		isReview := event.Kind == inventory.Reviewed || event.Kind == inventory.ExpediteReviewed
		if event.Time >= from && !isReview && shown[event.Point] {
			events = append(events, event)
		}
		return event.Time < from+length && len(events) < mostEvents*len(shown)
	})
	return events, err
}

// curveAlong moves one axis. Parameters that follow it, such as a level above a reorder point, move with it.
func curveAlong(ctx context.Context, s *searchspace.Space, of *result.Simulation, axis int) (result.Curve, error) {
	d := s.Dimensions[axis]
	own := of.Policy.Params.Map()
	curve := result.Curve{Parameter: d.Name, Setting: own[d.Name]}
	centre := s.Point(own)
	base := s.Settings(centre)
	stride := d.Grain() * math.Ceil((d.Max-d.Min)/5/curveSide/d.Grain())
	replications := min(of.Run.Replications, max(curveReplications, 2*s.Policy.Goals.BatchSize))
	if of.StockPoints != nil {
		affordable := networkCurveWork / (2*curveSide + 1) / s.Policy.Scenario.Model.Steps(0)
		replications = min(replications, max(int(affordable), 2*s.Policy.Goals.BatchSize))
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
		if _, invalid := s.Policy.Resolve(params); repeated || invalid != nil {
			continue
		}
		job, err := s.Policy.Job(params, 0, replications)
		if err != nil {
			return curve, err
		}
		jobs = append(jobs, job)
		values = append(values, params[d.Name])
	}
	s.Policy.Begin("drawing the report", len(jobs)*replications)
	points, err := estimate.CurvePoints(ctx, s.Policy, jobs)
	for i := range points {
		points[i].Value = values[i]
	}
	curve.Points = points
	return curve, err
}
