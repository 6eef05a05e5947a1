package search

import (
	"context"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// Each phase numbers its replications from a base of its own, so that none sees another's random
// numbers. Those from 0 are left to the caller, for an unbiased estimate of the winner.
const (
	searchBase int64 = (iota + 1) << 40
	feasibilityBase
	selectionBase
	runoffBase

	// independentStride separates the candidates that draw independently within a phase.
	independentStride int64 = 1 << 32
	// freshReplication is the first of a phase's that test what a local search has found on those before.
	freshReplication = 1 << 30
	// defenceReplication is the first of those on which the starts meet the optimizer's choice.
	defenceReplication = 1 << 29
)

// maxCached is the most observations that a cache keeps, about 30 MB. Past it, a repeated request is run and paid
// for again.
const maxCached = 1 << 19

// A Trial asks a simulation for the replications First to First+Count−1 at some settings.
type Trial struct {
	Settings Settings
	First    int64
	Count    int
}

// A sampleCache runs one subject's trials, remembers the observations and counts what they cost.
type sampleCache struct {
	subject *Subject
	used    *int // shared by the caches of a run

	numbers   map[string]int // of the settings seen
	seen      []stats.Summary
	positions map[observation]int // where in values the objective stands, with the slacks after it
	values    []float64
	failures  failures
}

type observation struct {
	settings    int
	replication int64
}

func newSampleCache(subject *Subject, used *int) *sampleCache {
	return &sampleCache{subject: subject, used: used, numbers: map[string]int{}, positions: map[observation]int{}}
}

func key(settings Settings) string {
	var bits []byte
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(settings[name]))
	}
	return string(bits)
}

func (c *sampleCache) number(settings Settings) int {
	name := key(settings)
	number, known := c.numbers[name]
	if !known {
		number = len(c.seen)
		c.numbers[name] = number
		c.seen = append(c.seen, stats.Summary{})
	}
	return number
}

// run answers the trials, or returns ErrBudget if that would take the count past the limit.
func (c *sampleCache) run(ctx context.Context, limit int, trials []Trial) ([]Sample, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	numbers := make([]int, len(trials))
	for i, trial := range trials {
		numbers[i] = c.number(trial.Settings)
	}
	kept := len(c.values)
	width := 1 + c.subject.Constraints
	var missing []Trial
	var fresh []observation
	forget := func() {
		for _, o := range fresh {
			delete(c.positions, o)
		}
		c.values = c.values[:kept]
	}
	for i, trial := range trials {
		if c.failures.of[numbers[i]] != nil {
			continue
		}
		for r := trial.First; r < trial.First+int64(trial.Count); r++ {
			o := observation{numbers[i], r}
			if _, known := c.positions[o]; known {
				continue
			}
			if *c.used+len(fresh) >= limit {
				forget()
				return nil, ErrBudget
			}
			if len(fresh) > 0 && fresh[len(fresh)-1] == (observation{o.settings, r - 1}) {
				missing[len(missing)-1].Count++
			} else {
				missing = append(missing, Trial{trial.Settings, r, 1})
			}
			c.positions[o] = kept + len(fresh)*width
			fresh = append(fresh, o)
		}
	}
	if err := c.observe(ctx, missing); err != nil {
		forget()
		return nil, err
	}
	samples := make([]Sample, len(trials))
	for i, trial := range trials {
		samples[i], _ = c.lookUp(numbers[i], trial.First, trial.Count)
	}
	if len(c.positions) > maxCached {
		forget()
	}
	return samples, nil
}

func (c *sampleCache) observe(ctx context.Context, trials []Trial) error {
	if len(trials) == 0 {
		return nil
	}
	samples, err := c.simulate(ctx, trials)
	if err != nil {
		return err
	}
	for i, sample := range samples {
		*c.used += trials[i].Count
		if sample.Objective == nil { // it has failed, and its places are never read
			c.values = append(c.values, make([]float64, trials[i].Count*(1+c.subject.Constraints))...)
		}
		c.seen[c.number(trials[i].Settings)].Add(sample.Objective...)
		for r, objective := range sample.Objective {
			c.values = append(c.values, objective)
			for _, slack := range sample.Slack {
				c.values = append(c.values, slack[r])
			}
		}
	}
	return nil
}

// lookUp returns a sample from the cache, if all of it is there.
func (c *sampleCache) lookUp(settings int, first int64, count int) (Sample, bool) {
	if c.failures.of[settings] != nil {
		return c.failures.standIn(count, c.subject.Constraints), true
	}
	sample := Sample{Objective: make([]float64, count), Slack: make([][]float64, c.subject.Constraints)}
	for r := range count {
		at, known := c.positions[observation{settings, first + int64(r)}]
		if !known {
			return Sample{}, false
		}
		sample.Objective[r] = c.values[at]
		for i := range sample.Slack {
			sample.Slack[i] = append(sample.Slack[i], c.values[at+1+i])
		}
	}
	return sample, true
}
