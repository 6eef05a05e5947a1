package queue

import (
	"context"
	"errors"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/study"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/sweep"
)

// Sweep is a sweep.Runner.
func (s *Submitter) Sweep(ctx context.Context, cells []sweep.Task, advance func(int)) ([]*result.Cell, []error, error) {
	return share(ctx, s, SweepKind, cells, advance)
}

// Study is a study.Runner.
func (s *Submitter) Study(ctx context.Context, tasks []study.Task, advance func(int)) ([]*study.Found, []error, error) {
	return share(ctx, s, StudyKind, tasks, advance)
}

// An experiment is a unit that carries its whole scenario. It is a job by itself.
type experiment[Result any] interface {
	Run(context.Context, *host.Host) (*Result, error)
}

// An outcome is the result of an experiment, or why it has none.
type outcome[Result any] struct {
	Result        *Result      `cbor:",omitempty"`
	Refusal       *fault.Input `cbor:",omitempty"` // the scenario is at fault
	PluginFailure string       `cbor:",omitempty"`
}

// share returns the result or the error of each experiment. If the context ends first, some have neither.
func share[Experiment experiment[Result], Result any](
	ctx context.Context, s *Submitter, kind Kind, experiments []Experiment, advance func(int),
) (results []*Result, failures []error, _ error) {
	// A scenario can reach any component, so it needs them all.
	t := task{kind: kind, needs: s.build, local: experimenting[Experiment](s.machine)}
	for _, e := range experiments {
		t.units = append(t.units, unit{input: e, items: 1, load: 1})
	}
	outcomes, err := drive[outcome[Result]](ctx, s, t, advance)
	if ctx.Err() != nil && s.planID != "" {
		last, cancel := context.WithTimeout(context.WithoutCancel(ctx), s.store.timeouts.silence)
		defer cancel()
		outcomes, _, _ = readAnswers[outcome[Result]](last, s.store, s.planID) // as many as can be had
	}
	results = make([]*Result, len(experiments))
	failures = make([]error, len(experiments))
	for i, o := range outcomes {
		results[i] = o.Result
		if o.Refusal != nil {
			failures[i] = o.Refusal
		} else if o.PluginFailure != "" {
			failures[i] = errors.New(o.PluginFailure)
		}
	}
	return results, failures, err
}

// experimenting returns the executor of one type of experiment. Parts of a search use only one core, so it runs as many
// at once as there are cores.
func experimenting[Experiment experiment[Result], Result any](m machine) executor {
	return executor{m.cores, func(ctx context.Context, inputs [][]byte) ([]answer, error) {
		var e Experiment
		if err := m.store.codec.Unmarshal(inputs[0], &e); err != nil {
			return nil, err
		}
		var o outcome[Result]
		err := m.host.Persist(func() (err error) {
			o.Result, err = e.Run(ctx, m.host)
			return err
		})
		if failure, ok := errors.AsType[*host.PluginFailure](err); ok {
			o.PluginFailure = failure.Error()
		} else if refusal, ok := errors.AsType[*fault.Input](err); ok {
			o.Refusal = refusal
		} else if err != nil {
			return nil, err
		}
		encoded, err := m.store.codec.Marshal(o)
		return []answer{{Encoded: encoded, Failed: o.PluginFailure != ""}}, err
	}}
}
