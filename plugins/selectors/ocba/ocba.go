// Package ocba is the optimal computing budget allocation of Chen, Lin, Yücesan and Chick (2000). It
// spends a budget where it raises the chance of a correct choice most: a candidate that lies dᵢ above
// the best b gets replications in proportion to Nᵢ = (sᵢ/dᵢ)², and the best to s_b·√Σ(Nᵢ/sᵢ)².
//
// It promises nothing. The chance that it reports is an estimate from the samples themselves.
package ocba

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/internal/sampling"
)

// Selector describes ocba.
func Selector() sdk.Selector {
	return sdk.Selector{
		Name:    "ocba",
		Summary: "spends the rest of the budget on the close and noisy candidates; no guarantee",
		Options: []sdk.Parameter{
			sampling.FirstStage(),
			{
				Name: "stop_at", Meaning: "stop once the estimated chance of a correct choice reaches this",
				Min: new(0.5), Max: new(1.0), Default: "0.999",
			},
		},
		Select: run,
	}
}

// roundDivisor makes each round add a tenth to the replications, so that the allocation follows the estimates.
const roundDivisor = 10

func run(contest search.Contest, lab search.SelectorLab, options sdk.Options) (search.Selection, error) {
	c := sampling.New(contest, lab, true)
	firstStage, err := c.Begin(options)
	for spent := float64(firstStage * len(c.Survivors)); err == nil; {
		summaries := make([]stats.Summary, len(c.Survivors))
		best := c.Ranked(c.Summary)[0]
		for i := range summaries {
			summaries[i] = c.Summary(i)
		}
		chance := chanceCorrect(summaries, best)
		if chance >= options.Number("stop_at") || lab.Remaining() < len(c.Survivors) {
			remark := fmt.Sprintf(
				"From the samples themselves, the chance that it is the very best of them is at least %.0f%%.",
				math.Floor(100*chance))
			return search.Selection{Winner: best, Remark: remark}, nil
		}
		spent += max(spent/roundDivisor, float64(len(c.Survivors)))
		shares := allocation(summaries, best)
		_, err = c.Extend(func(i int) float64 { return shares[i] * spent })
	}
	return search.Selection{}, err
}

// chanceCorrect is the Bonferroni bound on the posterior probability that best is the best.
func chanceCorrect(summaries []stats.Summary, best int) float64 {
	chance := 1.0
	for i, s := range summaries {
		if noise := math.Hypot(s.StdErr(), summaries[best].StdErr()); i != best && noise > 0 {
			chance -= distuv.UnitNormal.CDF((summaries[best].Mean - s.Mean) / noise)
		}
	}
	return max(0, chance)
}

// allocation returns each candidate's share of all replications.
func allocation(summaries []stats.Summary, best int) []float64 {
	floor := 1e-9 * (1 + math.Abs(summaries[best].Mean)) // keeps ties and constants from dividing by zero
	shares := make([]float64, len(summaries))
	sum := 0.0
	for i, s := range summaries {
		if i != best {
			sd := max(math.Sqrt(s.Variance()), floor)
			shares[i] = math.Pow(sd/max(s.Mean-summaries[best].Mean, floor), 2)
			sum += math.Pow(shares[i]/sd, 2)
		}
	}
	shares[best] = math.Sqrt(summaries[best].Variance() * sum)
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}
