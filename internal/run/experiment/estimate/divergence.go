package estimate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A stock or a backlog that moves from the first half of the runs to the second may grow without bound, or may only be
// slow to forget its start, as it is near a capacity. One run cannot tell. So the runs are repeated after ever longer
// warm-ups, until the level stays the same or the work has reached its limit.

// A level counts as moving only if all of this holds. A run of a few cycles has a start and an end that differ by
// themselves, as does one that starts from a large stock.
const (
	driftCycles   = 5    // each half of the run holds this many order cycles
	driftStdErrs  = 4    // the movement is this many standard errors
	driftDemands  = 2    // it is, from one half to the next, the demand of this many periods
	driftOfItself = 0.05 // and this share of the mean level
)

// A level that wanders far within each run can hide its drift in that noise. It is suspect if the warm-up is shorter
// than so many of its memories. A warm-up that the user has given is doubted only at so many standard errors.
const (
	warmupMemories = 5
	suspectStdErrs = 2
)

const (
	// Each warm-up is this many times as long as the one before. A level that grows at a steady rate then grows by as
	// much, and one that walks at random, as at exactly the capacity, doubles.
	probeFactor = 4
	// unboundedFactor is the rise between the last two warm-ups from which on a level grows without bound.
	unboundedFactor = 1.5
	// unprobedGrowth is the share of itself by which a level must rise to count as unbounded where no probe can be run.
	unprobedGrowth = 0.1
	// settledStdErrs is the most by which a level that has settled differs between two warm-ups.
	settledStdErrs = 2.5
	// A probe has replications enough to show the movement with this many standard errors, and at least so many.
	probeStdErrs    = 12
	leastProbeCount = 4
	// The limits, in steps, of one replication of a probe and of all. A plugin that is asked for each order is far
	// slower.
	longestProbe, probeWork             = 4e5, 4e7
	longestDecideProbe, decideProbeWork = 5e4, 2e6
	// networkSlowdown is how many steps of a plain item take as long as one of any other.
	networkSlowdown = 4
)

// A drift is a stock or a backlog that moves during the runs.
type drift struct {
	what                      string // such as "the backlog at north"
	levelColumn, growthColumn int
	level                     stats.Summary
	growth                    stats.Summary // in a period
	sure                      bool          // it is more than a suspicion
}

// in returns the drift as some runs show it.
func (d drift) in(columns []pooledMean) drift {
	d.level = columns[d.levelColumn].plain
	d.growth = columns[d.growthColumn].plain
	return d
}

func (d drift) differsFrom(earlier drift) bool {
	noise := settledStdErrs * math.Hypot(earlier.level.StdErr(), d.level.StdErr())
	return math.Abs(d.level.Mean-earlier.level.Mean) > max(noise, driftOfItself*d.level.Mean)
}

// keepsPace reports whether the level surely still grows at half of its first rate or more.
func (d drift) keepsPace(first drift) bool {
	return first.growth.Mean > 0 && d.growth.Mean-settledStdErrs*d.growth.StdErr() > first.growth.Mean/2
}

// drifts returns the levels that grow and, if the runs stand for the long run, also those that fall or wander.
func drifts(p *binding.Policy, params sdk.Params, columns []pooledMean) (found []drift) {
	for _, point := range p.Points {
		if point.Model.Demand.Motion.Trends() { // the stock then ought to grow
			return nil
		}
		reviewPeriod := point.Main.Own(params)[sdk.ReviewPeriodName]
		found = append(found, driftsAt(p, point, columns, reviewPeriod)...)
	}
	return found
}

// driftsAt returns those of one point.
func driftsAt(p *binding.Policy, point binding.Point, columns []pooledMean, reviewPeriod float64) (found []drift) {
	where := ""
	if point.Name != "" {
		where = " at " + point.Name
	}
	first := p.Goals.First(point.Name)
	mean := func(column int) float64 { return columns[first+column].plain.Mean }
	item := point.Main.Item
	half := float64(point.Model.Periods) / 2
	cycle := max(1, item.LeadMean+reviewPeriod)
	if orders := mean(inventory.OrdersPerPeriod); orders > 0 {
		cycle = max(cycle, 1/orders)
	}
	if half < driftCycles*cycle {
		return nil
	}
	for _, d := range []drift{
		{what: "the backlog", levelColumn: inventory.MeanBacklog, growthColumn: inventory.BacklogGrowth},
		{what: "the stock", levelColumn: inventory.MeanOnHand, growthColumn: inventory.StockGrowth},
	} {
		d.what += where
		d.levelColumn += first
		d.growthColumn += first
		d = d.in(columns)
		change := math.Abs(d.growth.Mean) * half
		noise := d.growth.StdErr() * half
		large := change > driftDemands*item.DemandMean && change > driftOfItself*d.level.Mean
		d.sure = large && change > driftStdErrs*noise

		// If a level with the sd σ remembers its past for τ periods, the means of two halves of T periods differ
		// by about σ√(8τ/T). The stock and the backlog together stand in for σ, and seldom fall short of it.
		changeSD := math.Sqrt(d.growth.Variance()) * half
		memory := half / 4 * math.Pow(changeSD/(mean(inventory.MeanOnHand)+mean(inventory.MeanBacklog)), 2)
		wanders := changeSD > driftDemands*item.DemandMean && warmupMemories*memory > float64(point.Model.Warmup)
		suspect := wanders && (p.Scenario.DefaultWarmup || change > suspectStdErrs*noise)
		if d.sure && d.growth.Mean > 0 || meansLongRun(p) && (d.sure || suspect) {
			found = append(found, d)
		}
	}
	return found
}

// A settling is what longer warm-ups have shown of some drifts.
type settling struct {
	extraWarmup int     // the longest that was tried
	moving      []drift // those that had not settled by then
	unbounded   []drift // those of them that still grew by far
}

// probeDrifts repeats a job after ever longer warm-ups, on as few of its replications as show the drifts.
func probeDrifts(ctx context.Context, p *binding.Policy, job host.Job, found []drift) (s settling, _ error) {
	model := &p.Scenario.Model
	job.Count = min(job.Count, probeReplications(found))
	longest := longestWarmup(p, job.Count)
	if p.SettingsOnly {
		longest = 0
	}
	s.moving = found
	s.unbounded = slices.DeleteFunc(slices.Clone(found), func(d drift) bool {
		return !d.sure || d.growth.Mean*float64(model.Periods)/2 < unprobedGrowth*d.level.Mean
	})
	before := slices.Clone(found)
	// Whole runs are added, which keeps the phase of a season or a sequence that fits in one.
	runs := (probeFactor - 1) * (2*model.Warmup + model.Periods) / (2 * model.Periods)
	job.ExtraWarmup = (runs + 1) * model.Periods
	for len(s.moving) > 0 && job.ExtraWarmup <= longest {
		sums := newTally(p.Goals)
		err := briefly(p).observeEach(ctx, []host.Job{job}, func(_ int, o *goals.Observation) { sums.add(o) })
		if FailsAlone(err) { // it has grown beyond what can be simulated
			break
		} else if err != nil {
			return s, err
		}
		isFirst := s.extraWarmup == 0
		s = settling{extraWarmup: job.ExtraWarmup}
		for i, d := range found {
			later := d.in(sums.columns)
			if later.differsFrom(before[i]) {
				s.moving = append(s.moving, d)
				// A level that settles may still rise by far from the first runs, which began at their start.
				if later.keepsPace(d) || !isFirst && later.level.Mean > unboundedFactor*before[i].level.Mean {
					s.unbounded = append(s.unbounded, d)
				}
			}
			before[i] = later
		}
		job.ExtraWarmup *= probeFactor
	}
	return s, nil
}

func probeReplications(found []drift) int {
	needed := math.Inf(1)
	for _, d := range found {
		needed = min(needed, probeStdErrs*probeStdErrs*d.growth.Variance()/(d.growth.Mean*d.growth.Mean))
	}
	return max(leastProbeCount, int(min(needed, math.MaxInt32)))
}

// longestWarmup returns the most periods that may be added to the warm-ups of so many replications.
func longestWarmup(p *binding.Policy, replications int) int {
	model := &p.Scenario.Model
	steps := min(longestProbe, probeWork/float64(replications))
	switch {
	case !p.CanSimulate():
		steps = min(longestDecideProbe, decideProbeWork/float64(replications))
	case !model.Plain() || model.Demand.Continuous():
		steps /= networkSlowdown
	}
	return int(steps / model.Steps(0) * float64(model.Warmup+model.Periods))
}

// divergenceWarnings returns a warning for each level that grows without bound.
func (s settling) divergenceWarnings() (warnings []string) {
	const mostWarnings = 5 // a supplier that falls behind takes all of its shops with it
	for _, d := range s.unbounded[:min(len(s.unbounded), mostWarnings)] {
		warnings = append(warnings, fmt.Sprintf("%s grows without bound, by about %.3g units a period, "+
			"so the mean cost only reflects the length of the run", d.what, d.growth.Mean))
	}
	return warnings
}

// remedy returns the periods to add to the warm-up for a drift that has a bound, and what the user should know.
func (s settling) remedy(p *binding.Policy, d drift, replications int) (extraWarmup int, warnings []string) {
	given := p.Scenario.Model.Warmup
	needed := given + s.extraWarmup
	open := p.Scenario.DefaultWarmup && meansLongRun(p) && s.extraWarmup <= longestWarmup(p, replications)
	var warning string
	switch {
	case !meansLongRun(p):
		warning = fmt.Sprintf("%s has not settled by the end of the run, so the cost holds only for this horizon",
			d.what)
	case s.extraWarmup == 0: // the runs are too long to probe
		warning = fmt.Sprintf("%s settles slowly, so a warm-up of %d periods may be too short for the cost of the "+
			"long run; raise run.warmup", d.what, given)
	case len(s.moving) > 0:
		warning = fmt.Sprintf("%s has not settled even after a warm-up of %d periods, so the cost is not that of the "+
			"long run; raise run.warmup beyond that, or start nearer to the long run with initial_stock",
			s.moving[0].what, needed)
	case open:
		warning = fmt.Sprintf("%s settles slowly, so the warm-up was lengthened from %d to %d periods",
			d.what, given, needed)
	default:
		warning = fmt.Sprintf("%s settles slowly, so a warm-up of %d periods is too short for the cost of the long "+
			"run; raise run.warmup to %d", d.what, given, needed)
	}
	if open {
		extraWarmup = s.extraWarmup
	}
	return extraWarmup, []string{warning}
}
