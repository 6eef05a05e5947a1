package optimize

import (
	"fmt"
	"strings"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
)

// Selection puts into plain words what the last choice guarantees, and what it does not.
func Selection(policy *binding.Policy, outcome search.Outcome, kind string) result.Selection {
	s := policy.Scenario
	v := outcome.Verdict
	selection := result.Selection{
		Selector:     s.Search.Selector.Name,
		Candidates:   v.Candidates,
		Probability:  v.Probability,
		Indifference: v.Indifference,
		Holds:        v.Probability > 0 && !v.Exhausted,
	}
	candidates := fmt.Sprintf("the %d %s", v.Candidates, kind)
	objective := "cost"
	if s.Objective != "" {
		objective = "objective"
	}
	const limitation = "That covers the candidates compared, not every possible setting."
	var sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	switch {
	case outcome.Unfinished:
		say("The search was interrupted, so there is no guarantee.")
	case s.Search.Selector.Name == scenario.NoSelector:
		say("No selector was used, so there is no guarantee.")
	case v.Candidates < 2:
		say("Only one candidate was left, so there was nothing to select and there is no guarantee.")
	case s.Model.Deterministic() && !v.Exhausted:
		selection.Probability = 0
		selection.Holds = true
		v.Remark = "" // it would be about chance
		say("Nothing is random, so %s were compared exactly. %s", candidates, limitation)
	case v.Exhausted:
		say("The budget ran out before %s could finish comparing %s, so no guarantee holds; "+
			"raise search.budget for one.", selection.Selector, candidates)
	case v.Probability == 0:
		say("%s chose it among %s; the method gives no guarantee.", selection.Selector, candidates)
	default:
		say("With probability %.6g%% or more, its expected %s is within %.3g of the best of %s. %s",
			100*v.Probability, objective, v.Indifference, candidates, limitation)
		proven := outcome.Winners == nil || outcome.Winners[outcome.Best].Checks.ProvenOn > 0
		if len(policy.Goals.Constraints) > 0 && proven {
			say("They are those that met each constraint with 95%% confidence.")
		}
		if policy.Goals.Objective.Measure != dsl.Mean {
			say("The selector's guarantee covers only means: here the mean %s of batches of %d replications, "+
				"not the true %[1]s.", policy.Goals.Objective.Measure, policy.Goals.BatchSize)
		} else if policy.Goals.HasMixes {
			say("The search took each measure over batches of %d replications, which understates a risk a little.",
				policy.Goals.BatchSize)
		}
	}
	if v.Remark != "" && !v.Exhausted {
		say("%s", v.Remark)
	}
	selection.Guarantee = strings.Join(sentences, " ")
	return selection
}
