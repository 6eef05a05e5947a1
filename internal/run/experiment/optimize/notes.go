package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
)

// defaultIndifference is the share of the objective that does not matter, if the selector has named none.
// It is the stock selectors' own default.
const defaultIndifference = 0.002

// A finishedSearch is what the notes on a search are made from.
type finishedSearch struct {
	*result.Optimization
	spaces  []*searchspace.Space
	outcome search.Outcome
	places  []int // for each entry of the ranking, the position of its space and its winner

	ownFailure error // why the scenario's own setting could not be simulated, if it could not
}

func (f *finishedSearch) space(rank int) *searchspace.Space { return f.spaces[f.places[rank]] }

func (f *finishedSearch) winner(rank int) search.Winner { return f.outcome.Winners[f.places[rank]] }

func (f *finishedSearch) indifference() float64 {
	return cmp.Or(f.Selection.Indifference, defaultIndifference*math.Abs(f.Best.Objective.Mean))
}

// notes says how far the result can be trusted, and what a reader should know of it.
func (f *finishedSearch) notes(ctx context.Context) ([]string, error) {
	space := f.space(0)
	notes := slices.Concat(
		f.budgetNotes(), f.failureNotes(), f.scanNotes(), f.boxNotes(), f.constraintNotes(), f.rivalNotes(),
		space.UnorderableNotes(f.winner(0).Settings))
	if f.Unfinished || !f.Feasible || space.Policy.SettingsOnly {
		return notes, nil
	}
	simpler, err := f.simplerRuleNotes(ctx)
	if err != nil {
		return notes, err
	}
	finer, err := f.fractionNotes(ctx)
	return slices.Concat(simpler, notes, finer), err
}

// budgetNotes warns of the policies whose search has had too small a budget.
func (f *finishedSearch) budgetNotes() (notes []string) {
	var improving, unscanned []string
	for rank, ranked := range f.Ranking {
		if f.winner(rank).Checks.Improving {
			improving = append(improving, ranked.Name())
		}
		if f.winner(rank).Checks.Unscanned && !f.Unfinished {
			unscanned = append(unscanned, ranked.Name())
		}
	}
	if improving != nil {
		notes = append(notes, fmt.Sprintf(
			"Warning: the search of %s was still improving when its budget ended; raise search.budget.",
			listed(improving)))
	}
	if unscanned != nil {
		notes = append(notes, fmt.Sprintf(
			"Warning: under the scenario's own costs the best %s may lie far from where the formulas put it, "+
				"and the budget was too small to look there; raise search.budget.", listed(unscanned)))
	}
	return notes
}

// failureNotes names the first setting of each policy that could not be simulated, and why.
func (f *finishedSearch) failureNotes() (notes []string) {
	reason := func(err error) string {
		if input, ok := errors.AsType[*fault.Input](err); ok {
			err = input
		}
		line, _, _ := strings.Cut(err.Error(), "\n")
		return line
	}
	if f.ownFailure != nil {
		notes = append(notes, fmt.Sprintf("The scenario's own setting cannot be simulated: %s.", reason(f.ownFailure)))
	}
	for rank, ranked := range f.Ranking {
		if checks := f.winner(rank).Checks; checks.Failures > 0 {
			first := f.space(rank).Policy.Describe(checks.FirstFailure.Settings)
			notes = append(notes, fmt.Sprintf(
				"Of the settings of %s, %d could not be simulated, and lost. The first was %s: %s.",
				ranked.Name(), checks.Failures, settingsText(first), reason(checks.FirstFailure)))
		}
	}
	return notes
}

// scanNotes says what was done to look beyond the finalists.
func (f *finishedSearch) scanNotes() []string {
	checks := f.winner(0).Checks
	dimensions := f.space(0).Dimensions
	switch {
	case f.Unfinished || len(dimensions) == 0:
		return nil
	case checks.Probes == 0:
		return []string{"The budget was too small for a look beyond the optimizer's finalists."}
	}
	const mostSpansShown = 4 // more would bury the sentence
	where := fmt.Sprintf("along each of the %d parameters", len(dimensions))
	if len(dimensions) <= mostSpansShown {
		var spans []string
		for _, d := range dimensions {
			span := checks.Spans[d.Name]
			spans = append(spans, fmt.Sprintf("%s from %.6g to %.6g", d.Name, span[0], span[1]))
		}
		where = "with " + listed(spans)
	}
	note := fmt.Sprintf("Beyond the finalists, %d settings were tried, %s", checks.Probes, where)
	if checks.Basins > 0 {
		note += fmt.Sprintf("; a local search went on from %d of them", checks.Basins)
	}
	return []string{note + "."}
}

func (f *finishedSearch) boxNotes() (notes []string) {
	winner := f.winner(0)
	if winner.Proposal.Remark != "" {
		notes = append(notes, winner.Proposal.Remark)
	}
	if len(winner.Grown) > 0 && winner.Checks.Probes == 0 { // otherwise the scan's note says how far it went
		notes = append(notes, fmt.Sprintf("The search went beyond its first box for %s.", listed(winner.Grown)))
	}
	if len(winner.OnEdge) > 0 {
		notes = append(notes, fmt.Sprintf("The best %s was still on the edge of the box when the search had to stop; "+
			"raise the budget, or set search.bounds.", listed(winner.OnEdge)))
	}
	return append(notes, f.space(0).EdgeNotes(winner.Settings)...)
}

// constraintNotes says what a borderline constraint means, and names a cheaper setting that may be feasible.
func (f *finishedSearch) constraintNotes() (notes []string) {
	checks := f.winner(0).Checks
	policy := f.space(0).Policy
	switch {
	case !f.Feasible || f.Unfinished || !f.Best.Has(result.Borderline) && !f.Best.Has(result.Violated):
	case checks.ProvenOn > 0:
		notes = append(notes, fmt.Sprintf(
			"The search found the constraints met on %d replications of its own. "+
				"The cheapest such setting lies so near the limit that the %d fresh ones cannot confirm it.",
			checks.ProvenOn*policy.Goals.BatchSize, f.Best.Run.Replications))
	default:
		notes = append(notes, "It is not proven to meet the constraints, nor to miss them; "+
			"a larger search.budget would settle it.")
	}
	if checks.Unproven != nil {
		notes = append(notes, fmt.Sprintf(
			"The setting %s is cheaper and may meet the constraints too, but lies too near the limit to be proven.",
			settingsText(policy.Describe(checks.Unproven))))
	}
	return notes
}

// rivalNotes speaks of the policies that tie with the winner, or beat it on the fresh replications.
func (f *finishedSearch) rivalNotes() (notes []string) {
	var tied []string
	for rank := 1; rank < len(f.Ranking); rank++ {
		rival := f.Ranking[rank]
		moreComplex := f.space(rank).Complexity() > f.space(0).Complexity()
		switch {
		case !rival.Feasible:
		case rank == 1 && (!f.Feasible || rival.Difference.CI95[1] < -f.indifference()):
			note := "On the fresh replications, %s does better than the search's choice; a larger budget would " +
				"settle it."
			notes = append(notes, fmt.Sprintf(note, rival.Name()))
		case math.Abs(rival.Difference.Mean) <= f.indifference() && moreComplex:
			tied = append(tied, rival.Name())
		}
	}
	if tied != nil {
		const note = "It ties with %s, within %.3g, and is simpler."
		notes = append(notes, fmt.Sprintf(note, listed(tied), f.indifference()))
	}
	return notes
}

// fractionNotes names the best setting with fractions that the search has come across, if on the fresh
// replications it beats the winner by more than the indifference.
func (f *finishedSearch) fractionNotes(ctx context.Context) (notes []string, _ error) {
	greatestGain := f.indifference()
	for rank := range f.Ranking {
		settings := f.winner(rank).Checks.Finer
		if settings == nil {
			continue
		}
		policy := f.space(rank).Policy
		finer, err := estimate.Setting(ctx, policy, settings, f.Best.Run.Replications)
		if err != nil {
			return nil, err
		}
		gain := policy.Goals.Difference(f.Best, finer).Estimate()
		if gain.Mean > greatestGain && gain.CI95[0] > 0 && !finer.Has(result.Violated) {
			greatestGain = gain.Mean
			notes = []string{fmt.Sprintf(
				"Quantities were searched in whole units. With fractions, %s at %s comes to %.4g, which is %.3g less; "+
					"to search them, give a step such as 0.1 in search.bounds.",
				f.Ranking[rank].Name(), settingsText(finer.Policy), finer.Objective.Mean, gain.Mean)}
		}
	}
	return notes, nil
}
