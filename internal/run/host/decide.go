package host

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/restock-sim/restock/core/inventory"
)

// One call costs about as much as ten thousand simulated periods, so each serves many runs.
const (
	mostLanes     = 512
	mostStates    = 8192 // of a network's runs together, which bounds a message and the runs' memory
	streamsAtOnce = 4    // a plugin must be able to serve this many side by side, or one for each item of a network
)

func (s *System) lanesAtOnce() int { return max(1, min(mostLanes, mostStates/len(s.buyers))) }

// lockStepsAtOnce keeps the streams to a plugin within what it must be able to serve. The Go SDK serves any number.
func (s *System) lockStepsAtOnce() int {
	conversations, _ := s.conversations()
	streams := 0
	for _, c := range conversations {
		if c.policy.process.description.EngineRevision == "" {
			streams++
		}
	}
	return max(1, min(s.workers, streamsAtOnce/max(1, streams)))
}

// decide runs the engine here, and asks the plugins only for the orders.
func (s *System) decide(ctx context.Context, jobs []Job) ([]inventory.Row, error) {
	lanes := s.lanesAtOnce()
	rows := make([]inventory.Row, replications(jobs))
	failures := make([]error, len(rows)/lanes+1)
	var streams sync.WaitGroup
	for i := 0; len(jobs) > 0; i++ {
		var batch []Job
		batch, jobs = split(jobs, lanes)
		streams.Go(func() { failures[i] = s.lockStep(ctx, batch, rows[i*lanes:], nil) })
	}
	streams.Wait()
	return rows, cmp.Or(failures...)
}

// Trace runs one replication and passes on each event, until the function returns false.
func (s *System) Trace(ctx context.Context, job Job, observe func(inventory.Event) bool) error {
	if err := s.model.Check(job.candidate()); err != nil {
		return err
	}
	traced, cancel := context.WithCancel(ctx)
	defer cancel()
	job.Count = 1
	err := s.lockStep(traced, []Job{job}, make([]inventory.Row, 1), func(event inventory.Event) {
		if traced.Err() == nil && !observe(event) {
			cancel()
		}
	})
	if traced.Err() != nil {
		return ctx.Err()
	}
	return err
}

// A lane is one of the runs that advance in lock step.
type lane struct {
	run     inventory.Stepper
	job     *Job
	row     *inventory.Row
	numbers []uint32 // of each buyer's run in its conversation
	reviews []inventory.Review
}

// lockStep advances every run to its next reviews, asks for all their orders in one message a policy, and goes on.
func (s *System) lockStep(ctx context.Context, jobs []Job, rows []inventory.Row, trace func(inventory.Event)) error {
	conversations, seats := s.conversations()
	defer func() {
		for _, c := range conversations {
			c.end()
		}
	}()
	lanes, err := s.startLanes(jobs, rows, seats)
	if err != nil {
		return err
	}
	for _, l := range lanes {
		l.run.Watch(ctx.Err)
		l.run.Trace(trace)
	}
	var orders []float64
	for len(lanes) > 0 {
		lanes, err = s.advance(lanes, seats)
		if err != nil {
			return err
		}
		if err := askAll(ctx, conversations); err != nil {
			return err
		}
		for _, l := range lanes {
			orders = orders[:0]
			for _, review := range l.reviews {
				if rule := l.job.rule(review.Buyer); rule != nil {
					orders = append(orders, orderByRule(rule, review.State))
				} else {
					orders = append(orders, seats[review.Buyer].nextOrder())
				}
			}
			l.run.Answer(orders)
		}
	}
	return nil
}

func (s *System) startLanes(jobs []Job, rows []inventory.Row, seats []seat) (lanes []*lane, _ error) {
	for _, job := range jobs {
		simulator, err := s.simulatorFor(job)
		if err != nil {
			return nil, err
		}
		candidate := job.candidate()
		for i := range job.Count {
			l := &lane{run: simulator.StartStepper(candidate, job.First+int64(i)), job: &job, row: &rows[len(lanes)]}
			for buyer, setting := range job.Settings {
				seat := seats[buyer]
				l.numbers = append(l.numbers, seat.states.points[seat.point].addRun(setting.Params))
			}
			lanes = append(lanes, l)
		}
	}
	return lanes, nil
}

// advance takes each lane to its next reviews, and returns those that have not ended.
func (s *System) advance(lanes []*lane, seats []seat) (_ []*lane, err error) {
	waiting := lanes[:0]
	for _, l := range lanes {
		l.reviews = l.run.Reviews()
		for _, review := range l.reviews {
			if seat := seats[review.Buyer]; l.job.rule(review.Buyer) == nil {
				seat.states.add(seat.point, l.numbers[review.Buyer], review.State)
			}
		}
		if len(l.reviews) > 0 {
			waiting = append(waiting, l)
			continue
		}
		*l.row, err = l.run.Result()
		if failure, ok := errors.AsType[*inventory.BuyerError](err); ok {
			return nil, s.policies[failure.Buyer].blameOrder(err)
		} else if err != nil {
			return nil, s.policies[0].blameOrder(err)
		}
	}
	return waiting, nil
}
