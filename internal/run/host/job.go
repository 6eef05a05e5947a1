package host

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A Job asks for the replications First to First+Count−1 under some settings.
type Job struct {
	Settings    []Setting // of each buyer
	First       int64
	Count       int
	ExtraWarmup int // periods that are added to the model's warm-up

	rules []*protocol.UpTo // of each buyer, if the system is mixed
}

// A Setting is a policy's parameters, and the stock that its point starts with.
type Setting struct {
	Params       sdk.Params
	InitialStock float64
}

func (j Job) candidate() *inventory.Candidate {
	all := protocol.Each(j.Settings, func(s Setting) *inventory.Candidate {
		return &inventory.Candidate{
			ReviewPeriod: s.Params[sdk.ReviewPeriodName], InitialStock: s.InitialStock, Parameters: s.Params,
		}
	})
	all[0].Others = all[1:]
	return all[0]
}

func (j Job) encode() *protocol.SimulateRequest_Job {
	all := protocol.Each(j.Settings, func(s Setting) *protocol.SimulateRequest_Job {
		return &protocol.SimulateRequest_Job{Params: s.Params, InitialStock: s.InitialStock}
	})
	for buyer, job := range all {
		job.Rule = j.rule(buyer)
	}
	all[0].First = j.First
	all[0].Count = int64(j.Count)
	all[0].Others = all[1:]
	return all[0]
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

// rule returns the one that a buyer follows in place of its policy, or nil.
func (j Job) rule(buyer int) *protocol.UpTo {
	if j.rules == nil {
		return nil
	}
	return j.rules[buyer]
}
