package host

import (
	"cmp"
	"context"
	"sync"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// modelFor returns the system's model with a longer warm-up.
func (s *System) modelFor(extraWarmup int) inventory.Model {
	model := s.model
	model.Warmup += extraWarmup
	return model
}

// simulatorFor returns the host's own simulator for a job.
func (s *System) simulatorFor(job Job) (*inventory.Simulator, error) {
	if job.ExtraWarmup == 0 {
		return s.simulator, nil
	}
	return inventory.NewSimulator(s.modelFor(job.ExtraWarmup))
}

// templateFor returns a job's model as it is sent to the plugin.
func (s *System) templateFor(job Job) (*protocol.SimulateRequest, error) {
	if job.ExtraWarmup == 0 {
		return s.template, nil
	}
	template := &protocol.SimulateRequest{}
	return template, setModel(template, s.modelFor(job.ExtraWarmup))
}

// A warmupGroup is the jobs that share a warm-up, and the places of their rows among those of all jobs.
type warmupGroup struct {
	jobs   []Job
	places []int
}

// simulateByWarmup has the plugin run the jobs. One call takes one model, so jobs whose warm-ups differ
// go in separate calls, which share the workers.
func (s *System) simulateByWarmup(ctx context.Context, jobs []Job, brief bool) ([]inventory.Row, error) {
	groups := groupByWarmup(jobs)
	rows := make([]inventory.Row, replications(jobs))
	failures := make([]error, len(groups))
	callers := min(len(groups), s.workers)
	var calling sync.WaitGroup
	for caller := range callers {
		calling.Go(func() {
			for i := caller; i < len(groups); i += callers {
				found, err := s.simulate(ctx, groups[i].jobs, brief, s.workers/callers)
				if err != nil {
					failures[i] = err
					return
				}
				for n, row := range found {
					rows[groups[i].places[n]] = row
				}
			}
		})
	}
	calling.Wait()
	return rows, cmp.Or(failures...)
}

func groupByWarmup(jobs []Job) []*warmupGroup {
	var groups []*warmupGroup
	byWarmup := map[int]*warmupGroup{}
	place := 0
	for _, job := range jobs {
		group := byWarmup[job.ExtraWarmup]
		if group == nil {
			group = &warmupGroup{}
			byWarmup[job.ExtraWarmup] = group
			groups = append(groups, group)
		}
		group.jobs = append(group.jobs, job)
		for range job.Count {
			group.places = append(group.places, place)
			place++
		}
	}
	return groups
}
