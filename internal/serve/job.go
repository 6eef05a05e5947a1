package serve

import (
	"context"
	"fmt"
	"net/http"

	"github.com/restock-sim/restock/core/fault"
)

// A job is the latest command that the page has started. One runs at a time, and it outlives its request.
type job struct {
	Command   string   `json:"command"`
	IsRunning bool     `json:"isRunning"`
	Task      string   `json:"task"`
	Done      int      `json:"done"`
	Total     int      `json:"total"`
	Cancelled bool     `json:"cancelled"`
	Problem   *problem `json:"problem"`

	cancel context.CancelFunc
}

// checkIdle is called with the mutex held.
func (s *session) checkIdle() error {
	if s.job.IsRunning {
		return fault.Field("", "`%s` is still running; wait for it, or cancel it", s.job.Command)
	}
	return nil
}

// start runs a command's work in the background.
func (s *session) start(command string, work func(context.Context) error) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.checkIdle(); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(s.ctx)
	s.job = job{Command: command, IsRunning: true, Task: "reading", cancel: cancel}
	s.jobs.Go(func() {
		defer cancel()
		err := withoutPanic(ctx, work)
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.job.IsRunning = false
		s.job.Cancelled = err != nil && ctx.Err() != nil
		if !s.job.Cancelled {
			s.job.Problem = problemOf(err)
		}
	})
	return nil
}

// withoutPanic turns a panic into an error, as net/http does for a request, so that the user's work is not lost.
func withoutPanic(ctx context.Context, work func(context.Context) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("this is a fault in Restock itself: %v", cause)
		}
	}()
	return work(ctx)
}

// unlessCancelled returns as soon as the context ends, even if the work is in a stretch that does not look at it.
func unlessCancelled[Result any](ctx context.Context, work func() (Result, error)) (none Result, _ error) {
	var result Result
	done := make(chan error, 1)
	go func() {
		done <- withoutPanic(ctx, func(context.Context) (err error) {
			result, err = work()
			return err
		})
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func (s *session) cancelJob(*http.Request) (any, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.job.IsRunning {
		s.job.cancel()
	}
	return nil, nil
}

// Begin implements experiment.Progress.
func (s *session) Begin(task string, total int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.job.Task = task
	s.job.Total = total
	s.job.Done = 0
}

// Advance implements experiment.Progress.
func (s *session) Advance(done int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.job.Done += done
}
