package inventory

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/restock-sim/restock/core/random"
)

// A Simulator runs replications of one model. Goroutines may share it once its fields are set.
type Simulator struct {
	// Workers is the number of goroutines that Run uses; 0 means one a core. No result depends on it.
	Workers int
	// Pulse, if set, is called from the workers whenever one has advanced a few thousand steps.
	Pulse func()
	// Brief makes Run faster, and leaves 0 in the columns that are Detailed. In a network those are the whole's.
	Brief bool

	model                      Model
	demand, leadTime, arrivals random.Sampler
	continuous, canCross       bool
	longLeads                  bool                  // a calendar of many lanes would take too much memory
	deliveryPhase              float64               // the part of a period that has passed when its deliveries come
	forecasts                  func() forecastTable  // made when a policy first asks
	process                    func() *demandProcess // nil unless the demand moves
	readsTraffic               bool                  // a term does
	tolerance                  float64
	width                      int

	network      *network // nil if the model is plain
	streamPrefix string   // sets the random numbers of a network's point apart from the others'
}

const (
	longLead     = 10_000 // periods; beyond this, a ring for many lanes would take tens of megabytes
	farLeadSDs   = 20     // hardly any draw of a lead time is further above its mean
	fewestLanes  = 16     // that keep a processor busy
	fewestGroups = 8      // that let the cores share the work evenly
)

// NewSimulator validates a model and prepares its distributions.
func NewSimulator(model Model) (*Simulator, error) {
	if err := model.Validate(); err != nil {
		return nil, err
	}
	if model.Plain() {
		return prepare(model), nil
	}
	network := newNetwork(&model)
	return &Simulator{model: model, network: network, width: network.width}, nil
}

// prepare returns the simulator of one valid stock point.
func prepare(model Model) *Simulator {
	demand := model.Demand.Marginal()
	scale, _ := demand.Moments()
	lead, leadSD := model.LeadTime.Moments()
	s := &Simulator{
		model:      model,
		continuous: model.Demand.Continuous(),
		canCross:   leadSD > 0 && !model.Rules.NoCrossover,
		longLeads:  lead+farLeadSDs*leadSD+model.Rules.OrderDelay > longLead,
		tolerance:  roundingError * cmp.Or(scale, 1),
		width:      builtInColumns + len(model.Terms),
	}
	if model.ExactLeadTimes && !s.continuous {
		s.deliveryPhase = deliveryPhase(lead)
	}
	s.forecasts = sync.OnceValue(s.model.forecastTable)
	s.readsTraffic = slices.ContainsFunc(model.Terms, Term.readsTraffic)
	if model.Demand.Motion != nil {
		s.process = sync.OnceValue(func() *demandProcess { return newDemandProcess(&s.model) })
	} else if model.Demand.Sequence == nil && model.Demand.Forecast == nil {
		s.demand = demand.Sampler()
	}
	if s.continuous {
		s.arrivals = model.Demand.Arrivals.Sampler()
	}
	if s.hasEventsWithinPeriods() {
		s.leadTime = model.LeadTime.Sampler()
	} else {
		s.leadTime = model.LeadTime.RoundedSampler()
	}
	return s
}

// deliveryPhase returns the fraction of a mean lead time, or 0 if that is all but whole.
func deliveryPhase(lead float64) float64 {
	const least = 1e-6 // a time of a billion periods can still be told from one so much later
	if _, phase := math.Modf(lead); phase > least && phase < 1-least {
		return phase
	}
	return 0
}

func (s *Simulator) hasEventsWithinPeriods() bool { return s.continuous || s.deliveryPhase > 0 }

// needsKernel reports whether the model has events that the calendar has no place for.
func (s *Simulator) needsKernel() bool {
	return s.hasEventsWithinPeriods() || len(s.model.InitialOrders) > 0 || s.network != nil
}

// A Job asks for the replications First to First+Count−1 of a candidate.
// Candidates see the same random numbers in replications of the same number.
type Job struct {
	Candidate *Candidate
	First     int64
	Count     int
}

// A run is one replication of one candidate, and the row that it fills.
type run struct {
	candidate   *Candidate
	replication int64
	row         Row
}

// Run returns a row for each replication of each job, in that order.
func (s *Simulator) Run(ctx context.Context, jobs ...Job) ([]Row, error) {
	total := 0
	for _, job := range jobs {
		if err := s.model.Check(job.Candidate); err != nil {
			return nil, err
		}
		total += job.Count
	}
	values := make([]float64, total*s.width)
	rows := make([]Row, 0, total)
	runs := make([]run, 0, total)
	for _, job := range jobs {
		for i := range job.Count {
			rows = append(rows, values[:s.width:s.width])
			values = values[s.width:]
			runs = append(runs, run{job.Candidate, job.First + int64(i), rows[len(rows)-1]})
		}
	}
	if err := s.runGroups(ctx, s.group(runs)); err != nil {
		return nil, err
	}
	for column := range builtInColumns {
		if s.Brief && Detailed(column) {
			for _, row := range rows {
				row[column] = 0
			}
		}
	}
	return rows, nil
}

// group gathers the runs that a calendar takes together: candidates that share a replication, or a
// few replications, so long as that leaves groups enough for every core.
func (s *Simulator) group(runs []run) [][]run {
	most := mostLanes
	enough := min(fewestLanes, len(runs)/fewestGroups)
	if s.needsKernel() || s.longLeads {
		most, enough = 1, 1
	}
	runs = byReplication(runs)
	var groups [][]run
	for len(runs) > 0 {
		end := 1
		for end < min(most, len(runs)) && (end < enough || runs[end].replication == runs[end-1].replication) {
			end++
		}
		groups = append(groups, runs[:end])
		runs = runs[end:]
	}
	return groups
}

// byReplication is a stable sort that moves each run once. The workers wait for it.
func byReplication(runs []run) []run {
	places := map[int64]int{}
	for _, r := range runs {
		places[r.replication]++
	}
	next := 0
	for _, replication := range slices.Sorted(maps.Keys(places)) {
		count := places[replication]
		places[replication] = next
		next += count
	}
	sorted := make([]run, len(runs))
	for _, r := range runs {
		sorted[places[r.replication]] = r
		places[r.replication]++
	}
	return sorted
}

// runGroups hands the groups out in order, so the error that it returns is the same for any number
// of workers: that of the first group that fails.
func (s *Simulator) runGroups(ctx context.Context, groups [][]run) error {
	pulse := func() error {
		if s.Pulse != nil {
			s.Pulse()
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		default:
			return nil
		}
	}
	var next atomic.Int64
	failures := make([]error, len(groups))
	var workers sync.WaitGroup
	for range min(cmp.Or(s.Workers, runtime.GOMAXPROCS(0)), len(groups)) {
		workers.Go(func() {
			scheduler := &calendar{dense: new(denseLanes)}
			for i := int(next.Add(1)) - 1; i < len(groups); i = int(next.Add(1)) - 1 {
				if s.needsKernel() {
					failures[i] = s.runOnKernel(groups[i][0], pulse)
				} else {
					failures[i] = scheduler.run(s, groups[i], pulse)
				}
				if failures[i] != nil {
					next.Store(int64(len(groups)))
				}
			}
		})
	}
	workers.Wait()
	return cmp.Or(failures...)
}

func (s *Simulator) runOnKernel(r run, pulse func() error) error {
	if s.network != nil {
		return s.startNetwork(r.candidate, r.replication).finish(r.row, r.candidate, pulse)
	}
	replication := s.Start(r.candidate, r.replication)
	replication.Watch(pulse)
	row, err := replication.Finish(r.candidate.NewPolicy())
	copy(r.row, row)
	return err
}

// explained replaces the error of an invalid order by the policy's own account of it, if it has one.
func explained(err error, policy Policy, state *State) error {
	if explainer, ok := policy.(Explainer); ok {
		if _, invalid := errors.AsType[*OrderError](err); invalid {
			return cmp.Or(explainer.Explain(state), err)
		}
	}
	return err
}
