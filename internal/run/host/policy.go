package host

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A Policy is a plugin's policy, fitted to one model.
type Policy struct {
	Name       string
	Parameters []sdk.Parameter
	Ranges     []sdk.Range
	Unsuitable string // why a search over all policies should leave it out
	SelfTuning bool   // it works out its best levels from the forecast by itself

	process    *process
	workers    int
	setup      *protocol.Setup
	model      inventory.Model
	simulator  *inventory.Simulator
	template   *protocol.SimulateRequest
	decideOnly atomic.Bool
}

// A Refusal is the input error of a policy that cannot run on the item.
type Refusal struct{ error }

func (r Refusal) Unwrap() error { return r.error }

// Policy finds a policy and fits it to a model, of which it is told only the item. Its input errors are
// about the fields "name" and "options", or else have their whole path.
func (h *Host) Policy(ctx context.Context, name string, given sdk.Options, model inventory.Model, item inventory.Item,
	constants map[string]float64) (*Policy, error) {
	component, options, err := h.lookUp(sdk.PolicyKind, name, given)
	if err != nil {
		return nil, err
	}
	p := &Policy{
		Name: name, process: component.process, workers: h.config.Workers, model: model,
		template: &protocol.SimulateRequest{},
		setup:    &protocol.Setup{Policy: name, Options: options, Constants: constants, Item: encodeItem(item)},
	}
	p.simulator, err = inventory.NewSimulator(model)
	if err != nil {
		return nil, err
	}
	if err := setModel(p.template, model); err != nil {
		return nil, err
	}
	p.decideOnly.Store(p.process.description.EngineRevision != inventory.Revision)

	call := p.process.begin(ctx)
	defer call.end()
	configuration, err := p.process.service.Configure(call.ctx, p.setup)
	if err != nil && status.Code(err) != codes.Unimplemented {
		return nil, call.explain(err)
	}
	if refusal := configuration.GetRefusal(); refusal != "" {
		return nil, Refusal{fault.Field("name", "is %q, which cannot run on this item: %s", name, printable(refusal))}
	}
	p.Unsuitable = configuration.GetUnsuitable()
	p.SelfTuning = configuration.GetSelfTuning()
	p.Parameters, p.Ranges = decodeConfiguration(configuration)
	if p.Parameters == nil {
		p.Parameters = component.Parameters
	}
	for _, r := range p.Ranges {
		if sum := r.Min + r.Start + r.Max + r.Step + r.Slope; math.IsNaN(sum) || math.IsInf(sum, 0) || r.Step < 0 {
			return nil, p.process.blame("suggests an impossible range for %s: %+v", r.Name, r)
		}
	}
	return p, nil
}

// Starts returns the settings that the policy offers for a search to start from, which may be none.
func (p *Policy) Starts(ctx context.Context, fixed sdk.Params) ([]sdk.Params, error) {
	call := p.process.begin(ctx)
	defer call.end()
	request := &protocol.StartRequest{Setup: p.setup, Fixed: &protocol.Params{Values: fixed}}
	response, err := p.process.service.Start(call.ctx, request)
	if err != nil && status.Code(err) != codes.Unimplemented {
		return nil, call.explain(err)
	}
	var starts []sdk.Params
	for _, start := range response.GetStarts() {
		for name, value := range start.GetValues() {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, p.process.blame("offers %v as a start for %s", value, printable(name))
			}
		}
		starts = append(starts, start.GetValues())
	}
	return starts, nil
}

// CanSimulate reports whether the plugin runs the engine itself, which is many times faster.
func (p *Policy) CanSimulate() bool { return !p.decideOnly.Load() }

// A Job asks for the replications First to First+Count−1 of the policy with some parameters.
type Job struct {
	Params       sdk.Params
	InitialStock float64
	First        int64
	Count        int
	ExtraWarmup  int // periods that are added to the model's warm-up
}

func (j Job) candidate() *inventory.Candidate {
	return &inventory.Candidate{
		ReviewPeriod: j.Params[sdk.ReviewPeriodName], InitialStock: j.InitialStock, Parameters: j.Params,
	}
}

// Run passes on a row for each replication of each job, in that order, a batch at a time.
// If brief, the Detailed columns may hold anything.
func (p *Policy) Run(ctx context.Context, jobs []Job, brief bool, take func([]inventory.Row) error) error {
	for _, job := range jobs {
		if err := p.model.Check(job.candidate()); err != nil {
			return err
		}
	}
	for len(jobs) > 0 {
		var rows []inventory.Row
		var err error
		var rest []Job
		if p.CanSimulate() {
			var batch []Job
			batch, rest = split(jobs, p.batchSize(jobs))
			rows, err = p.simulateByWarmup(ctx, batch, brief)
		}
		if !p.CanSimulate() {
			var batch []Job
			batch, rest = split(jobs, lanesAtOnce*min(p.workers, streamsAtOnce))
			rows, err = p.decide(ctx, batch)
		}
		if err != nil {
			return err
		}
		if err := take(rows); err != nil {
			return err
		}
		jobs = rest
	}
	return nil
}

// batchSize returns the replications for one call of Simulate: a fraction of a second's work, rounded
// up to whole sets of jobs, because the engine draws a replication's random numbers once for each set.
func (p *Policy) batchSize(jobs []Job) int {
	const (
		stepsAtOnce = 25e6 // about a fifth of a second of one core
		rowsAtOnce  = 8192 // which keeps a message near a megabyte
		jobsInSet   = 64   // the lanes of the engine's calendar
	)
	least := max(4*p.workers, int(min(rowsAtOnce, stepsAtOnce*float64(p.workers)/p.model.Steps(0))))
	size := 0
	for set := range slices.Chunk(jobs, jobsInSet) {
		more := replications(set)
		if size >= least || size+more > rowsAtOnce || len(set) == 1 && size == 0 {
			break
		}
		size += more
	}
	return cmp.Or(size, least)
}

// split returns the jobs of the first so many replications, and the rest.
func split(jobs []Job, size int) (first, rest []Job) {
	for i, job := range jobs {
		if job.Count > size {
			head, tail := job, job
			head.Count = size
			tail.First += int64(size)
			tail.Count -= size
			return append(jobs[:i:i], head), append([]Job{tail}, jobs[i+1:]...)
		}
		size -= job.Count
		if size == 0 {
			return jobs[:i+1], jobs[i+1:]
		}
	}
	return jobs, nil
}

func replications(jobs []Job) (total int) {
	for _, job := range jobs {
		total += job.Count
	}
	return total
}

// simulate has the plugin run jobs that share a warm-up.
func (p *Policy) simulate(ctx context.Context, jobs []Job, brief bool, workers int) ([]inventory.Row, error) {
	template, err := p.templateFor(jobs[0])
	if err != nil {
		return nil, err
	}
	call := p.process.begin(ctx)
	defer call.end()
	stream, err := p.process.service.Simulate(call.ctx, &protocol.SimulateRequest{
		Setup: p.setup, Model: template.Model, Terms: template.Terms, Workers: int32(workers), Brief: brief,
		Jobs: protocol.Each(jobs, func(j Job) *protocol.SimulateRequest_Job {
			return &protocol.SimulateRequest_Job{
				Params: j.Params, InitialStock: j.InitialStock, First: j.First, Count: int64(j.Count),
			}
		}),
	})
	var response *protocol.SimulateResponse
	for err == nil && len(response.GetRows()) == 0 {
		call.timer.Reset(p.process.timeout)
		response, err = stream.Recv()
	}
	if status.Code(err) == codes.Unimplemented {
		p.decideOnly.Store(true)
		return nil, nil
	} else if err != nil {
		return nil, call.explain(err)
	}
	width := len(p.model.Columns())
	rows := make([]inventory.Row, replications(jobs))
	if len(response.Rows) != width*len(rows) {
		return nil, p.process.blame("returned %d results where %d were due", len(response.Rows), width*len(rows))
	}
	for i := range rows {
		rows[i] = response.Rows[i*width : (i+1)*width : (i+1)*width]
	}
	return rows, nil
}

// blameOrder names the plugin if a run ended on an order that is not valid.
func (p *Policy) blameOrder(err error) error {
	if _, invalid := errors.AsType[*inventory.OrderError](err); invalid {
		return p.process.blame("failed: %v", err)
	}
	return err
}
