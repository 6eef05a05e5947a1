package host

import (
	"cmp"
	"context"
	"sync"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// One call costs about as much as ten thousand simulated periods, so each serves many runs.
const (
	lanesAtOnce   = 512
	streamsAtOnce = 4 // a plugin must be able to serve this many side by side
)

// decide runs the engine here, and asks the plugin only for the orders.
func (p *Policy) decide(ctx context.Context, jobs []Job) ([]inventory.Row, error) {
	rows := make([]inventory.Row, replications(jobs))
	failures := make([]error, len(rows)/lanesAtOnce+1)
	var streams sync.WaitGroup
	for i := 0; len(jobs) > 0; i++ {
		var batch []Job
		batch, jobs = split(jobs, lanesAtOnce)
		streams.Go(func() { failures[i] = p.lockStep(ctx, batch, rows[i*lanesAtOnce:], nil) })
	}
	streams.Wait()
	return rows, cmp.Or(failures...)
}

// Trace runs one replication and passes on each event, until the function returns false.
func (p *Policy) Trace(ctx context.Context, job Job, observe func(inventory.Event) bool) error {
	if err := p.model.Check(job.candidate()); err != nil {
		return err
	}
	traced, cancel := context.WithCancel(ctx)
	defer cancel()
	job.Count = 1
	err := p.lockStep(traced, []Job{job}, make([]inventory.Row, 1), func(event inventory.Event) {
		if traced.Err() == nil && !observe(event) {
			cancel()
		}
	})
	if traced.Err() != nil {
		return ctx.Err()
	}
	return err
}

// lockStep advances every run to its next review, asks for all their orders in one message, and goes on.
func (p *Policy) lockStep(ctx context.Context, jobs []Job, rows []inventory.Row, trace func(inventory.Event)) error {
	request := &protocol.DecideRequest{Setup: p.setup}
	var runs []*inventory.Replication
	var waiting []uint32
	for _, job := range jobs {
		for i := range job.Count {
			run := p.simulator.Start(job.candidate(), job.First+int64(i))
			run.Watch(ctx.Err)
			run.Trace(trace)
			waiting = append(waiting, uint32(len(runs)))
			runs = append(runs, run)
			request.Runs = append(request.Runs, &protocol.Params{Values: job.Params})
		}
	}
	call := p.process.begin(ctx)
	defer call.end()
	stream, err := p.process.service.Decide(call.ctx)
	call.timer.Stop()
	if err != nil {
		return call.explain(err)
	}
	for {
		for _, i := range waiting {
			if state := runs[i].Next(); state != nil {
				addState(request, int(i), state)
				continue
			}
			rows[i], err = runs[i].Result()
			if err != nil {
				return p.blameOrder(err)
			}
		}
		waiting = append(waiting[:0], request.Run...)
		if len(waiting) == 0 {
			return stream.CloseSend()
		}
		response, err := exchange(call, stream, request)
		if err != nil {
			return err
		}
		if len(response.Quantity) != len(waiting) {
			return p.process.blame("returned %d orders for %d states; it must return one for each",
				len(response.Quantity), len(waiting))
		}
		for n, i := range waiting {
			runs[i].Order(response.Quantity[n])
		}
		clearStates(request)
	}
}
