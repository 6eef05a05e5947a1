package queue

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/restock-sim/restock/internal/run/experiment/study"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/options"
	"github.com/restock-sim/restock/internal/run/sweep"
)

// heartbeatsPerRollCall is how seldom a worker looks for dead workers' rows. That reads every worker's row.
const heartbeatsPerRollCall = 10

// A service is a worker that finds the plans of a shared database by itself.
type service struct {
	*worker
	others   *roster
	beat     int64
	refusals map[string]string // why it takes no job of a plan, by the plan's id
}

// Work does the jobs of every plan that these programs can do, until the context ends.
func (s *Store) Work(ctx context.Context, plugins *host.Host, cores int) error {
	here, err := s.machine(plugins, cores)
	if err != nil {
		return err
	}
	w, err := here.startWorker(ctx)
	if err == nil {
		defer w.stop(ctx)
		s.log.Info().Msg("the worker is ready, and waits for plans, sweeps and studies")
		err = (&service{worker: w, others: newRoster(s), refusals: map[string]string{}}).run(ctx)
	}
	if ctx.Err() != nil {
		s.log.Info().Msgf("the worker has stopped, after %d items, cells or searches", w.done.Load())
		return nil //nolint:nilerr // being told to stop is how a worker ends
	}
	return err
}

func (s *service) run(ctx context.Context) error {
	for ; ; s.beat++ {
		if err := s.store.retry(ctx, s.tick); err != nil {
			return err
		}
		if err := sleep(ctx, s.store.timeouts.heartbeat); err != nil {
			return err
		}
	}
}

// tick is the work of one heartbeat.
func (s *service) tick(ctx context.Context) error {
	if err := s.followPlans(ctx); err != nil {
		return err
	}
	state, err := json.Marshal(workerState{Jobs: s.runningJobs(), Refusals: s.refusals})
	if err != nil {
		return err
	}
	const publish = `INSERT INTO restock_workers VALUES ($1, $2, $3)
		ON CONFLICT (id) DO UPDATE SET beat = $2, state = $3`
	_, err = s.store.db.ExecContext(ctx, publish, s.id, s.beat, string(state))
	if err == nil && s.beat%heartbeatsPerRollCall == 0 {
		_, err = s.others.refresh(ctx)
	}
	return err
}

// followPlans leaves the plans that have ended, and joins those that are new.
func (s *service) followPlans(ctx context.Context) error {
	isUnfinished := map[string]bool{}
	var id string
	err := eachRow(ctx, s.store.db, []any{&id}, func() error {
		isUnfinished[id] = true
		return nil
	}, `SELECT id FROM restock_plans WHERE finished = 0`)
	if err != nil {
		return err
	}
	for id, joined := range s.joinedPlans() {
		// River can report that it has added a queue although a lost connection kept the queue from starting. Such a
		// queue is never asked for jobs, so the worker leaves the plan and joins it again.
		stalled := time.Since(joined.lastActive) > s.store.timeouts.silence
		if joined.jobs == 0 && (stalled || !isUnfinished[id]) {
			if err := s.leave(ctx, id); err != nil {
				return err
			}
		}
	}
	maps.DeleteFunc(s.refusals, func(id, _ string) bool { return !isUnfinished[id] })
	joined := s.joinedPlans()
	for id := range isUnfinished {
		if _, isJoined := joined[id]; !isJoined && s.refusals[id] == "" {
			if err := s.joinOrRefuse(ctx, id); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *service) joinOrRefuse(ctx context.Context, planID string) error {
	var kind Kind
	var needs, basis []byte
	row := s.store.db.QueryRowContext(ctx, `SELECT kind, needs, basis FROM restock_plans WHERE id = $1`, planID)
	if err := row.Scan(&kind, &needs, &basis); err != nil {
		return ignoreNoRows(err) // without a row, the plan has just been deleted
	}
	executor, refusal := s.executorFor(kind, needs, basis)
	if refusal != nil {
		s.refusals[planID] = refusal.Error()
		s.store.log.Warn().Msgf("this worker takes no job of the %s %s, because %v", kind, planID, refusal)
		return nil
	}
	if err := s.join(ctx, planID, executor); err != nil {
		return err
	}
	s.store.log.Info().Msgf("working on the %s %s", kind, planID)
	return nil
}

// executorFor returns the executor of a stored plan, or the reason why this worker cannot do its jobs.
func (s *service) executorFor(kind Kind, needsText, basisText []byte) (executor, error) {
	const unreadable = "it cannot read the plan: %w"
	var needs build
	if err := json.Unmarshal(needsText, &needs); err != nil {
		return executor{}, fmt.Errorf(unreadable, err)
	}
	if mismatch := s.build.mismatch(needs); mismatch != "" {
		return executor{}, errors.New(mismatch)
	}
	if kind == SweepKind {
		return experimenting[sweep.Task](s.machine), nil
	}
	if kind == StudyKind {
		return experimenting[study.Task](s.machine), nil
	}
	var basis options.Basis
	if err := json.Unmarshal(basisText, &basis); err != nil {
		return executor{}, fmt.Errorf(unreadable, err)
	}
	planner, err := plan.NewPlanner(s.host, basis, s.cores)
	if err != nil {
		return executor{}, fmt.Errorf(unreadable, err)
	}
	return s.planning(planner), nil
}
