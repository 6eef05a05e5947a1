package estimate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Every replication starts from the same stock, so after a fixed warm-up all stand at about the same phase
// of the order cycle. The part of a cycle that a run then counts too much is the same in all of them, and no
// interval shows that bias. This file removes it by giving each replication a warm-up of its own.

const (
	// toleratedBias is the bias, in standard errors, that lowers a 95% interval's coverage by under a point.
	toleratedBias = 0.25
	// LeastCycles is the fewest order cycles that a run must hold for the search to look at a setting.
	LeastCycles = 10
	// manyCycles is the number of order cycles from which on the phase moves a linear cost by under 0.5%.
	manyCycles = 50
	// Where nothing is random, a search and an estimate average over this many phases at most. Each leaves
	// that part of the bias, and an estimate none of a cycle of fewer periods.
	searchPhases   = 8
	estimatePhases = 400
)

// observeStaggered is observe with each replication's warm-up lengthened within a span, which may be 0. Where
// nothing is random, it takes the mean of up to so many phases instead.
func (p observer) observeStaggered(ctx context.Context, jobs []host.Job, span, phases int, take taker) error {
	switch {
	case span == 0:
		return p.observe(ctx, jobs, take)
	case p.Scenario.Model.Deterministic():
		return p.observeAllPhases(ctx, jobs, phases, take)
	}
	var parts []host.Job
	var jobOf []int
	for i, job := range jobs {
		parts = append(parts, p.stagger(job, span)...)
		jobOf = append(jobOf, slices.Repeat([]int{i}, job.Count)...)
	}
	return p.observe(ctx, parts, func(part int, o *goals.Observation) { take(jobOf[part], o) })
}

// observeAllPhases is observe for a model in which nothing is random. Each of a job's replications is the mean
// of up to so many runs, whose warm-ups end at even steps through the job's order cycle.
func (p observer) observeAllPhases(ctx context.Context, jobs []host.Job, phases int, take taker) error {
	single := slices.Clone(jobs)
	for i := range single {
		single[i].Count = 1
	}
	rows, err := p.rows(ctx, single, true)
	if err != nil {
		return err
	}
	var cycles []int
	var runs []host.Job
	for i, run := range single {
		cycles = append(cycles, p.longestCycle(rows[i]))
		count := min(phases, cycles[i])
		for phase := range count {
			run.ExtraWarmup = single[i].ExtraWarmup + phase*cycles[i]/count
			runs = append(runs, run)
		}
	}
	if rows, err = p.rows(ctx, runs, p.brief); err != nil {
		return err
	}
	for i, job := range jobs {
		count := min(phases, cycles[i])
		o := p.NewObservation(job)
		if err := p.Goals.Evaluate(meanRow(rows[:count]), o); err != nil {
			return binding.Within(p.Choice.Choice, err)
		}
		rows = rows[count:]
		for range job.Count {
			take(i, o)
		}
		p.Advance(job.Count)
	}
	return nil
}

func (p observer) rows(ctx context.Context, jobs []host.Job, brief bool) (rows []inventory.Row, _ error) {
	err := p.Run(ctx, jobs, brief, func(batch []inventory.Row) error {
		rows = append(rows, batch...)
		return nil
	})
	return rows, binding.Within(p.Choice.Choice, err)
}

func meanRow(rows []inventory.Row) inventory.Row {
	means := make(inventory.Row, len(rows[0]))
	for column := range means {
		var summary stats.Summary
		for _, row := range rows {
			summary.Add(row[column])
		}
		means[column] = summary.Mean
	}
	return means
}

// longestCycle returns that of any stock point's orders in a run.
func (p observer) longestCycle(row inventory.Row) (cycle int) {
	for _, point := range p.Points {
		cycle = max(cycle, cycleOf(p.Policy, row[p.Goals.First(point.Name)+inventory.OrdersPerPeriod]))
	}
	return cycle
}

// cycleOf returns the whole periods between two orders, from 1 to the length of the run.
func cycleOf(p *binding.Policy, ordersPerPeriod float64) int {
	if ordersPerPeriod == 0 {
		return 1
	}
	return int(max(1, math.Round(min(1/ordersPerPeriod, float64(p.Scenario.Model.Periods)))))
}

// stagger splits a job into its replications, and lengthens the warm-up of each by the sum of two uniform
// draws below the span. One draw would spread the phase evenly over a cycle that is exactly as long as the
// span; the sum does so nearly for any shorter one too. All candidates share the draws.
func (p observer) stagger(job host.Job, span int) []host.Job {
	jobs := slices.Repeat([]host.Job{job}, job.Count)
	for i := range jobs {
		jobs[i].First += int64(i)
		jobs[i].Count = 1
		stream := random.NewStream(p.Scenario.Model.Seed, "warm-up", jobs[i].First)
		for range 2 {
			jobs[i].ExtraWarmup += int(stream.Float64() * float64(span))
		}
	}
	return jobs
}

// meansLongRun reports whether the runs stand for the long run, and not for certain periods of the calendar.
func meansLongRun(p *binding.Policy) bool {
	readsTime := func(term inventory.Term) bool {
		isTime := func(path string) bool { return strings.HasSuffix(path, ".time") }
		return term.Formula.Uses("time") || slices.ContainsFunc(term.Parameters(), isTime)
	}
	followsCalendar := func(point binding.Point) bool {
		return slices.ContainsFunc(point.Model.Terms, readsTime) || point.Model.Demand.Motion.FollowsCalendar()
	}
	model := &p.Scenario.Model
	dated := slices.ContainsFunc(p.Points, followsCalendar) || slices.ContainsFunc(model.Terms, readsTime)
	return model.Warmup > 0 && !dated && p.Goals.BatchSize == 1
}

// searchSpan returns the span of the warm-ups in a search, which is the same for all candidates, or 0.
// A search would otherwise favour settings whose orders fall just outside the periods that count.
func searchSpan(p *binding.Policy) int {
	s := p.Scenario
	phaseMatters := func(buyer *binding.Buyer) bool {
		fewCycles := float64(s.Model.Periods) < manyCycles*buyer.Item.Cycle()
		return fewCycles || buyer.Item.Costs.Unit > 0 && !buyer.Expedite
	}
	if s.DefaultWarmup && meansLongRun(p) && (mayRewardLongCycles(p) || slices.ContainsFunc(p.Buyers, phaseMatters)) {
		return s.Model.Periods / LeastCycles
	}
	return 0
}

// mayRewardLongCycles reports whether the scenario's own costs may put the best order cycle far above the formulas'.
// Terms that see no orders do not, where stock already has a cost that the formulas know.
func mayRewardLongCycles(p *binding.Policy) bool {
	s := p.Scenario
	seesOrders := func(term inventory.Term) bool {
		return term.PerOrder || term.Peak || slices.ContainsFunc(inventory.TrafficVariables(), term.Formula.Uses)
	}
	mayReward := func(point binding.Point) bool {
		return point.Model.Costs.Holding == 0 || slices.ContainsFunc(point.Model.Terms, seesOrders)
	}
	ofWholeRun := len(s.RunTerms) > 0 || s.Objective != "" || s.Points != nil && len(s.Model.Terms) > 0
	return ofWholeRun || p.HasOwnCosts() && slices.ContainsFunc(p.Points, mayReward)
}

// biasingCycle returns the length of a simulation's longest order cycle whose phase can bias the cost, or else 0.
func biasingCycle(p *binding.Policy, simulation *result.Simulation) (cycle int) {
	if !meansLongRun(p) || simulation.Run.Replications < 2 && !simulation.Run.Deterministic {
		return 0
	}
	for i, point := range simulation.Points() {
		cycle = max(cycle, biasingCycleAt(p, point, p.Points[i].Main.Item))
	}
	return cycle
}

func biasingCycleAt(p *binding.Policy, point *result.StockPoint, item inventory.Item) int {
	model := &p.Scenario.Model
	orders := point.Metrics.Get("orders").Mean
	if orders == 0 {
		return 0
	}
	periods := float64(model.Periods)
	review := point.Policy.Params.Get(sdk.ReviewPeriodName)
	if !model.Demand.Continuous() {
		review = max(review, 1)
	}
	cycle := min(1/orders, periods)

	// A cycle that demand drives forgets its phase as demand varies: by exp(−2π²v), where v is the variance of
	// the warm-up's demand in units of one order. The clock of the reviews never does.
	remembered := 0.0
	if item.DemandMean > 0 && skipsReviews(cycle, review, periods) {
		variance := float64(model.Warmup) * math.Pow(item.DemandSD/(item.DemandMean*cycle), 2)
		remembered = cycle * math.Exp(-2*math.Pi*math.Pi*variance)
	}
	if review > 0 && math.Mod(periods, review) != 0 {
		remembered = max(remembered, review)
	}
	// A run counts up to half a cycle's cost too much or too little.
	bias := math.Abs(point.Cost.Mean) * remembered / (2 * periods)
	if bias <= toleratedBias*point.Cost.StdErr || cycleOf(p, orders) < 2 {
		return 0
	}
	return cycleOf(p, orders)
}

// skipsReviews reports whether a run has fewer orders than reviews, beyond the one at its end.
func skipsReviews(cycle, review, periods float64) bool {
	return review == 0 || periods/cycle < periods/review-1
}

// phaseWarnings warns of a bias that remains because the user has set the warm-up. The bound on the bias is
// rarely reached, so it must exceed the whole width of the interval.
func phaseWarnings(cycle int, simulation *result.Simulation) []string {
	bound := math.Abs(simulation.Cost.Mean) * float64(cycle) / float64(2*simulation.Run.Periods)
	if bound <= 2*simulation.Cost.HalfWidth() || simulation.Run.Deterministic {
		return nil
	}
	return []string{fmt.Sprintf(
		"after the given warm-up, every replication is at about the same point of an order cycle of %d periods, "+
			"so the cost in the long run may lie outside the interval; leave run.warmup out to have it vary", cycle)}
}
