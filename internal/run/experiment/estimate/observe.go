package estimate

import (
	"cmp"
	"context"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
)

// An observer runs a policy's jobs, and turns their rows into observations.
type observer struct {
	*binding.Policy
	brief bool // the engine may skip its dearest metrics
}

// briefly returns an observer for a caller that reads only the goals and the cheap metrics.
func briefly(p *binding.Policy) observer { return observer{p, p.Goals.Brief} }

// A taker is given each replication with the position of its job.
type taker func(job int, o *goals.Observation)

// observe runs the jobs, and passes on each replication.
func (p observer) observe(ctx context.Context, jobs []host.Job, take taker) error {
	if p.Goals.HasMixes {
		return p.observeMixes(ctx, jobs, 0, take)
	}
	return p.observeEach(ctx, jobs, take)
}

// observeEach is observe without the values of the mixes.
func (p observer) observeEach(ctx context.Context, jobs []host.Job, take taker) error {
	var o *goals.Observation
	job := -1
	left := 0
	err := p.Run(ctx, jobs, p.brief, func(rows []inventory.Row) error {
		for _, row := range rows {
			if left == 0 {
				job++
				left = jobs[job].Count
				o = p.NewObservation(jobs[job])
			}
			left--
			if err := p.Goals.Evaluate(row, o); err != nil {
				return err
			}
			take(job, o)
		}
		p.Advance(len(rows))
		return nil
	})
	return binding.Within(p.Choice.Choice, err)
}

// observeMixes is observe in groups of a size. With 0, each job is one group.
func (p observer) observeMixes(ctx context.Context, jobs []host.Job, size int, take taker) error {
	var group []*goals.Observation
	var failure error
	err := p.observeEach(ctx, jobs, func(job int, o *goals.Observation) {
		group = append(group, o.Clone())
		if len(group) < cmp.Or(size, jobs[job].Count) {
			return
		}
		failure = cmp.Or(failure, p.Goals.FillMixes(group))
		for _, member := range group {
			take(job, member)
		}
		group = nil
	})
	return cmp.Or(err, failure)
}
