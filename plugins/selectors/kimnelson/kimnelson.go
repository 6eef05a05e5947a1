// Package kimnelson is the sequential procedure of Kim and Nelson (2001). After r replications, a
// candidate is out if its mean lies above another's by more than max(0, δ/(2r)·(h²S²/δ² − r)), where S²
// is the first-stage variance of their differences.
//
// For normal observations it picks the best with probability P* if that leads by δ or more. It holds
// with shared random numbers, which make S² small, so it needs the fewest replications.
package kimnelson

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/internal/sampling"
)

// Selector describes kim-nelson.
func Selector() sdk.Selector {
	return sdk.Selector{
		Name:    "kim-nelson",
		Summary: "drops candidates one by one on shared random numbers, with a guarantee; the least costly",
		Options: sampling.GuaranteeOptions(),
		Select:  run,
	}
}

// batchDivisor makes a batch a tenth of the sample so far, which bounds what is drawn and never judged.
const batchDivisor = 10

// hSquared returns h² = 2η(n₀−1), with η = ½[(2α/(k−1))^(−2/(n₀−1)) − 1].
func hSquared(candidates int, alpha float64, firstStage int) float64 {
	freedom := float64(firstStage - 1)
	return (math.Pow(2*alpha/float64(candidates-1), -2/freedom) - 1) * freedom
}

func run(contest search.Contest, lab search.SelectorLab, options sdk.Options) (search.Selection, error) {
	c := sampling.New(contest, lab, false)
	firstStage, err := c.Begin(options)
	if err != nil {
		return search.Selection{}, err
	}
	guarantee := c.Guarantee(options, c.Summary)
	delta := guarantee.Indifference
	h2 := hSquared(len(c.Survivors), 1-guarantee.Probability, firstStage)
	ends := make([][]float64, len(c.Survivors)) // the replications after which a pair's allowance is 0
	for _, i := range c.Survivors {
		for _, j := range c.Survivors {
			ends[i] = append(ends[i], h2*stats.Paired(c.Samples[i], c.Samples[j]).Variance()/(delta*delta))
		}
	}

	sums := make([]float64, len(c.Survivors))
	for r := 1; len(c.Survivors) > 1; r++ {
		// Replications come in batches, to save calls, but are judged one at a time as the proof has it.
		if r > len(c.Samples[c.Survivors[0]]) {
			if _, err := c.Extend(func(int) float64 { return float64(r + r/batchDivisor) }); err != nil {
				return guarantee, err
			}
			if r > len(c.Samples[c.Survivors[0]]) {
				return c.Conclude(guarantee, false, c.Summary), nil
			}
		}
		for _, i := range c.Survivors {
			sums[i] += c.Samples[i][r-1]
		}
		if r < firstStage {
			continue
		}
		rivals := slices.Clone(c.Survivors)
		c.Survivors = slices.DeleteFunc(c.Survivors, func(i int) bool {
			return slices.ContainsFunc(rivals, func(j int) bool {
				allowance := max(0, delta/2*(ends[i][j]-float64(r)))
				lead := sums[i] - sums[j]
				return lead > allowance || allowance == 0 && lead == 0 && j < i // an exact tie goes to the earlier
			})
		})
	}
	guarantee.Winner = c.Survivors[0]
	return guarantee, nil
}
