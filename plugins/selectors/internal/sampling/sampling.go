// Package sampling holds what the stock selectors share: their options, and the samples of the candidates.
package sampling

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
)

const (
	// largestSample keeps a required sample size finite when the indifference zone is tiny.
	largestSample = 1e15
	// leastIndifference stands in for a percentage of an objective of 0, by which the formulas would divide.
	leastIndifference = 1e-12
	// upsetChance is the chance that noise alone makes the search's favourite lose to an equal rival, when the
	// budget has run out. It is shared among the rivals; against a single one it asks for 1.5 standard errors.
	upsetChance = 0.067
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
		{
			Name: "probability", Meaning: "P*, the least probability of a correct choice", Min: new(0.55),
			Max: new(0.9999), Default: "0.95",
		},
		{
			Name:    "indifference",
			Meaning: "the difference too small to matter, absolute or as a percentage of the best", Type: sdk.Amount,
			Positive: true, Default: "0.2%",
		},
		FirstStage(),
	}
}

// Candidates holds the samples that a selection has drawn so far.
type Candidates struct {
	Samples   [][]float64
	Survivors []int // the candidates that are still in the contest, the search's favourite first

	lab         search.SelectorLab
	independent bool
}

// New returns the candidates of a contest, with nothing drawn. Independent candidates share no random numbers.
func New(contest search.Contest, lab search.SelectorLab, independent bool) *Candidates {
	c := &Candidates{Samples: make([][]float64, len(contest.Earlier)), lab: lab, independent: independent}
	for i := range c.Samples {
		c.Survivors = append(c.Survivors, i)
	}
	return c
}

// FirstStageSize returns each candidate's replications in the first stage. It leaves half the budget for later if it
// can, but a variance needs two.
func (c *Candidates) FirstStageSize(options sdk.Options) int {
	return min(options.Int("first_stage"), max(2, c.lab.Remaining()/len(c.Survivors)/2))
}

// Begin draws the first stage, and returns its size.
func (c *Candidates) Begin(options sdk.Options) (int, error) {
	size := c.FirstStageSize(options)
	_, err := c.Extend(func(int) float64 { return float64(size) })
	if err == nil && len(c.Samples[c.Survivors[len(c.Survivors)-1]]) < size {
		err = search.ErrBudget
	}
	return size, err
}

// Extend brings each surviving candidate's sample up to a size. If the budget does not cover that, it
// cuts every addition by the same factor, and reports false.
func (c *Candidates) Extend(size func(candidate int) float64) (covered bool, err error) {
	wanted := make([]float64, len(c.Survivors))
	total := 0.0
	for n, i := range c.Survivors {
		wanted[n] = max(0, math.Ceil(min(size(i), largestSample))-float64(len(c.Samples[i])))
		total += wanted[n]
	}
	budget := float64(c.lab.Remaining())
	var draws []search.Draw
	for n, i := range c.Survivors {
		if total > budget {
			wanted[n] *= budget / total
		}
		if count := int(wanted[n]); count > 0 {
			draws = append(draws, search.Draw{
				Candidate: i, First: len(c.Samples[i]), Count: count, Independent: c.independent,
			})
		}
	}
	samples, err := c.lab.Ask(draws...)
	for n, sample := range samples {
		c.Samples[draws[n].Candidate] = append(c.Samples[draws[n].Candidate], sample...)
	}
	return total <= budget, err
}

// Summary sums up a candidate's sample.
func (c *Candidates) Summary(candidate int) stats.Summary {
	return stats.Summarize(c.Samples[candidate])
}

// Ranked returns the surviving candidates by their means, the least first.
func (c *Candidates) Ranked(summary func(candidate int) stats.Summary) []int {
	means := make([]float64, len(c.Samples))
	for _, i := range c.Survivors {
		means[i] = summary(i).Mean
	}
	return slices.SortedStableFunc(slices.Values(c.Survivors), func(a, b int) int {
		return cmp.Compare(means[a], means[b])
	})
}

// Guarantee returns the guarantee that the options ask for. A percentage is taken of the least mean.
func (c *Candidates) Guarantee(options sdk.Options, summary func(candidate int) stats.Summary) search.Selection {
	return search.Selection{
		Probability:  options.Number("probability"),
		Indifference: max(options.Amount("indifference", summary(c.Ranked(summary)[0]).Mean), leastIndifference),
	}
}

// Conclude names the winner: the least mean. If the budget ran out first, that may be mere noise, so
// the search's favourite, which rests on more replications, stays unless it is clearly behind.
func (c *Candidates) Conclude(
	selection search.Selection, covered bool, summary func(candidate int) stats.Summary,
) search.Selection {
	least := c.Ranked(summary)[0]
	favourite := c.Survivors[0]
	selection.Winner = least
	selection.Exhausted = !covered
	if !covered {
		noise := math.Hypot(summary(least).StdErr(), summary(favourite).StdErr())
		if !c.independent {
			noise = stats.Paired(c.Samples[least], c.Samples[favourite]).StdErr()
		}
		clearlyBehind := distuv.UnitNormal.Quantile(1 - upsetChance/float64(len(c.Samples)-1))
		if summary(favourite).Mean-summary(least).Mean <= clearlyBehind*noise {
			selection.Winner = favourite
		}
	}
	return selection
}

// RinottSize returns the sample size (h·s/δ)² of a second stage, for a first stage's variance s².
func RinottSize(h, variance, indifference float64) float64 {
	return h * h * variance / (indifference * indifference)
}
