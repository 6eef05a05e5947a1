package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/backtest"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
	"github.com/restock-sim/restock/internal/run/plan/orders"
)

// An Answer is an item's plan, or why it has none.
type Answer struct {
	Planned       *result.PlannedItem `json:",omitempty"`
	Follows       bool                `json:",omitempty"` // its levels follow the forecast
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
			defer func() {
				// Nothing above this goroutine can recover, so a bug would end a server with all that it holds.
				if cause := recover(); cause != nil {
					err = fmt.Errorf("a bug in Restock stopped the plan of %q: %v\n%s",
						items[0].Name, cause, debug.Stack())
				}
			}()
			err = p.host.Persist(func() (err error) {
				answers[i], err = p.planGroup(inner, groups[i])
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

// planGroup takes a group from its options to its orders. An item without a figure for its stock has no order.
func (p *Planner) planGroup(ctx context.Context, group catalogue.Group) ([]Answer, error) {
	answers := make([]Answer, len(group.Items))
	proposed := make([]*orders.Order, len(group.Items))
	var lines []*choices.Line
	for i, item := range group.Items {
		var err error
		answers[i], proposed[i], err = p.study(ctx, item)
		input, isRefused := errors.AsType[*fault.Input](err)
		switch {
		case isRefused:
			answers[i] = Answer{Refusal: input}
			proposed[i] = nil
		case err != nil:
			return nil, err
		case proposed[i] != nil:
			lines = append(lines, &proposed[i].Line)
		}
	}
	choices.Choose(lines)
	for i, order := range proposed {
		if order != nil {
			order.Describe(answers[i].Planned)
		}
	}
	return answers, nil
}

// study is the work on one item by itself. With held-out periods its levels are those at their start, and today's are
// stated apart. The order that it proposes is today's.
func (p *Planner) study(ctx context.Context, item *catalogue.Item) (answer Answer, _ *orders.Order, _ error) {
	study := p.Study(item)
	usual, err := study.DecideToday(ctx)
	if err != nil {
		return answer, nil, err
	}
	today, err := study.Dated(ctx, usual)
	if err != nil {
		return answer, nil, err
	}
	if p.Holdout > 0 {
		answer, err = p.replay(ctx, study, today)
	} else {
		answer.Follows = usual.Follows
		answer.Planned, err = study.Describe(ctx, usual, today)
	}
	if err != nil || item.Stock == nil {
		return answer, nil, err
	}
	order, err := orders.Propose(ctx, study, today)
	return answer, order, err
}

// replay plans an item at the start of the held-out periods, and takes it through them.
func (p *Planner) replay(ctx context.Context, study *options.Study, today *options.Decision) (answer Answer, _ error) {
	decided, err := study.Decide(ctx, len(study.Item.Demand)-p.Holdout)
	if err != nil {
		return answer, err
	}
	planned, err := study.Describe(ctx, decided, decided)
	if err != nil {
		return answer, err
	}
	planned.TodayReorderLevel, planned.TodayOrderUpTo = today.Stated()
	answer = Answer{Planned: planned, Follows: decided.Follows}
	planned.Backtest, answer.Opponents, err = backtest.Replay(ctx, study, decided, planned.Current != nil)
	return answer, err
}
