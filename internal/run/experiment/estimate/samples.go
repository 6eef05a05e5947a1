package estimate

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
)

// A Sampler runs the trials of a search.
type Sampler struct {
	policy      *binding.Policy
	span        int             // of the warm-ups
	meanDemands map[int]float64 // the expected value of each column that holds a demand
}

// NewSampler returns the sampler of a policy.
func NewSampler(p *binding.Policy) *Sampler {
	s := &Sampler{policy: p, span: searchSpan(p)}
	if len(p.Goals.Constraints) > 0 {
		s.meanDemands = map[int]float64{inventory.MeanDemand: p.Scenario.Model.Item().DemandMean}
		for _, point := range p.Points {
			s.meanDemands[p.Goals.First(point.Name)+inventory.MeanDemand] = point.Model.Item().DemandMean
		}
	}
	return s
}

// Sample runs a search's trials. Under a risk measure, each observation is a batch of replications.
func (s *Sampler) Sample(ctx context.Context, trials []search.Trial) ([]search.Sample, error) {
	p := s.policy
	jobs, err := trialJobs(p, trials)
	if err != nil {
		return nil, err
	}
	samples := make([]search.Sample, len(trials))
	weights := make([][][]float64, len(trials)) // laid out as the slacks are
	for i := range trials {
		samples[i].Slack = make([][]float64, len(p.Goals.Constraints))
		weights[i] = make([][]float64, len(p.Goals.Constraints))
	}
	take := func(i int, o *goals.Observation) {
		sample := &samples[i]
		sample.Objective = append(sample.Objective, o.Objective)
		for c, constraint := range p.Goals.Constraints {
			sample.Slack[c] = append(sample.Slack[c], p.Goals.Slack(o, c)/scale(constraint))
			weights[i][c] = append(weights[i][c], o.Weight(constraint.Denominator))
		}
	}
	if p.Goals.HasMixes {
		err = briefly(p).observeMixes(ctx, jobs, p.Goals.BatchSize, take)
	} else {
		err = briefly(p).observeStaggered(ctx, jobs, s.span, searchPhases, take)
	}
	if FailsAlone(err) {
		return nil, &search.SettingError{Err: err}
	} else if err != nil {
		return nil, err
	}
	for i := range samples {
		for c, slacks := range samples[i].Slack {
			// The expected demand is known, and dividing by it keeps even a single replication unbiased.
			meanWeight, known := s.meanDemands[p.Goals.Constraints[c].Denominator]
			if !known {
				meanWeight = stat.Mean(weights[i][c], nil)
			}
			weigh(slacks, weights[i][c], meanWeight)
		}
		if p.Goals.BatchSize > 1 {
			sumUpBatches(p.Goals, &samples[i])
		}
	}
	return samples, nil
}

// FailsAlone reports whether a run has ended on an error that another setting may not meet.
func FailsAlone(err error) bool {
	failure, ofPlugin := errors.AsType[*host.Failure](err)
	return fault.IsInput(err) || ofPlugin && failure.OfRun
}

// trialJobs returns a job for each trial.
func trialJobs(p *binding.Policy, trials []search.Trial) (jobs []host.Job, _ error) {
	size := p.Goals.BatchSize
	for _, trial := range trials {
		job, err := p.Job(trial.Settings, trial.First*int64(size), trial.Count*size)
		if err != nil {
			return nil, err
		}
		for i, buyer := range p.Buyers {
			if stock := &job.Settings[i].InitialStock; buyer.Item.Rules.LostSales {
				*stock = max(0, *stock) // a search may stray to a negative reorder point
			}
		}
		jobs = append(jobs, job)
	}
	return jobs, nil
}

// weigh scales each replication's slack by its weight, so that their plain mean is 0 or more exactly if the
// ratio of the totals meets the constraint. If there is nothing to weigh by, the slacks stay.
func weigh(slacks, weights []float64, meanWeight float64) {
	if meanWeight == 0 {
		return
	}
	for i, weight := range weights {
		slacks[i] *= weight / meanWeight
	}
}

// sumUpBatches turns each batch of a sample's replications into one observation.
func sumUpBatches(g *goals.Set, sample *search.Sample) {
	sample.Objective = g.MeasureBatches(sample.Objective, g.BatchSize)
	for c, slacks := range sample.Slack {
		sample.Slack[c] = nil
		for batch := range slices.Chunk(slacks, g.BatchSize) {
			sample.Slack[c] = append(sample.Slack[c], stat.Mean(batch, nil))
		}
	}
}

// scale makes the misses of different constraints comparable, as shares of their limits.
func scale(constraint goals.Constraint) float64 {
	if limit, ok := constraint.Right.Constant(); ok && limit != 0 {
		return math.Abs(limit)
	}
	return 1
}
