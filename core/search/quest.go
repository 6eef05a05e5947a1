package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// A quest is the search on one subject: optimize, grow the box, secure the constraints, select.
type quest struct {
	Winner
	plan       Plan
	space      Space
	ledger     *ledger
	leader     leader
	usedBefore int
	merit      float64 // the winner's, as far as the search can tell
}

func newQuest(plan Plan, subject *Subject, used *int) *quest {
	space := Space{slices.Clone(subject.Space.Dimensions), subject.Space.Fixed}
	for i := range space.Dimensions {
		if d := &space.Dimensions[i]; d.Floor == 0 && d.Ceiling == 0 {
			d.Floor, d.Ceiling = d.Min, d.Max
		}
	}
	return &quest{plan: plan, space: space, ledger: newLedger(subject, used), usedBefore: *used, merit: math.Inf(1)}
}

func (q *quest) lab(ctx context.Context, base int64, limit int) *pointLab {
	return &pointLab{allowance{ctx: ctx, used: q.ledger.used, limit: limit}, q, base}
}

// run leaves a Winner behind even if it fails: the best so far.
func (q *quest) run(ctx context.Context, limit int) (Verdict, error) {
	subject, budget := q.ledger.subject, limit-q.usedBefore
	selectionFrom := limit
	if q.plan.Selector != nil {
		selectionFrom -= budget * selectionPercent / 100
	}
	feasibilityFrom := selectionFrom
	if subject.Constraints > 0 {
		feasibilityFrom -= budget * feasibilityPercent / 100
	}
	var starts []Point
	for _, start := range subject.Starts {
		starts = append(starts, q.space.Point(start))
	}

	q.Feasible = true
	finalists, err := q.optimize(ctx, feasibilityFrom, starts)
	if err != nil {
		finalists = q.orLeader(nil, starts)
	}
	if q.leader.point != nil {
		q.merit = q.leader.sample.Merit()
	}
	if err == nil && subject.Constraints > 0 {
		finalists, err = q.secure(q.lab(ctx, feasibilityBase, selectionFrom), finalists)
	}
	q.Settings = q.space.Settings(finalists[0])
	if err != nil {
		return Verdict{}, err
	}

	var entrants []entrant
	seen, most := map[string]bool{}, min(maxFinalists, max(2, (limit-*q.ledger.used)/minPerFinalist))
	for _, finalist := range finalists {
		if settings := q.space.Settings(finalist); !seen[key(settings)] && len(entrants) < most {
			seen[key(settings)], entrants = true, append(entrants, entrant{q.ledger, settings})
		}
	}
	verdict, err := choose(allowance{ctx: ctx, used: q.ledger.used, limit: limit}, q.plan.Selector, selectionBase, entrants)
	q.Settings = entrants[verdict.Winner].settings
	return verdict, err
}

func (q *quest) orLeader(finalists, starts []Point) []Point {
	switch {
	case len(finalists) > 0:
		return finalists
	case q.leader.point != nil:
		return []Point{q.leader.point}
	}
	return starts[:1]
}

// maxGrowths bounds the searches of a grown box.
const maxGrowths = 5

// optimize returns at least one finalist. While the best lies on an open edge, it grows the box and
// searches again.
func (q *quest) optimize(ctx context.Context, limit int, starts []Point) ([]Point, error) {
	if len(q.space.Dimensions) == 0 {
		return starts[:1], q.tryOnly(q.lab(ctx, searchBase, limit), starts[0])
	}
	first := limit
	if slices.ContainsFunc(q.space.Dimensions, func(d Dimension) bool { return d.openEdge(d.Min) != 0 || d.openEdge(d.Max) != 0 }) {
		first -= (limit - q.usedBefore) * growthPercent / 100
	}
	finalists, err := q.searchBox(q.lab(ctx, searchBase, first), starts)
	for growths := 0; err == nil && len(q.OnEdge) > 0 && growths < maxGrowths; growths++ {
		var improved bool
		if finalists, improved, err = q.searchBeyond(q.lab(ctx, searchBase, limit), finalists); !improved {
			break
		}
	}
	if unlessBudget(err) == nil && len(finalists) > 0 {
		finalists, err = q.noWorseThanStarts(q.lab(ctx, searchBase, limit), finalists, starts)
	}
	return finalists, unlessBudget(err)
}

// noWorseThanStarts puts a start in front of the finalists if it is clearly better than the first of
// them, as it can be when an optimizer has had too little to work with. It spends only what is left.
func (q *quest) noWorseThanStarts(lab *pointLab, finalists, starts []Point) ([]Point, error) {
	count := min(max(3, q.plan.Replications/10), lab.Remaining()/(1+len(starts)))
	for i := 0; i < len(starts) && count > 1 && !slices.ContainsFunc(q.space.Dimensions, func(d Dimension) bool { return d.UserStep }); i++ {
		samples, err := lab.Ask(Request{starts[i], 0, count}, Request{finalists[0], 0, count})
		if err != nil {
			return finalists, err
		}
		gap := stats.Paired(samples[0].Objective, samples[1].Objective)
		if samples[0].Feasible() && gap.Mean < -8*gap.StdErr() {
			finalists = slices.Insert(finalists, 0, starts[i])
		}
	}
	return finalists, nil
}

// tryOnly observes the one point of a space that has no dimension, so that it can enter a runoff.
func (q *quest) tryOnly(lab *pointLab, point Point) error {
	_, err := lab.Ask(Request{Point: point, Count: max(1, min(q.plan.Replications, lab.Remaining()))})
	return unlessBudget(err)
}

func unlessBudget(err error) error {
	if errors.Is(err, ErrBudget) {
		return nil
	}
	return err
}

// searchBox runs the optimizer once.
func (q *quest) searchBox(lab *pointLab, starts []Point) ([]Point, error) {
	for i := range q.space.Dimensions {
		for _, start := range starts {
			q.space.Dimensions[i].include(start[i])
		}
	}
	problem := Problem{q.space.axes(), starts, q.plan.Replications, q.plan.Seed}
	proposal, err := q.plan.Optimizer(problem, lab)
	if err := cmp.Or(unlessBudget(err), problem.Check(proposal.Finalists...)); err != nil {
		return nil, err
	}
	for i, finalist := range proposal.Finalists {
		proposal.Finalists[i] = q.space.snap(finalist)
	}
	finalists := q.orLeader(proposal.Finalists, starts)
	q.Proposal, q.OnEdge = proposal, nil
	for i, d := range q.space.Dimensions {
		if d.openEdge(finalists[0][i]) != 0 {
			q.OnEdge = append(q.OnEdge, d.Name)
		}
		q.grow(i, finalists[0][i]) // an optimizer may have left the box by itself
	}
	return finalists, nil
}

func (q *quest) grow(axis int, to float64) {
	if d := &q.space.Dimensions[axis]; d.include(to) && !slices.Contains(q.Grown, d.Name) {
		q.Grown = append(q.Grown, d.Name)
	}
}

// searchBeyond strides outwards from the best point for as long as that pays, doubling the stride,
// and runs the optimizer on the box that takes in the way. It reports whether that was a gain.
func (q *quest) searchBeyond(lab *pointLab, finalists []Point) (_ []Point, improved bool, err error) {
	count := max(1, min(q.plan.Replications, lab.Remaining()/100))
	better := func(a, b Point) (bool, error) {
		samples, err := lab.Ask(Request{a, 0, count}, Request{b, 0, count})
		return err == nil && samples[0].Merit() < samples[1].Merit(), err
	}
	start := finalists[0]
	for i, d := range q.space.Dimensions {
		for stride := d.openEdge(start[i]) * (d.Max - d.Min); stride != 0; stride *= 2 {
			further := q.space.moved(start, i, stride)
			q.grow(i, further[i])
			if pays, err := better(further, start); err != nil {
				return finalists, false, err
			} else if !pays {
				break
			}
			start = further
		}
	}
	proposal := q.Proposal
	found, err := q.searchBox(q.lab(lab.ctx, searchBase, lab.limit-lab.Remaining()/3), []Point{start})
	if err != nil {
		return finalists, false, err
	}
	if improved, err = better(found[0], finalists[0]); improved {
		return slices.Concat(found, finalists[:1]), true, nil
	}
	if err == nil {
		q.OnEdge = nil // the search has looked beyond it, and found nothing better
	}
	q.Proposal = proposal
	return slices.Concat(finalists[:1], found[:1], finalists[1:]), false, err
}
