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
	states := p.stateEncoder()
	var runs []*inventory.Replication
	var waiting []uint32
	for _, job := range jobs {
		simulator, err := p.simulatorFor(job)
		if err != nil {
			return err
		}
		for i := range job.Count {
			run := simulator.Start(job.candidate(), job.First+int64(i))
			run.Watch(ctx.Err)
			run.Trace(trace)
			waiting = append(waiting, states.addRun(job.Params))
			runs = append(runs, run)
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
				states.add(i, state)
				continue
			}
			rows[i], err = runs[i].Result()
			if err != nil {
				return p.blameOrder(err)
			}
		}
		waiting = append(waiting[:0], states.request.Run...)
		if len(waiting) == 0 {
			return stream.CloseSend()
		}
		response, err := p.orders(call, stream, states.request)
		if err != nil {
			return err
		}
		for n, i := range waiting {
			runs[i].Order(response.Quantity[n])
		}
		states.clear()
	}
}

// orders sends a batch of states, and returns an answer that has an order for each.
func (p *Policy) orders(
	call *call, stream protocol.Plugin_DecideClient, request *protocol.DecideRequest,
) (*protocol.DecideResponse, error) {
	response, err := exchange(call, stream, request)
	if err == nil && len(response.Quantity) != len(request.Run) {
		return nil, p.process.blame("returned %d orders for %d states; it must return one for each",
			len(response.Quantity), len(request.Run))
	}
	return response, err
}
