package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/backtest"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// An Answer is an item's plan, or why it has none.
type Answer struct {
	Planned       *result.PlannedItem `json:",omitempty"`
	Follows       bool                `json:",omitempty"` // its levels follow the forecast
	Searched      bool                `json:",omitempty"`
	Opponents     []backtest.Opponent `json:",omitempty"`
	Refusal       *fault.Input        `json:",omitempty"` // the item or the scenario is at fault
	PluginFailure string              `json:"Defeat,omitempty"`
}

// A Planner plans groups of items on one basis. A local run and a worker use it alike.
type Planner struct {
	*options.Tuner
	host    *host.Host
	workers int
}

// NewPlanner returns a planner that uses so many cores, or with 0, all.
func NewPlanner(plugins *host.Host, basis options.Basis, workers int) (*Planner, error) {
	tuner, err := options.NewTuner(plugins, basis)
	return &Planner{tuner, plugins, cmp.Or(workers, runtime.GOMAXPROCS(0))}, err
}

// Plan returns an answer for each item, group by group, and tells of its progress. An answer holds only a failure that
// is the item's own; any other ends the work.
func (p *Planner) Plan(ctx context.Context, groups []catalogue.Group, advance func(int)) ([]Answer, error) {
	answers := make([][]Answer, len(groups))
	work, inner := errgroup.WithContext(ctx)
	work.SetLimit(p.workers)
	for i := 0; i < len(groups) && inner.Err() == nil; i++ {
		work.Go(func() (err error) {
			items := groups[i].Items
			defer advance(len(items))
			defer recoverBug(strconv.Quote(items[0].Name), &err)
			err = p.host.Persist(func() error {
				planned, err := p.planToday(inner, groups[i], p.Holdout)
				if err == nil {
					answers[i] = planned.answers
				}
				return err
			})
			// The items of a group are decided together, so they are tried again together.
			if failure, ok := errors.AsType[*host.PluginFailure](err); ok {
				answers[i] = slices.Repeat([]Answer{{PluginFailure: failure.Error()}}, len(items))
				return nil
			}
			return err
		})
	}
	err := work.Wait()
	return slices.Concat(answers...), cmp.Or(err, ctx.Err())
}

// recoverBug turns a panic into an error. Nothing above a worker's goroutine can recover, so a bug would end a server
// with all that it holds.
func recoverBug(subject string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("a bug in Restock stopped the plan of %s: %v\n%s", subject, cause, debug.Stack())
	}
}
