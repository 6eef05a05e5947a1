package queue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/restock-sim/restock/core/fault"
)

// retry repeats a step that fails because the database is away, until the outage has lasted too long. The step must
// be safe to repeat.
func (s *Store) retry(ctx context.Context, step func(context.Context) error) error {
	began := time.Now()
	err := step(ctx)
	if !s.isOutage(err) || ctx.Err() != nil {
		return err
	}
	s.log.Warn().Msgf("the database is away, so this waits for it: %v", err)
	waiting, cancel := context.WithDeadline(ctx, began.Add(s.timeouts.outage))
	defer cancel()
	cause := err
	for sleep(waiting, s.timeouts.heartbeat) == nil {
		err = step(waiting)
		if err == nil || waiting.Err() == nil && !s.isOutage(err) {
			return err
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("the database has been away for %v; run this again once it is back: %w", s.timeouts.outage, cause)
}

// isOutage reports whether an error may pass by itself.
func (s *Store) isOutage(err error) bool {
	if _, isDamage := errors.AsType[*damaged](err); err == nil || isDamage || fault.IsInput(err) {
		return false
	}
	if !s.shared {
		return isLocked(err)
	}
	refusal, answered := errors.AsType[*pgconn.PgError](err)
	if !answered {
		return true
	}
	// These are the classes of lost connections, rolled-back transactions, shortages and shutdowns.
	passingClasses := []string{"08", "40", "53", "57"}
	const idleTransactionEnded = "25P03"
	return slices.Contains(passingClasses, refusal.Code[:2]) || refusal.Code == idleTransactionEnded
}

func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}
