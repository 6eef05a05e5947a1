// Package binding owns the first stage of every experiment: it fits a policy to each of a scenario's buyers, joins
// their parameters into one list, and compiles the scenario's expressions over it. The later stages see one policy.
package binding

import (
	"errors"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
)

// A Setup is a scenario and the plugins to run it with.
type Setup struct {
	Host     *host.Host
	Scenario *scenario.Scenario
	Progress Progress         // may be nil
	Known    *inventory.Model // if set, policies are told of this model's item instead of the scenario's
	// SettingsOnly makes a search skip the runs that serve only its notes.
	SettingsOnly bool
}

// Progress is told of the work, in replications.
type Progress interface {
	Begin(task string, total int)
	Advance(done int)
}

// Begin tells the Progress of a task.
func (r *Setup) Begin(task string, total int) {
	if r.Progress != nil {
		r.Progress.Begin(task, total)
	}
}

// Advance tells the Progress of replications that are done.
func (r *Setup) Advance(done int) {
	if r.Progress != nil {
		r.Progress.Advance(done)
	}
}

// HasOwnCosts reports whether a search minimizes anything that the policies' formulas do not know.
func (r *Setup) HasOwnCosts() bool {
	s := r.Scenario
	hasTerms := func(point inventory.Point) bool { return len(point.Model.Terms) > 0 }
	return len(s.Model.Terms)+len(s.RunTerms) > 0 || s.Objective != "" || slices.ContainsFunc(s.Model.Points, hasTerms)
}

// ReviewsTooOften reports whether a review period acts as 1, because per-period demand allows no shorter one.
func (r *Setup) ReviewsTooOften(period float64) bool {
	return period > 0 && period < 1 && !r.Scenario.Model.Demand.Continuous()
}

// Within puts an error about a component's name or options under the field that chose it.
func Within(choice scenario.Choice, err error) error {
	input, ok := errors.AsType[*fault.Input](err)
	if !ok {
		return err
	}
	field := strings.TrimPrefix(input.Field, "policy.")
	key, _, _ := strings.Cut(field, ".")
	if slices.Contains([]string{"name", "options", "params"}, key) {
		return fault.Field(choice.Field+"."+field, "%s", input.Message)
	}
	return err
}
