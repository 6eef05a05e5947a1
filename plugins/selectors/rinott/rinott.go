// Package rinott is the two-stage procedure of Rinott (1978). A first stage of n₀ replications gives
// each candidate's variance sᵢ²; the second brings its sample to max(n₀, ⌈(h·sᵢ/δ)²⌉).
//
// For normal observations, the least mean is then within δ of the best with probability P*. The proof
// needs independent samples, so the candidates share no random numbers, and that makes it costly.
package rinott

import (
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/internal/sampling"
)

// Selector describes rinott.
func Selector() sdk.Selector {
	return sdk.Selector{
		Name:    "rinott",
		Summary: "two stages on independent samples, with a guarantee; the classic, and the most costly",
		Options: sampling.GuaranteeOptions(),
		Select:  run,
	}
}

func run(contest search.Contest, lab search.SelectorLab, options sdk.Options) (search.Selection, error) {
	c := sampling.New(contest, lab, true)
	firstStage, err := c.Begin(options)
	if err != nil {
		return search.Selection{}, err
	}
	guarantee := c.Guarantee(options, c.Summary)
	h := stats.Rinott(len(c.Survivors), guarantee.Probability, firstStage)
	covered, err := c.Extend(func(i int) float64 {
		return sampling.RinottSize(h, c.Summary(i).Variance(), guarantee.Indifference)
	})
	return c.Conclude(guarantee, covered, c.Summary), err
}
