// Package knockout is the selection of Lopes and Matos (2014): all candidates get 30 replications, and
// the best five, then three, then two get 60 new ones each round. It compares means and promises nothing.
package knockout

import (
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/internal/sampling"
)

// Selector describes knockout.
func Selector() sdk.Selector {
	count := func(name, meaning, value string) sdk.Parameter {
		return sdk.Parameter{
			Name: name, Meaning: meaning, Type: sdk.Whole, Min: new(1.0), Max: new(1e6), Default: value,
		}
	}
	return sdk.Selector{
		Name:    "knockout",
		Summary: "rounds that keep the best five, three, two and one by their means; no guarantee",
		Options: []sdk.Parameter{
			count("first_round", "each candidate's replications in the first round", "30"),
			count("later_rounds", "each candidate's replications in every later round", "60"),
		},
		Select: run,
	}
}

func run(contest search.Contest, lab search.SelectorLab, options sdk.Options) (search.Selection, error) {
	c := sampling.New(contest, lab, false)
	size := options.Int("first_round")
	allCovered := true
	for _, places := range []int{5, 3, 2, 1} {
		if places >= len(c.Survivors) {
			continue
		}
		from := len(c.Samples[c.Survivors[0]])
		covered, err := c.Extend(func(int) float64 { return float64(from + size) })
		allCovered = allCovered && covered
		if err != nil || len(c.Samples[c.Survivors[0]]) == from {
			return search.Selection{Winner: c.Survivors[0], Exhausted: true}, err
		}
		c.Survivors = c.Ranked(func(i int) stats.Summary { return stats.Summarize(c.Samples[i][from:]) })[:places]
		size = options.Int("later_rounds")
	}
	return search.Selection{Winner: c.Survivors[0], Exhausted: !allCovered}, nil
}
