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
	"github.com/restock-sim/restock/plugins/selectors/internal/field"
)

// Selector describes boesel-nelson-kim.
func Selector() sdk.Selector {
	return sdk.Selector{
		Name:    "boesel-nelson-kim",
		Summary: "screens on the search's own samples, then Rinott's second stage for the survivors, with a guarantee",
		Options: field.GuaranteeOptions(),
		Select:  run,
	}
}

func run(contest search.Contest, lab search.SelectorLab, options sdk.Options) (search.Selection, error) {
	f, candidates := field.New(contest, lab, true), len(contest.Earlier)
	summary := func(i int) stats.Summary {
		all := contest.Earlier[i]
		all.Add(f.Samples[i]...)
		return all
	}
	firstStage := min(options.Int("first_stage"), max(2, lab.Remaining()/candidates/2))
	covered, err := f.Extend(func(i int) float64 { return float64(firstStage - contest.Earlier[i].Count) })
	if err != nil || !covered {
		return search.Selection{Exhausted: true}, err
	}
	promise := f.Promise(options, summary)
	q := math.Pow((1+promise.Probability)/2, 1/float64(candidates-1))

	first, margins, smallest := make([]stats.Summary, candidates), make([]float64, candidates), math.MaxInt
	for i := range first {
		first[i] = summary(i)
		margins[i], smallest = stats.StudentQuantile(q, first[i].Count-1)*first[i].StdErr(), min(smallest, first[i].Count)
	}
	rivals := slices.Clone(f.Alive)
	f.Alive = slices.DeleteFunc(f.Alive, func(i int) bool {
		return slices.ContainsFunc(rivals, func(j int) bool { return first[i].Mean-first[j].Mean > math.Hypot(margins[i], margins[j]) })
	})
	if len(f.Alive) > 1 {
		h := stats.Rinott(2, q, smallest)
		covered, err = f.Extend(func(i int) float64 {
			return field.RinottSize(h, first[i].Variance(), promise.Indifference) - float64(contest.Earlier[i].Count)
		})
	}
	promise.Remark = "It treats the search's samples as independent, although they shared random numbers and chose the candidates."
	return f.Conclude(promise, covered, summary), err
}
