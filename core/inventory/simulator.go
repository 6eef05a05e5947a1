package inventory

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/restock-sim/restock/core/inventory/internal/calendar"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/network"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A Simulator runs replications of one model. Goroutines may share it once its fields are set.
type Simulator struct {
	// Workers is the number of goroutines that Run uses; 0 means one a core. No result depends on it.
	Workers int
	// Pulse, if set, is called from the workers whenever one has advanced a few thousand steps.
	Pulse func()
	// Brief makes Run faster, and leaves 0 in the columns that are Detailed. In a network those are the whole's.
	Brief bool

	model      Model
	width      int
	network    *network.Plan // nil if the model is plain
	setup      *stock.Setup  // nil if it is not
	onCalendar bool          // the model has no events that the calendar has no place for
	sideBySide int           // the most runs that a worker takes together
}

const (
	farLeadSDs   = 20 // hardly any draw of a lead time is further above its mean
	fewestLanes  = 16 // that keep a processor busy
	fewestGroups = 8  // that let the cores share the work evenly
)

// NewSimulator validates a model and prepares its distributions.
func NewSimulator(model Model) (*Simulator, error) {
	if err := model.Validate(); err != nil {
		return nil, err
	}
	s := &Simulator{model: model, width: meter.BuiltInColumns + len(model.Terms), sideBySide: 1}
	if !model.Plain() {
		s.network = planNetwork(&s.model)
		s.width = s.network.Width
		return s, nil
	}
	s.setup = s.model.setup()
	s.onCalendar = !hasEventsWithinPeriods(s.setup) && len(model.InitialOrders) == 0
	lead, sd := model.LeadTime.Moments()
	if s.onCalendar && lead+farLeadSDs*sd+model.Rules.OrderDelay <= stock.LongLead {
		s.sideBySide = calendar.MostLanes
	}
	return s, nil
}

// A Job asks for the replications First to First+Count−1 of a candidate.
// Candidates see the same random numbers in replications of the same number.
type Job struct {
	Candidate *Candidate
	First     int64
	Count     int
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
	runs := make([]calendar.Run, 0, total)
	for _, job := range jobs {
		for i := range job.Count {
			rows = append(rows, values[:s.width:s.width])
			values = values[s.width:]
			row := rows[len(rows)-1]
			runs = append(runs, calendar.Run{Candidate: job.Candidate, Replication: job.First + int64(i), Row: row})
		}
	}
	if err := s.runGroups(ctx, s.group(runs)); err != nil {
		return nil, err
	}
	for column := range meter.BuiltInColumns {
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
func (s *Simulator) group(runs []calendar.Run) [][]calendar.Run {
	enough := min(fewestLanes, len(runs)/fewestGroups)
	runs = byReplication(runs)
	var groups [][]calendar.Run
	for len(runs) > 0 {
		end := 1
		most := min(s.sideBySide, len(runs))
		for end < most && (end < enough || runs[end].Replication == runs[end-1].Replication) {
			end++
		}
		groups = append(groups, runs[:end])
		runs = runs[end:]
	}
	return groups
}

// byReplication is a stable sort that moves each run once. The workers wait for it.
func byReplication(runs []calendar.Run) []calendar.Run {
	places := map[int64]int{}
	for _, r := range runs {
		places[r.Replication]++
	}
	next := 0
	for _, replication := range slices.Sorted(maps.Keys(places)) {
		count := places[replication]
		places[replication] = next
		next += count
	}
	sorted := make([]calendar.Run, len(runs))
	for _, r := range runs {
		sorted[places[r.Replication]] = r
		places[r.Replication]++
	}
	return sorted
}

// runGroups hands the groups out in order, so the error that it returns is the same for any number
// of workers: that of the first group that fails.
func (s *Simulator) runGroups(ctx context.Context, groups [][]calendar.Run) error {
	pulse := func() error {
		if s.Pulse != nil {
			s.Pulse()
		}
		return ctx.Err()
	}
	var next atomic.Int64
	failures := make([]error, len(groups))
	var workers sync.WaitGroup
	for range min(cmp.Or(s.Workers, runtime.GOMAXPROCS(0)), len(groups)) {
		workers.Go(func() {
			var lanes calendar.Scheduler
			for i := int(next.Add(1)) - 1; i < len(groups); i = int(next.Add(1)) - 1 {
				failures[i] = s.runGroup(&lanes, groups[i], pulse)
				if failures[i] != nil {
					next.Store(int64(len(groups)))
				}
			}
		})
	}
	workers.Wait()
	return cmp.Or(failures...)
}

// runGroup chooses the scheduler.
func (s *Simulator) runGroup(lanes *calendar.Scheduler, runs []calendar.Run, pulse func() error) error {
	r := runs[0]
	switch {
	case s.onCalendar:
		return lanes.Simulate(s.setup, runs, s.Brief, pulse)
	case s.network != nil:
		return s.network.Start(r.Candidate, r.Replication).Finish(r.Row, pulse)
	}
	replication := s.Start(r.Candidate, r.Replication)
	replication.Watch(pulse)
	row, err := replication.Finish(r.Candidate.NewPolicy())
	copy(r.Row, row)
	return err
}
