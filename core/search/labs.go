package search

import (
	"context"
	"fmt"
)

// phaseBudget is one phase's part of the budget.
type phaseBudget struct {
	ctx   context.Context
	used  *int
	limit int
	idle  int // batches in a row that cost nothing
}

// maxIdle ends a method that keeps asking for what it already knows, and so would never run out.
const maxIdle = 5000

func (b *phaseBudget) Remaining() int { return max(0, b.limit-*b.used) }

// spend runs a batch, and counts it as idle if it is free.
func (b *phaseBudget) spend(batch func() error) error {
	before := *b.used
	if b.idle >= maxIdle {
		return ErrBudget
	}
	err := batch()
	b.idle++
	if *b.used > before {
		b.idle = 0
	}
	return err
}

func checkRange(first, count int) error {
	if first < 0 || count < 1 || int64(first) >= independentStride/2 || int64(count) >= independentStride/2 {
		return fmt.Errorf("%w: %d replications from number %d; the count must be 1 or more, and both below 2³¹",
			ErrMisuse, count, first)
	}
	return nil
}

// optimizerLab serves an optimizer, and keeps track of the best point so far.
type optimizerLab struct {
	phaseBudget
	*subjectSearch
}

func (l *optimizerLab) Ask(batch ...Request) (samples []Sample, err error) {
	if l.cache.failures.inVain() >= mostFailuresInVain {
		return nil, ErrBudget
	}
	trials := make([]Trial, len(batch))
	problem := Problem{Axes: l.space.axes()}
	for i, request := range batch {
		if err := checkRange(request.First, request.Count); err != nil {
			return nil, err
		}
		if err := problem.Check(request.Point); err != nil {
			return nil, err
		}
		settings := l.space.Settings(l.space.snap(request.Point))
		trials[i] = Trial{settings, searchBase + int64(request.First), request.Count}
	}
	err = l.spend(func() error {
		samples, err = l.cache.run(l.ctx, l.limit, trials)
		return err
	})
	for i, sample := range samples {
		l.updateIncumbent(l.space.snap(batch[i].Point), trials[i], sample)
	}
	l.recordProgress()
	return samples, err
}

// A candidate is one of the settings that a selection compares.
type candidate struct {
	cache    *sampleCache
	settings Settings
}

// selectorLab serves a selector.
type selectorLab struct {
	phaseBudget
	candidates []candidate
	base       int64
	drawn      []int // for each candidate, how far its shared replications have been run without a gap
}

func (l *selectorLab) Ask(batch ...Draw) ([][]float64, error) {
	trials := map[*sampleCache][]Trial{}
	places := map[*sampleCache][]int{}
	var order []*sampleCache
	cost := 0
	for i, draw := range batch {
		if err := checkRange(draw.First, draw.Count); err != nil {
			return nil, err
		}
		if draw.Candidate < 0 || draw.Candidate >= len(l.candidates) {
			return nil, fmt.Errorf("%w: candidate %d, of %d", ErrMisuse, draw.Candidate, len(l.candidates))
		}
		c := l.candidates[draw.Candidate]
		first := l.base + int64(draw.First)
		if draw.Independent {
			first += int64(1+draw.Candidate) * independentStride
			cost += draw.Count
		} else {
			cost += min(draw.Count, max(0, draw.First+draw.Count-l.drawn[draw.Candidate]))
		}
		if trials[c.cache] == nil {
			order = append(order, c.cache)
		}
		trials[c.cache] = append(trials[c.cache], Trial{c.settings, first, draw.Count})
		places[c.cache] = append(places[c.cache], i)
	}
	answers := make([][]float64, len(batch))
	err := l.spend(func() error {
		if len(order) > 1 && cost > l.Remaining() {
			return ErrBudget // before any cache has run its part
		}
		for _, cache := range order {
			samples, err := cache.run(l.ctx, l.limit, trials[cache])
			if err != nil {
				return err
			}
			for i, sample := range samples {
				answers[places[cache][i]] = sample.Objective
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
