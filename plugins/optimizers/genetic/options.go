package genetic

import (
	"maps"
	"strconv"

	"github.com/restock-sim/restock/plugins/sdk"
)

// options describes the optimizer's options. Those without a default of their own take the preset's.
func options() []sdk.Parameter {
	whole := func(name, meaning string, least float64) sdk.Parameter {
		return sdk.Parameter{Name: name, Meaning: meaning, Type: sdk.Whole, Min: &least, Max: new(1e5), Optional: true}
	}
	share := func(name, meaning, value string) sdk.Parameter {
		return sdk.Parameter{Name: name, Meaning: meaning, Min: new(0.0), Max: new(1.0), Default: value}
	}
	return []sdk.Parameter{
		{
			Name: "preset",
			Meaning: "the defaults: fitted to the budget, or the protocol of Lopes and Matos (2014), which takes up " +
				"to 100,000 replications",
			Type: sdk.Text, Choices: []string{"budget", "paper"}, Default: "budget",
		},
		whole("population", "the points that live on (16; paper 10)", 2),
		whole("generations", "the most generations (60; paper 1000)", 1),
		whole("children", "the new points of a generation (8; paper 1)", 1),
		whole("first_replications", "the replications of the first generation (1)", 1),
		whole("max_replications", "the replications at which their growth ends (fitted to the budget; paper 100)", 1),
		{
			Name:    "growth",
			Meaning: "the replications added each generation (to reach the most by generation 50; paper 1)",
			Min:     new(0.0), Optional: true,
		},
		{
			Name: "crossover", Meaning: "how two parents are joined (blend; paper halves)", Type: sdk.Text,
			Choices: []string{"blend", "halves", "none"}, Optional: true,
		},
		share("crossover_rate", "the share of children that have two parents", "0.7"),
		share("mutation", "the largest sd of the normal noise, as a share of the box", "0.25"),
		share("mutation_rate", "the chance that a parameter is mutated, beyond the one that always is", "0.4"),
		{
			Name: "convergence", Meaning: "stop at full replications once the worst is this near the best, in percent",
			Positive: true, Max: new(100.0), Optional: true,
		},
		{
			Name: "start", Meaning: "whether the guesses join the random founders (guesses; paper random)",
			Type: sdk.Text, Choices: []string{"guesses", "random"}, Optional: true,
		},
	}
}

// A protocol is the options of one run, with the preset's values filled in.
type protocol struct {
	population, generations, children  int
	firstReplications, maxReplications int
	growth                             float64
	crossover                          string
	crossoverRate                      float64
	mutation, mutationRate             float64
	convergence                        float64
	guesses                            bool
	prescribed                         bool // the user asked for this number of generations
}

// The preset that is fitted to the budget.
const (
	// costPerReplication is about how many points of the default 60 generations are brought to full replications.
	costPerReplication = 300
	// mostReplications is where a larger budget stops sharpening the comparison of two points.
	mostReplications = 200
	// growthGenerations is the generation in which the replications reach their most.
	growthGenerations = 50
)

func newProtocol(given sdk.Options, budget int) protocol {
	most := min(mostReplications, max(2, budget/costPerReplication))
	o := sdk.Options{
		"population": "16", "generations": "60", "children": "8", "first_replications": "1",
		"max_replications": strconv.Itoa(most), "crossover": "blend", "start": "guesses",
	}
	if given["preset"] == "paper" {
		maps.Copy(o, sdk.Options{
			"population": "10", "generations": "1000", "children": "1", "max_replications": "100", "growth": "1",
			"crossover": "halves", "start": "random",
		})
	}
	maps.Copy(o, given)
	p := protocol{
		population:        o.Int("population"),
		generations:       o.Int("generations"),
		children:          o.Int("children"),
		firstReplications: o.Int("first_replications"),
		maxReplications:   max(o.Int("first_replications"), o.Int("max_replications")),
		growth:            o.Number("growth"),
		crossover:         o["crossover"],
		crossoverRate:     o.Number("crossover_rate"),
		mutation:          o.Number("mutation"),
		mutationRate:      o.Number("mutation_rate"),
		convergence:       o.Number("convergence"),
		guesses:           o["start"] == "guesses",
		prescribed:        given["preset"] == "paper" || given["generations"] != "",
	}
	if o["growth"] == "" {
		p.growth = float64(p.maxReplications-p.firstReplications) / growthGenerations
	}
	return p
}

func (p protocol) replications(generation int) int {
	const rounding = 1e-9 // a sum that should be whole must not be cut down to the number below
	return int(min(float64(p.maxReplications), float64(p.firstReplications)+p.growth*float64(generation)+rounding))
}
