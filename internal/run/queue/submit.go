package queue

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"time"

	"github.com/riverqueue/river"

	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
)

// A Submitter is the plan.Runner of a store. On SQLite it is also the one worker.
type Submitter struct {
	store    *Store
	host     *host.Host
	build    build
	name     string
	cores    int
	poolsKey string
}

// Submitter returns the runner of a plan, which is listed under the given name.
func (s *Store) Submitter(plugins *host.Host, name string, cores int) (*Submitter, error) {
	programs, err := buildOf(plugins)
	return &Submitter{store: s, host: plugins, build: programs, name: name, cores: cores}, err
}

// Remember keeps the pools among the results.
func (s *Submitter) Remember(ctx context.Context, planner *plan.Planner, items []*plan.Item, learn func() ([]plan.Pool, error)) (pools []plan.Pool, _ error) {
	s.poolsKey = hash("pools", s.build.neededBy(planner), planner.Basis(), items)
	var text []byte
	err := s.store.db.QueryRowContext(ctx, `SELECT result FROM restock_results WHERE key = $1`, s.poolsKey).Scan(&text)
	if !errors.Is(err, sql.ErrNoRows) {
		err = cmp.Or(err, json.Unmarshal(text, &pools))
		return pools, err
	}
	if pools, err = learn(); err == nil {
		text, err = json.Marshal(pools)
	}
	if err != nil {
		return nil, err
	}
	return pools, s.store.persist(ctx, func() error {
		return s.store.transact(ctx, func(tx *sql.Tx) error {
			return insertRows(ctx, tx, "restock_results", [][2]string{{s.poolsKey, string(text)}})
		})
	})
}

// A submission is one plan on its way.
type submission struct {
	*Store
	id    string
	keys  []string
	items []*plan.Item
}

// Plan enqueues the items that have no result yet, waits until all have one, and returns them.
func (s *Submitter) Plan(ctx context.Context, planner *plan.Planner, items []*plan.Item, advance func(int)) ([]plan.Answer, error) {
	needs := s.build.neededBy(planner)
	shared, sub := hash(needs, planner.Basis()), &submission{Store: s.store, items: items}
	for _, item := range items {
		sub.keys = append(sub.keys, hash(shared, item))
	}
	sub.id = hash(sub.keys)[:16]
	if err := sub.persist(ctx, func() error { return sub.register(ctx, s, needs, planner.Basis()) }); err != nil {
		return nil, err
	}

	watch := &watch{submission: sub, advance: advance, done: -1, began: time.Now(), alive: map[int64]time.Time{}, workers: map[string]*sighting{}}
	if !s.store.shared {
		w, err := s.store.startWorker(ctx, s.host, s.build, s.cores)
		if err != nil {
			return nil, err
		}
		defer w.stop(ctx)
		if err := w.serve(sub.id, planner); err != nil {
			return nil, err
		}
		watch.own = w.id
	}
	if err := watch.untilDone(ctx); err != nil {
		return nil, err
	}
	var answers []plan.Answer
	err := sub.persist(ctx, func() (err error) {
		answers, err = sub.finish(ctx)
		return err
	})
	return answers, err
}

func (s *submission) register(ctx context.Context, by *Submitter, needs build, basis plan.Basis) error {
	needsText, needsErr := json.Marshal(needs)
	basisText, err := json.Marshal(basis)
	return cmp.Or(needsErr, err, s.transact(ctx, func(tx *sql.Tx) error {
		inserted, err := tx.ExecContext(ctx, `INSERT INTO restock_plans VALUES ($1, $2, $3, $4, $5, $6, 0) ON CONFLICT DO NOTHING`,
			s.id, by.name, time.Now().UTC().Format(time.RFC3339), len(s.items), string(needsText), string(basisText))
		if err != nil {
			return err
		}
		if count, err := inserted.RowsAffected(); count == 0 {
			return err
		}
		// The pools count as the plan's under another name, so that they go with it but are no item.
		rows := [][2]string{{poolsOf(s.id), by.poolsKey}}
		for _, key := range s.keys {
			rows = append(rows, [2]string{s.id, key})
		}
		return insertRows(ctx, tx, "restock_plan_items", rows)
	}))
}

func poolsOf(plan string) string { return plan + "/pools" }

const withResults = `restock_plan_items i JOIN restock_results r ON r.key = i.key`

// enqueue makes jobs of the items that have no result, unless someone else just has.
func (s *submission) enqueue(ctx context.Context) error {
	done := map[string]bool{}
	var key string
	if err := s.eachRow(ctx, []any{&key}, func() error { done[key] = true; return nil }, `SELECT i.key FROM `+withResults+` WHERE i.plan = $1`, s.id); err != nil {
		return err
	}
	// A batch is some tenths of a second's work, so that the queue's share is small and so is a loss.
	const mostItems, mostPeriods = 200, 10_000
	var batches []*batch
	periods := 0
	for i, item := range s.items {
		if done[s.keys[i]] {
			continue
		}
		if len(batches) == 0 || periods >= mostPeriods || len(batches[len(batches)-1].Keys) == mostItems {
			batches, periods = append(batches, &batch{Plan: s.id}), 0
		}
		last := batches[len(batches)-1]
		last.Keys, last.Items, periods = append(last.Keys, s.keys[i]), append(last.Items, item), periods+len(item.Training)
	}
	return s.transact(ctx, func(tx *sql.Tx) error {
		// This locks the plan's row, so two submitters of one plan take turns here.
		if _, err := tx.ExecContext(ctx, `UPDATE restock_plans SET finished = 0 WHERE id = $1`, s.id); err != nil {
			return err
		}
		if waiting, err := s.jobs.JobListTx(ctx, tx, s.waiting()); err != nil || len(waiting.Jobs) > 0 {
			return err
		}
		for _, b := range batches {
			if _, err := s.jobs.InsertTx(ctx, tx, *b, &river.InsertOpts{Queue: queueOf(s.id), MaxAttempts: 2}); err != nil {
				return err
			}
		}
		return nil
	})
}

// finish reads the answers, and clears away the jobs.
func (s *submission) finish(ctx context.Context) ([]plan.Answer, error) {
	answers, places := make([]plan.Answer, len(s.keys)), map[string]int{}
	for i, key := range s.keys {
		places[key] = i
	}
	var key string
	var text sql.RawBytes
	if err := s.eachRow(ctx, []any{&key, &text}, func() error { return json.Unmarshal(text, &answers[places[key]]) },
		`SELECT i.key, r.result FROM `+withResults+` WHERE i.plan = $1`, s.id); err != nil {
		return nil, err
	}
	if _, err := s.db.ExecContext(ctx, `UPDATE restock_plans SET finished = 1 WHERE id = $1`, s.id); err != nil {
		return nil, err
	}
	return answers, s.deleteJobs(ctx, s.id)
}
