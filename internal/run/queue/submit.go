package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"strings"

	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// A Submitter is the plan.Runner of a store. On SQLite it is also the one worker.
type Submitter struct {
	store    *Store
	host     *host.Host
	build    build
	name     string
	cores    int
	poolsKey string
	planID   string // once the plan has been submitted
}

// Submitter returns the runner of a plan, which is listed under the given name.
func (s *Store) Submitter(plugins *host.Host, name string, cores int) (*Submitter, error) {
	programs, err := buildOf(plugins)
	if err != nil {
		return nil, err
	}
	name = strings.ToValidUTF8(name, "\uFFFD") // a file's name may be any bytes, but PostgreSQL takes only text
	return &Submitter{store: s, host: plugins, build: programs, name: name, cores: cores}, nil
}

// Remember returns the stored pool of a sample. If there is none, it learns the pool and stores it among the results.
func (s *Submitter) Remember(
	ctx context.Context, planner *plan.Planner, sample plan.Sample, learn plan.Learn,
) (*forecasts.Pool, error) {
	s.poolsKey = hash("pools", s.build.neededBy(planner), sample)
	var text []byte
	err := s.store.retry(ctx, func(ctx context.Context) error {
		row := s.store.db.QueryRowContext(ctx, `SELECT result FROM restock_results WHERE key = $1`, s.poolsKey)
		return ignoreNoRows(row.Scan(&text))
	})
	if err != nil {
		return nil, err
	}
	if text != nil {
		pool := &forecasts.Pool{}
		return pool, json.Unmarshal(text, pool)
	}

	pool, err := learn()
	if err != nil {
		return nil, err
	}
	text, err = json.Marshal(pool)
	if err != nil {
		return nil, err
	}
	return pool, s.store.retry(ctx, func(ctx context.Context) error {
		return s.store.transact(ctx, func(tx *sql.Tx) error {
			return insertPairs(ctx, tx, "restock_results", []pair{{s.poolsKey, string(text)}})
		})
	})
}

// Plan enqueues the groups that lack a result, waits until all have an answer, and returns the answers.
func (s *Submitter) Plan(
	ctx context.Context, planner *plan.Planner, groups []catalogue.Group, advance func(int),
) ([]plan.Answer, error) {
	submitted, err := s.newSubmission(planner, groups)
	if err != nil {
		return nil, err
	}
	s.planID = submitted.id
	if err := s.store.retry(ctx, submitted.register); err != nil {
		return nil, err
	}
	monitor := newMonitor(submitted, advance)
	if !s.store.shared {
		w, err := s.store.startWorker(ctx, s.host, s.build, s.cores)
		if err != nil {
			return nil, err
		}
		defer w.stop(ctx)
		err = s.store.retry(ctx, func(ctx context.Context) error { return w.join(ctx, submitted.id, planner) })
		if err != nil {
			return nil, err
		}
		monitor.localWorker = w.id
	}
	for {
		if err := monitor.untilDone(ctx); err != nil {
			return nil, err
		}
		answers, complete, err := submitted.answers(ctx)
		if err != nil {
			return nil, err
		}
		// Answers are missing only if the plan has just been deleted, or another run is trying its failures again.
		if complete {
			return answers, s.store.retry(ctx, submitted.finish)
		}
	}
}
