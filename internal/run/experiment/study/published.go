package study

import (
	"context"
	"maps"
	"regexp"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/compare"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
)

// addPublished simulates a study's published settings, and compares them.
func addPublished(ctx context.Context, r *binding.Setup, found *result.Study) error {
	published := r.Scenario.Study.Published
	var choices []scenario.Policy
	for _, entry := range published {
		choices = append(choices, entry.Policy)
	}
	simulations, err := estimate.Choices(ctx, r, choices)
	var clustered, others []*result.Simulation
	for i, simulation := range simulations {
		if err := checkFigures(published[i], simulation); err != nil {
			return err
		}
		found.Published = append(found.Published, result.Published{
			Simulation: simulation, PrintedCost: published[i].Cost, PrintedCluster: published[i].Cluster,
			PrintedFigures: published[i].Figures, PrintedSigns: printedSigns(published[i:]),
		})
		if published[i].Cluster > 0 {
			clustered = append(clustered, simulation)
		} else {
			others = append(others, simulation)
		}
	}
	if len(clustered) > 1 {
		found.AmongPublished, err = compare.Simulations(ctx, r, clustered, r.Scenario.Compare.Clusters)
	}
	if len(others) > 1 && err == nil {
		found.AmongUnclustered, err = compare.Simulations(ctx, r, others, 0)
	}
	return err
}

// printedSigns returns the first entry's tests against those after it.
func printedSigns(entries []scenario.Published) (signs result.Named[result.Sign]) {
	meanings := map[rune]result.Sign{'+': result.Above, '-': result.Below, '?': result.Inconclusive}
	for i, sign := range entries[0].Signs {
		signs.Add(entries[i+1].Label, meanings[sign])
	}
	return signs
}

// checkFigures refuses a printed figure that has no counterpart. An optimizer may report figures under any name, so
// one such as `name_mean` passes unless it is a near miss.
func checkFigures(entry scenario.Published, simulation *result.Simulation) error {
	known := slices.Sorted(maps.Keys(slices.Concat(simulation.Terms, simulation.Metrics).Map()))
	for _, subject := range []string{"search", "convergence"} {
		known = append(known, subject+"_mean", subject+"_sd", subject+"_min", subject+"_max")
	}
	ofSearches := regexp.MustCompile(`_(mean|sd|min|max)$`)
	for _, name := range slices.Sorted(maps.Keys(entry.Figures)) {
		if !slices.Contains(known, name) && (!ofSearches.MatchString(name) || fault.Nearest(name, known) != "") {
			return fault.Field(entry.Field+".figures."+name, "is unknown; %s", fault.Suggest(name, known))
		}
	}
	return nil
}
