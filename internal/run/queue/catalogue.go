package queue

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// This file makes a Submitter a plan.Runner.

// Remember returns the stored pool of a sample. If there is none, it learns the pool and stores it.
func (s *Submitter) Remember(
	ctx context.Context, planner *plan.Planner, sample plan.Sample, learn plan.Learn,
) (_ *forecasts.Pool, err error) {
	s.poolKey, err = s.store.codec.hash("pool", s.build.neededBy(planner), sample)
	if err != nil {
		return nil, err
	}
	var text []byte
	err = s.store.retry(ctx, func(ctx context.Context) error {
		row := s.store.db.QueryRowContext(ctx, `SELECT result FROM restock_results WHERE key = $1`, s.poolKey)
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
		const insert = `INSERT INTO restock_results VALUES ($1, $2) ON CONFLICT DO NOTHING`
		_, err := s.store.db.ExecContext(ctx, insert, s.poolKey, string(text))
		return err
	})
}

// poolOf returns the name under which restock_plan_items lists a plan's pool, so that it is deleted with its last plan.
func poolOf(planID string) string { return planID + "/pools" }

// A batch is some tenths of a second's work at most. That keeps the queue's share of the time small, and also the work
// that is lost in a crash.
const (
	batchItems   = 200
	batchPeriods = 10_000
)

// Plan has the groups planned that lack a result, and returns the answers of all.
func (s *Submitter) Plan(
	ctx context.Context, planner *plan.Planner, groups []catalogue.Group, advance func(int),
) ([]plan.Answer, error) {
	t := task{
		kind: PlanKind, needs: s.build.neededBy(planner), basis: planner.Basis, local: s.planning(planner),
		units: make([]unit, len(groups)),
	}
	for i, group := range groups {
		items := len(group.Items)
		load := max(1.0/batchItems, float64(len(group.Items[0].Demand))/batchPeriods)
		t.units[i] = unit{input: &groups[i], items: items, load: float64(items) * load}
	}
	answers, err := drive[[]plan.Answer](ctx, s, t, advance)
	return slices.Concat(answers...), err
}

// planningJobs is enough, since a job uses every core: the second fills the gap while the first is stored and replaced.
const planningJobs = 2

// planning returns the executor of a catalogue's groups.
func (m machine) planning(planner *plan.Planner) executor {
	return executor{planningJobs, func(ctx context.Context, inputs [][]byte) ([]answer, error) {
		groups := make([]catalogue.Group, len(inputs))
		for i, input := range inputs {
			if err := m.store.codec.Unmarshal(input, &groups[i]); err != nil {
				return nil, err
			}
		}
		planned, err := planner.Plan(ctx, groups, func(int) {})
		answers := make([]answer, len(groups))
		for i := 0; i < len(groups) && err == nil; i++ {
			own := planned[:len(groups[i].Items)]
			planned = planned[len(own):]
			answers[i].Failed = own[0].PluginFailure != ""
			answers[i].Encoded, err = m.store.codec.Marshal(own)
		}
		return answers, err
	}}
}
