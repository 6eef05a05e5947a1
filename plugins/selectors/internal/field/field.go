// Package field holds what the stock selectors share: their options, and the samples of the candidates.
package field

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
)

// FirstStage describes the replications that every candidate gets at first.
func FirstStage() sdk.Parameter {
	return sdk.Parameter{
		Name: "first_stage", Meaning: "the replications that each candidate gets first; fewer if the budget is small",
		Type: sdk.Whole, Min: new(2.0), Max: new(1e6), Default: "20",
	}
}

// GuaranteeOptions describes the options of an indifference-zone procedure.
func GuaranteeOptions() []sdk.Parameter {
	return []sdk.Parameter{
		{Name: "probability", Meaning: "P*, the least probability of a correct choice", Min: new(0.55), Max: new(0.9999), Default: "0.95"},
		{Name: "indifference", Meaning: "the difference too small to matter, absolute or as a percentage of the best", Type: sdk.Amount, Positive: true, Default: "0.2%"},
		FirstStage(),
	}
}

// A Field is the candidates' samples so far.
type Field struct {
	Samples [][]float64
	Alive   []int // the candidates that are still in the contest, the search's favourite first

	lab         search.SelectorLab
	independent bool
}

// New returns the field of a contest, with nothing drawn.
func New(contest search.Contest, lab search.SelectorLab, independent bool) *Field {
	f := &Field{Samples: make([][]float64, len(contest.Earlier)), lab: lab, independent: independent}
	for i := range f.Samples {
		f.Alive = append(f.Alive, i)
	}
	return f
}

// Begin draws the first stage, and returns its size. It leaves half the budget for later if it can.
func (f *Field) Begin(options sdk.Options) (int, error) {
	size := min(options.Int("first_stage"), max(2, f.lab.Remaining()/len(f.Alive)/2))
	_, err := f.Extend(func(int) float64 { return float64(size) })
	if err == nil && len(f.Samples[f.Alive[len(f.Alive)-1]]) < size {
		err = search.ErrBudget
	}
	return size, err
}

// Extend brings each living candidate's sample up to a size. If the budget does not cover that, it
// cuts every addition by the same factor, and reports false.
func (f *Field) Extend(size func(candidate int) float64) (covered bool, err error) {
	wanted, total := make([]float64, len(f.Alive)), 0.0
	for n, i := range f.Alive {
		wanted[n] = max(0, math.Ceil(min(size(i), 1e15))-float64(len(f.Samples[i])))
		total += wanted[n]
	}
	budget := float64(f.lab.Remaining())
	var draws []search.Draw
	for n, i := range f.Alive {
		if total > budget {
			wanted[n] *= budget / total
		}
		if count := int(wanted[n]); count > 0 {
			draws = append(draws, search.Draw{Candidate: i, First: len(f.Samples[i]), Count: count, Independent: f.independent})
		}
	}
	samples, err := f.lab.Ask(draws...)
	for n, sample := range samples {
		f.Samples[draws[n].Candidate] = append(f.Samples[draws[n].Candidate], sample...)
	}
	return total <= budget, err
}

// Summary sums up a candidate's sample.
func (f *Field) Summary(candidate int) stats.Summary { return stats.Summarize(f.Samples[candidate]) }

// Ranked returns the living candidates by their means, the least first.
func (f *Field) Ranked(summary func(candidate int) stats.Summary) []int {
	means := make([]float64, len(f.Samples))
	for _, i := range f.Alive {
		means[i] = summary(i).Mean
	}
	return slices.SortedStableFunc(slices.Values(f.Alive), func(a, b int) int { return cmp.Compare(means[a], means[b]) })
}

// Promise returns the guarantee that the options ask for. A percentage is taken of the least mean.
func (f *Field) Promise(options sdk.Options, summary func(candidate int) stats.Summary) search.Selection {
	return search.Selection{
		Probability:  options.Number("probability"),
		Indifference: max(options.Amount("indifference", summary(f.Ranked(summary)[0]).Mean), 1e-12),
	}
}

// Conclude names the winner: the least mean. If the budget ran out first, that may be mere noise, so
// the search's favourite, which rests on more replications, stays unless it is clearly behind.
func (f *Field) Conclude(selection search.Selection, covered bool, summary func(candidate int) stats.Summary) search.Selection {
	least, favourite := f.Ranked(summary)[0], f.Alive[0]
	selection.Winner, selection.Exhausted = least, !covered
	if !covered {
		noise := math.Hypot(summary(least).StdErr(), summary(favourite).StdErr())
		if !f.independent {
			noise = stats.Paired(f.Samples[least], f.Samples[favourite]).StdErr()
		}
		if summary(favourite).Mean-summary(least).Mean <= 1.5*noise {
			selection.Winner = favourite
		}
	}
	return selection
}

// RinottSize returns the sample size (h·s/δ)² of a second stage, for a first stage's variance s².
func RinottSize(h, variance, indifference float64) float64 {
	return h * h * variance / (indifference * indifference)
}
