// Package boeselnelsonkim is the clean-up after a search of Boesel, Nelson and Kim (2003). It takes the
// search's own samples, of unequal sizes nᵢ, as a first stage, and screens out a candidate that lies
// above another by more than √(tᵢ²Sᵢ²/nᵢ + tⱼ²Sⱼ²/nⱼ), with tᵢ Student's quantile q = (1 − α/2)^(1/(k−1)).
// The survivors get Rinott's second stage with h(2, q, min nᵢ).
//
// For independent normal observations the winner is within δ of the best with probability 1 − α.
package boeselnelsonkim

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/internal/sampling"
)

// Selector describes boesel-nelson-kim.
func Selector() sdk.Selector {
	return sdk.Selector{
		Name:    "boesel-nelson-kim",
		Summary: "screens on the search's own samples, then Rinott's second stage for the survivors, with a guarantee",
		Options: sampling.GuaranteeOptions(),
		Select:  run,
	}
}

func run(contest search.Contest, lab search.SelectorLab, options sdk.Options) (search.Selection, error) {
	c := sampling.New(contest, lab, true)
	candidates := len(contest.Earlier)
	summary := func(i int) stats.Summary {
		all := contest.Earlier[i]
		all.Add(c.Samples[i]...)
		return all
	}
	firstStage := c.FirstStageSize(options)
	covered, err := c.Extend(func(i int) float64 { return float64(firstStage - contest.Earlier[i].Count) })
	if err != nil || !covered {
		return search.Selection{Exhausted: true}, err
	}
	guarantee := c.Guarantee(options, summary)
	q := math.Pow((1+guarantee.Probability)/2, 1/float64(candidates-1))

	first := make([]stats.Summary, candidates)
	margins := make([]float64, candidates)
	smallest := math.MaxInt
	for i := range first {
		first[i] = summary(i)
		margins[i] = stats.StudentQuantile(q, first[i].Count-1) * first[i].StdErr()
		smallest = min(smallest, first[i].Count)
	}
	rivals := slices.Clone(c.Survivors)
	c.Survivors = slices.DeleteFunc(c.Survivors, func(i int) bool {
		return slices.ContainsFunc(rivals, func(j int) bool {
			return first[i].Mean-first[j].Mean > math.Hypot(margins[i], margins[j])
		})
	})
	if len(c.Survivors) > 1 {
		h := stats.Rinott(2, q, smallest)
		covered, err = c.Extend(func(i int) float64 {
			size := sampling.RinottSize(h, first[i].Variance(), guarantee.Indifference)
			return size - float64(contest.Earlier[i].Count)
		})
	}
	guarantee.Remark = "It treats the search's samples as independent, although they shared random numbers and chose " +
		"the candidates."
	return c.Conclude(guarantee, covered, summary), err
}
