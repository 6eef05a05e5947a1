package experiment

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/run/host"
)

// samples runs a search's trials. Under a risk measure, each observation is a batch of replications.
func (p *boundPolicy) samples(ctx context.Context, trials []search.Trial) ([]search.Sample, error) {
	jobs, err := p.trialJobs(trials)
	if err != nil {
		return nil, err
	}
	samples := make([]search.Sample, len(trials))
	weights := make([][][]float64, len(trials)) // laid out as the slacks are
	for i := range trials {
		samples[i].Slack = make([][]float64, len(p.constraints))
		weights[i] = make([][]float64, len(p.constraints))
	}
	take := func(i int, o *observation) {
		sample := &samples[i]
		sample.Objective = append(sample.Objective, o.objective)
		for c, constraint := range p.constraints {
			sample.Slack[c] = append(sample.Slack[c], slack(constraint, o.left[c], o.right[c])/scale(constraint))
			weights[i][c] = append(weights[i][c], o.weight(constraint.denominator))
		}
	}
	switch span := p.searchSpan(); {
	case p.hasMixes():
		err = p.observeMixes(ctx, jobs, p.batchSize(), !p.needsDetails(), take)
	case span > 0 && p.runner.Scenario.Model.Deterministic():
		err = p.observeAllPhases(ctx, jobs, searchPhases, !p.needsDetails(), take)
	default:
		err = p.observeStaggered(ctx, jobs, span, !p.needsDetails(), take)
	}
	if err != nil {
		return nil, err
	}
	for i := range samples {
		for c, slacks := range samples[i].Slack {
			// The expected demand is known, and dividing by it keeps even a single replication unbiased.
			meanWeight, known := p.meanDemands()[p.constraints[c].denominator]
			if !known {
				meanWeight = stat.Mean(weights[i][c], nil)
			}
			weigh(slacks, weights[i][c], meanWeight)
		}
		if p.batchSize() > 1 {
			p.sumUpBatches(&samples[i])
		}
	}
	return samples, nil
}

// findMeanDemands returns the expected value of each column that holds a demand.
func (p *boundPolicy) findMeanDemands() map[int]float64 {
	means := map[int]float64{inventory.MeanDemand: p.runner.Scenario.Model.Item().DemandMean}
	for _, point := range p.points {
		means[point.first+inventory.MeanDemand] = point.Model.Item().DemandMean
	}
	return means
}

// trialJobs returns a job for each trial.
func (p *boundPolicy) trialJobs(trials []search.Trial) (jobs []host.Job, _ error) {
	size := p.batchSize()
	for _, trial := range trials {
		job, err := p.job(trial.Settings, trial.First*int64(size), trial.Count*size)
		if err != nil {
			return nil, err
		}
		for i, buyer := range p.buyers {
			if stock := &job.Settings[i].InitialStock; buyer.item.Rules.LostSales {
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
func (p *boundPolicy) sumUpBatches(sample *search.Sample) {
	size := p.batchSize()
	sample.Objective = batched(sample.Objective, size, func(batch []float64) float64 { return p.measure(batch).Mean })
	for c, slacks := range sample.Slack {
		sample.Slack[c] = batched(slacks, size, func(batch []float64) float64 { return stat.Mean(batch, nil) })
	}
}

// scale makes the misses of different constraints comparable, as shares of their limits.
func scale(constraint boundConstraint) float64 {
	if limit, ok := constraint.Right.Constant(); ok && limit != 0 {
		return math.Abs(limit)
	}
	return 1
}

func batched(values []float64, size int, measure func([]float64) float64) (measures []float64) {
	for batch := range slices.Chunk(values, size) {
		measures = append(measures, measure(batch))
	}
	return measures
}
