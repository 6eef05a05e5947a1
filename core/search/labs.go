package search

import (
	"context"
	"fmt"
)

// allowance is one phase's part of the budget.
type allowance struct {
	ctx   context.Context
	used  *int
	limit int
	idle  int // batches in a row that cost nothing
}

// maxIdle ends a method that keeps asking for what it already knows, and so would never run out.
const maxIdle = 5000

func (a *allowance) Remaining() int { return max(0, a.limit-*a.used) }

// spend runs a batch, and counts it as idle if it is free.
func (a *allowance) spend(batch func() error) error {
	before := *a.used
	if a.idle >= maxIdle {
		return ErrBudget
	}
	err := batch()
	if a.idle++; *a.used > before {
		a.idle = 0
	}
	return err
}

func checkRange(first, count int) error {
	if first < 0 || count < 1 || int64(first) >= independentStride/2 || int64(count) >= independentStride/2 {
		return fmt.Errorf("%w: %d replications from number %d; the count must be 1 or more, and both below 2³¹", ErrMisuse, count, first)
	}
	return nil
}

// pointLab serves an optimizer, and keeps track of the best point so far.
type pointLab struct {
	allowance
	*quest
	base int64
}

func (l *pointLab) Ask(batch ...Request) (samples []Sample, err error) {
	trials, problem := make([]Trial, len(batch)), Problem{Axes: l.space.axes()}
	for i, request := range batch {
		if err := checkRange(request.First, request.Count); err != nil {
			return nil, err
		}
		if err := problem.Check(request.Point); err != nil {
			return nil, err
		}
		trials[i] = Trial{l.space.Settings(l.space.snap(request.Point)), l.base + int64(request.First), request.Count}
	}
	err = l.spend(func() error {
		samples, err = l.ledger.run(l.ctx, l.limit, trials)
		return err
	})
	for i, sample := range samples {
		l.challenge(l.space.snap(batch[i].Point), trials[i], sample)
	}
	l.recordProgress()
	return samples, err
}

// leader is the best point so far, which stands in when an optimizer does not finish.
type leader struct {
	point  Point
	number int // in the ledger
	sample Sample
}

// challenge compares a point with the leader, on the same replications if the leader has run them.
// If not, the later sample wins unless it is the smaller: methods work their way to the optimum.
func (q *quest) challenge(point Point, trial Trial, sample Sample) {
	number := q.ledger.number(trial.Settings)
	if q.leader.point != nil && number != q.leader.number {
		held, shared := q.ledger.recall(q.leader.number, trial.First, trial.Count)
		if !shared {
			held = q.leader.sample
		}
		if sample.Merit() >= held.Merit() && (shared || trial.Count < len(held.Objective)) {
			return
		}
	}
	q.leader = leader{point, number, sample}
}

// recordProgress keeps about a hundred steps for each tenfold growth of the replications.
func (q *quest) recordProgress() {
	used := *q.ledger.used - q.usedBefore
	if last := len(q.Progress) - 1; q.leader.point != nil && (last < 0 || used > q.Progress[last].Used*102/100) {
		q.Progress = append(q.Progress, Step{used, q.ledger.seen[q.leader.number].Mean})
	}
}

// An entrant is a candidate of a selection.
type entrant struct {
	ledger   *ledger
	settings Settings
}

// drawLab serves a selector.
type drawLab struct {
	allowance
	entrants []entrant
	base     int64
	drawn    []int // for each entrant, how far its shared replications have been run without a gap
}

func (l *drawLab) Ask(batch ...Draw) ([][]float64, error) {
	trials, places := map[*ledger][]Trial{}, map[*ledger][]int{}
	var order []*ledger
	cost := 0
	for i, draw := range batch {
		if err := checkRange(draw.First, draw.Count); err != nil {
			return nil, err
		}
		if draw.Candidate < 0 || draw.Candidate >= len(l.entrants) {
			return nil, fmt.Errorf("%w: candidate %d, of %d", ErrMisuse, draw.Candidate, len(l.entrants))
		}
		e, first := l.entrants[draw.Candidate], l.base+int64(draw.First)
		if draw.Independent {
			first += int64(1+draw.Candidate) * independentStride
			cost += draw.Count
		} else {
			cost += min(draw.Count, max(0, draw.First+draw.Count-l.drawn[draw.Candidate]))
		}
		if trials[e.ledger] == nil {
			order = append(order, e.ledger)
		}
		trials[e.ledger], places[e.ledger] = append(trials[e.ledger], Trial{e.settings, first, draw.Count}), append(places[e.ledger], i)
	}
	answers := make([][]float64, len(batch))
	err := l.spend(func() error {
		if len(order) > 1 && cost > l.Remaining() {
			return ErrBudget // before any ledger has run its part
		}
		for _, ledger := range order {
			samples, err := ledger.run(l.ctx, l.limit, trials[ledger])
			if err != nil {
				return err
			}
			for i, sample := range samples {
				answers[places[ledger][i]] = sample.Objective
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, draw := range batch {
		if drawn := &l.drawn[draw.Candidate]; !draw.Independent && draw.First <= *drawn {
			*drawn = max(*drawn, draw.First+draw.Count)
		}
	}
	return answers, nil
}
