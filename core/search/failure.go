package search

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
)

// A search goes to settings that nobody has asked for. One that the simulation cannot take, as when it diverges,
// only loses. The search ends if it finds no other kind.

// A SettingError is an error of Subject.Simulate that some settings cause, and others may not. An input error counts
// as one too.
type SettingError struct {
	Settings Settings // the driver fills them in
	Err      error
}

func (e *SettingError) Error() string { return e.Err.Error() }

func (e *SettingError) Unwrap() error { return e.Err }

// failures are the settings of a subject that have failed, and what stands in for their observations.
type failures struct {
	of    map[int]*SettingError // by their number in the cache
	first *SettingError
	worst []float64 // the objective's largest size so far, then each constraint's least slack; nil before any
}

// simulate runs some trials, and halves a batch that fails until it has found the settings that do. Their samples
// are empty.
func (c *sampleCache) simulate(ctx context.Context, trials []Trial) ([]Sample, error) {
	samples, err := c.subject.Simulate(ctx, trials)
	failure, ofSetting := errors.AsType[*SettingError](err)
	if err == nil {
		c.failures.watch(samples)
	}
	if !ofSetting && !fault.IsInput(err) {
		return samples, err
	}
	if len(trials) == 1 {
		if ofSetting {
			err = failure.Err
		}
		c.failures.add(c.number(trials[0].Settings), &SettingError{trials[0].Settings, err})
		return []Sample{{}}, nil
	}
	head, err := c.simulate(ctx, trials[:len(trials)/2])
	if err != nil {
		return nil, err
	}
	tail, err := c.simulate(ctx, trials[len(trials)/2:])
	return append(head, tail...), err
}

func (f *failures) add(number int, failure *SettingError) {
	if f.first == nil {
		f.first = failure
		f.of = map[int]*SettingError{}
	}
	f.of[number] = failure
}

func (f *failures) watch(samples []Sample) {
	for _, sample := range samples {
		if f.worst == nil {
			f.worst = make([]float64, 1+len(sample.Slack))
		}
		f.worst[0] = max(f.worst[0], slices.Max(sample.Objective), -slices.Min(sample.Objective))
		for c, slacks := range sample.Slack {
			f.worst[1+c] = min(f.worst[1+c], slices.Min(slacks))
		}
	}
}

// standIn returns a sample that is worse than any so far. It is finite, so that any optimizer can compute with it.
func (f *failures) standIn(count, constraints int) Sample {
	const beforeAny = 1e50 // its square is finite too
	worst := f.worst
	if worst == nil {
		worst = slices.Repeat([]float64{beforeAny}, 1+constraints)
	}
	sample := Sample{Objective: slices.Repeat([]float64{2*worst[0] + 1}, count)}
	for _, slack := range worst[1:] {
		sample.Slack = append(sample.Slack, slices.Repeat([]float64{-2*math.Abs(slack) - 1}, count))
	}
	return sample
}

// failure returns why some settings have failed, or nil.
func (c *sampleCache) failure(settings Settings) *SettingError {
	if c.failures.first == nil {
		return nil
	}
	return c.failures.of[c.number(settings)]
}

// withoutFailed returns the points whose settings have not failed.
func (s *subjectSearch) withoutFailed(points []Point) []Point {
	return slices.DeleteFunc(slices.Clone(points), func(p Point) bool {
		return s.cache.failure(s.space.Settings(p)) != nil
	})
}
