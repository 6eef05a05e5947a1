package host

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A System is a model with a policy for each of its buyers, ready to run.
type System struct {
	policies   []*Policy
	buyers     []inventory.Buyer
	workers    int
	model      inventory.Model
	width      int // of a row
	simulator  *inventory.Simulator
	template   *protocol.SimulateRequest
	mixed      bool // the policies are in several plugins
	decideOnly atomic.Bool
}

// System returns a model with its policies, in the order of its Buyers. They may come from different plugins.
func (h *Host) System(model inventory.Model, policies ...*Policy) (*System, error) {
	if err := arrange(&model, policies); err != nil {
		return nil, err
	}
	simulator, err := inventory.NewSimulator(model)
	if err != nil {
		return nil, err
	}
	s := &System{
		policies: policies, buyers: model.Buyers(), workers: h.config.Workers, model: model,
		width: len(model.Layout()), simulator: simulator, template: &protocol.SimulateRequest{},
	}
	first := policies[0].process
	s.mixed = slices.ContainsFunc(policies, func(p *Policy) bool { return p.process != first })
	s.decideOnly.Store(!s.mixed && s.simulatorProcess(Job{}) == nil)
	return s, setModel(s.template, model)
}

// Model returns the model as it is run, with the groups and the rules that its policies bring.
func (s *System) Model() *inventory.Model { return &s.model }

// CanSimulate reports whether a plugin runs the engine itself, which is many times faster. A run may show otherwise.
func (s *System) CanSimulate() bool { return !s.decideOnly.Load() }

// Run passes on a row for each replication of each job, in that order, a batch at a time.
// If brief, the Detailed columns may hold anything.
func (s *System) Run(ctx context.Context, jobs []Job, brief bool, take func([]inventory.Row) error) error {
	for _, job := range jobs {
		if err := s.model.Check(job.candidate()); err != nil {
			return err
		}
	}
	if s.mixed && len(jobs) > 0 {
		var err error
		if jobs, err = s.withRules(ctx, jobs); err != nil {
			return err
		}
	}
	for len(jobs) > 0 {
		var rows []inventory.Row
		var err error
		var batch, rest []Job
		if s.CanSimulate() {
			batch, rest = split(jobs, s.batchSize(jobs))
			rows, err = s.simulateByWarmup(ctx, batch, brief)
		}
		if !s.CanSimulate() { // which the call above may just have shown
			batch, rest = split(jobs, s.lanesAtOnce()*s.lockStepsAtOnce())
			rows, err = s.decide(ctx, batch)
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
func (s *System) batchSize(jobs []Job) int {
	const (
		stepsAtOnce = 25e6          // about a fifth of a second of one core
		mostRows    = 8192          // which keeps a message near a megabyte
		mostValues  = 32 * mostRows // for the wide rows of a network
		mostInSet   = 128           // the lanes of the engine's calendar
	)
	rowsAtOnce := min(mostRows, mostValues/s.width)
	least := max(4*s.workers, int(min(float64(rowsAtOnce), stepsAtOnce*float64(s.workers)/s.model.Steps(0))))
	jobsInSet := mostInSet
	if replications(jobs[:min(len(jobs), mostInSet)]) > rowsAtOnce {
		jobsInSet /= 2
	}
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

// simulate has the plugin run jobs that share a warm-up.
func (s *System) simulate(ctx context.Context, jobs []Job, brief bool, workers int) ([]inventory.Row, error) {
	template, err := s.templateFor(jobs[0])
	if err != nil {
		return nil, err
	}
	process := s.simulatorProcess(jobs[0])
	if process == nil {
		s.decideOnly.Store(true)
		return nil, nil
	}
	setups := make([]*protocol.Setup, len(s.policies))
	for buyer, policy := range s.policies {
		setups[buyer] = policy.setup
		if jobs[0].rule(buyer) != nil {
			setups[buyer] = &protocol.Setup{Constants: policy.setup.Constants}
		}
	}
	call := process.begin(ctx)
	defer call.end()
	stream, err := process.service.Simulate(call.ctx, &protocol.SimulateRequest{
		Setup: setups[0], Others: setups[1:], Model: template.Model, Terms: template.Terms,
		Workers: int32(workers), Brief: brief, Jobs: protocol.Each(jobs, Job.encode),
	})
	var response *protocol.SimulateResponse
	for err == nil && len(response.GetRows()) == 0 {
		call.timer.Reset(process.timeout)
		response, err = stream.Recv()
	}
	if status.Code(err) == codes.Unimplemented {
		s.decideOnly.Store(true)
		return nil, nil
	} else if err != nil {
		return nil, call.explain(err)
	}
	if due := s.width * replications(jobs); len(response.Rows) != due {
		return nil, process.blame("returned %d results where %d were due", len(response.Rows), due)
	}
	return slices.Collect(slices.Chunk(inventory.Row(response.Rows), s.width)), nil
}
