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

	// independentStride parts the candidates that draw independently within a phase.
	independentStride int64 = 1 << 32
)

// maxCached caps a ledger's cache, at about 30 MB. Past it, a repeated request is run and paid again.
const maxCached = 1 << 19

// A Trial asks a simulation for the replications First to First+Count−1 at some settings.
type Trial struct {
	Settings Settings
	First    int64
	Count    int
}

// A ledger runs one subject's trials, remembers the observations and counts what they cost.
type ledger struct {
	subject *Subject
	used    *int // shared by the ledgers of a run

	numbers map[string]int // of the settings seen
	seen    []stats.Summary
	cache   map[observation]int // where in values the objective stands, with the slacks after it
	values  []float64
}

type observation struct {
	settings    int
	replication int64
}

func newLedger(subject *Subject, used *int) *ledger {
	return &ledger{subject: subject, used: used, numbers: map[string]int{}, cache: map[observation]int{}}
}

func key(settings Settings) string {
	var bits []byte
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(settings[name]))
	}
	return string(bits)
}

func (l *ledger) number(settings Settings) int {
	name := key(settings)
	number, known := l.numbers[name]
	if !known {
		number = len(l.seen)
		l.numbers[name], l.seen = number, append(l.seen, stats.Summary{})
	}
	return number
}

// run answers the trials, or returns ErrBudget if that would take the count past the limit.
func (l *ledger) run(ctx context.Context, limit int, trials []Trial) ([]Sample, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	numbers := make([]int, len(trials))
	for i, trial := range trials {
		numbers[i] = l.number(trial.Settings)
	}
	kept, width := len(l.values), 1+l.subject.Constraints
	var missing []Trial
	var fresh []observation
	forget := func() {
		for _, o := range fresh {
			delete(l.cache, o)
		}
		l.values = l.values[:kept]
	}
	for i, trial := range trials {
		for r := trial.First; r < trial.First+int64(trial.Count); r++ {
			o := observation{numbers[i], r}
			if _, known := l.cache[o]; known {
				continue
			}
			if *l.used+len(fresh) >= limit {
				forget()
				return nil, ErrBudget
			}
			if len(fresh) > 0 && fresh[len(fresh)-1] == (observation{o.settings, r - 1}) {
				missing[len(missing)-1].Count++
			} else {
				missing = append(missing, Trial{trial.Settings, r, 1})
			}
			l.cache[o], fresh = kept+len(fresh)*width, append(fresh, o)
		}
	}
	if err := l.observe(ctx, missing); err != nil {
		forget()
		return nil, err
	}
	samples := make([]Sample, len(trials))
	for i, trial := range trials {
		samples[i], _ = l.recall(numbers[i], trial.First, trial.Count)
	}
	if len(l.cache) > maxCached {
		forget()
	}
	return samples, nil
}

func (l *ledger) observe(ctx context.Context, trials []Trial) error {
	if len(trials) == 0 {
		return nil
	}
	samples, err := l.subject.Simulate(ctx, trials)
	if err != nil {
		return err
	}
	for i, sample := range samples {
		*l.used += trials[i].Count
		l.seen[l.number(trials[i].Settings)].Add(sample.Objective...)
		for r, objective := range sample.Objective {
			l.values = append(l.values, objective)
			for _, slack := range sample.Slack {
				l.values = append(l.values, slack[r])
			}
		}
	}
	return nil
}

// recall returns a sample from the cache, if all of it is there.
func (l *ledger) recall(settings int, first int64, count int) (Sample, bool) {
	sample := Sample{Objective: make([]float64, count), Slack: make([][]float64, l.subject.Constraints)}
	for r := range count {
		at, known := l.cache[observation{settings, first + int64(r)}]
		if !known {
			return Sample{}, false
		}
		sample.Objective[r] = l.values[at]
		for c := range sample.Slack {
			sample.Slack[c] = append(sample.Slack[c], l.values[at+1+c])
		}
	}
	return sample, true
}
