package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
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
	answers := make([]Answer, itemsIn(groups))
	work, inner := errgroup.WithContext(ctx)
	work.SetLimit(p.workers)
	for rest := answers; len(groups) > 0 && inner.Err() == nil; {
		batch := groups[:p.batchSize(groups, len(rest))]
		own := rest[:itemsIn(batch)]
		groups, rest = groups[len(batch):], rest[len(own):]
		work.Go(func() error {
			defer advance(len(own))
			return p.planBatch(inner, batch, own)
		})
	}
	return answers, cmp.Or(work.Wait(), ctx.Err())
}

func itemsIn(groups []catalogue.Group) (count int) {
	for _, group := range groups {
		count += len(group.Items)
	}
	return count
}

// batchSize returns how many of the groups that are left, with so many items, the next core takes. Their calls to a
// plugin share its messages. The batches shrink towards the end, so that the cores finish together.
func (p *Planner) batchSize(groups []catalogue.Group, items int) int {
	const (
		mostGroups = 32   // more save little
		mostItems  = 2000 // bounds the memory
	)
	room := min(items/p.workers, mostItems) - len(groups[0].Items)
	size := 1
	for ; size < min(len(groups), mostGroups) && len(groups[size].Items) <= room; size++ {
		room -= len(groups[size].Items)
	}
	return size
}

// planBatch fills in the answers of some groups.
func (p *Planner) planBatch(ctx context.Context, groups []catalogue.Group, answers []Answer) error {
	byGroup := make([][]Answer, len(groups))
	for i, group := range groups {
		byGroup[i], answers = answers[:len(group.Items)], answers[len(group.Items):]
	}
	errs := p.host.PersistAll(ctx, len(groups), func(ctx context.Context, i int) (err error) {
		defer recoverBug(strconv.Quote(groups[i].Items[0].Name), &err)
		planned, err := p.planToday(ctx, groups[i], p.Holdout)
		if err == nil {
			copy(byGroup[i], planned.answers)
		}
		return err
	})
	for i, err := range errs {
		failure, isItsOwn := errors.AsType[*host.PluginFailure](err)
		if !isItsOwn && err != nil {
			return err
		}
		// The items of a group are decided together, so they fail together.
		for j := 0; isItsOwn && j < len(byGroup[i]); j++ {
			byGroup[i][j] = Answer{PluginFailure: failure.Error()}
		}
	}
	return nil
}

// recoverBug turns a panic into an error. Nothing above a worker's goroutine can recover, so a bug would end a server
// with all that it holds.
func recoverBug(subject string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("a bug in Restock stopped the plan of %s: %v\n%s", subject, cause, debug.Stack())
	}
}

// forEach does some work for each number below a count, on the planner's cores.
func (p *Planner) forEach(ctx context.Context, count int, work func(int)) error {
	var group errgroup.Group
	group.SetLimit(p.workers)
	for i := 0; i < count && ctx.Err() == nil; i++ {
		group.Go(func() (err error) {
			defer recoverBug("the catalogue", &err)
			work(i)
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
