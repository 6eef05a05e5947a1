package queue

import (
	"context"
	"encoding/json"
	"time"
)

// A workerState is what a worker publishes with each heartbeat.
type workerState struct {
	Jobs     []int64           // those that it is running
	Refusals map[string]string // why it takes no job of a plan, by the plan's id
}

// A roster follows the heartbeats of the workers. It times them by its own clock, since the machines' may differ.
type roster struct {
	store   *Store
	workers map[string]workerRow // by id
}

// A workerRow is a worker's row, as it was last read.
type workerRow struct {
	beat      int64
	state     workerState
	firstSeen time.Time
	lastBeat  time.Time // when the beat was last seen to change; zero until it has
}

func newRoster(store *Store) *roster { return &roster{store: store} }

// refresh returns the workers whose heartbeat it has lately seen, and deletes the rows of those that have gone silent.
// A worker that was only slow writes its row again.
func (r *roster) refresh(ctx context.Context) (living []workerRow, _ error) {
	current := map[string]workerRow{}
	var id string
	var beat int64
	var state []byte
	err := eachRow(ctx, r.store.db, []any{&id, &beat, &state}, func() error {
		seen, known := r.workers[id]
		if !known {
			seen.firstSeen = time.Now()
		} else if seen.beat != beat {
			seen.lastBeat = time.Now()
		}
		seen.beat = beat
		seen.state = workerState{}
		if json.Unmarshal(state, &seen.state) == nil { // a worker of a version that this one cannot read is left alone
			current[id] = seen
		}
		return nil
	}, `SELECT id, beat, state FROM restock_workers`)
	if err != nil {
		return nil, err
	}
	r.workers = current

	silence := r.store.timeouts.silence
	for id, seen := range current {
		if time.Since(seen.lastBeat) <= silence {
			living = append(living, seen)
		} else if time.Since(seen.firstSeen) > silence {
			const forget = `DELETE FROM restock_workers WHERE id = $1 AND beat = $2`
			if _, err := r.store.db.ExecContext(ctx, forget, id, seen.beat); err != nil {
				return nil, err
			}
		}
	}
	return living, nil
}
