package conformance

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Runner returns the first replications of a policy, from no stock. In a network, every point has that policy.
type Runner func(params sdk.Params, count int) ([]inventory.Row, error)

// Fitted is a policy in one model, with its two entry points. Simulate may be nil.
type Fitted struct {
	Parameters       []sdk.Parameter
	Ranges           []sdk.Range
	Decide, Simulate Runner
	// Brief is Simulate as a search runs it, through any Batch or Reduce. It may be nil.
	Brief Runner
	// Joint and Reads are those of an sdk.Policy that sees several points, and is therefore tried in networks.
	Joint   bool
	Reads   []string
	Refused bool // the policy says that it cannot run in the model
}

// Policy checks a policy at the start and the two ends of its parameters' ranges, in several models.
func Policy(fit func(model inventory.Model) (Fitted, error)) []Check {
	const validOrders = "finite orders of 0 or more"
	var found policyFindings
	for _, model := range modelsFor(fit) {
		fitted, err := fit(model)
		if err == nil && !fitted.Refused {
			err = found.tryModel(fitted, model)
		}
		if err != nil {
			return []Check{{validOrders, err}}
		}
	}
	if !found.tried {
		return []Check{{validOrders, errors.New("it refuses every model of the kit, so nothing was checked")}}
	}
	checks := []Check{{validOrders, nil}, {"repeatability", found.unrepeatable}}
	if found.compared {
		checks = append(checks, Check{"Decide equals Simulate", found.unequal})
	}
	return checks
}

// policyFindings gathers what the runs of a policy have shown.
type policyFindings struct {
	tried                 bool // it has run in at least one model
	compared              bool // it has run through both Decide and Simulate
	unrepeatable, unequal error
}

// tryModel runs a policy at each position of its ranges. It returns the error of a run that fails.
func (f *policyFindings) tryModel(fitted Fitted, model inventory.Model) error {
	f.tried = true
	for _, position := range []rangePosition{atStart, atMin, atMax} {
		params := fitted.settings(model.Items()[0], position)
		if err := f.trySettings(fitted, params); err != nil {
			return fmt.Errorf("with %v, on %s: %w", params, describe(model), err)
		}
	}
	return nil
}

func (f *policyFindings) trySettings(fitted Fitted, params sdk.Params) error {
	// Fewer runs side by side must not change one, as they would if runs shared state.
	const manyRuns, fewRuns = 6, 2
	many, err := fitted.Decide(params, manyRuns)
	if err != nil {
		return err
	}
	few, err := fitted.Decide(params, fewRuns)
	if err != nil {
		return err
	}
	if !reflect.DeepEqual(many[:fewRuns], few) {
		f.unrepeatable = fmt.Errorf("with %v, the same replication gave two results; "+
			"use no clock, randomness or state shared between runs", params)
	}
	if fitted.Simulate == nil {
		return nil
	}
	f.compared = true
	simulated, err := fitted.Simulate(params, manyRuns)
	if err == nil && !reflect.DeepEqual(many, simulated) {
		f.unequal = fmt.Errorf("with %v they differ; make each replication's state in New, and keep none outside",
			params)
	}
	if err != nil || fitted.Brief == nil || f.unequal != nil {
		return err
	}
	brief, err := fitted.Brief(params, manyRuns)
	sameCost := func(a, b inventory.Row) bool { return a[inventory.Cost] == b[inventory.Cost] }
	if err == nil && !slices.EqualFunc(many, brief, sameCost) {
		f.unequal = fmt.Errorf("with %v they differ in a search; make Batch or Reduce give exactly what Order does",
			params)
	}
	return err
}

// A rangePosition picks one value of a parameter's range.
type rangePosition func(sdk.Range) float64

func atStart(r sdk.Range) float64 { return r.Start }
func atMin(r sdk.Range) float64   { return r.Min }
func atMax(r sdk.Range) float64   { return r.Max }

// settings returns valid parameters, each at the same position of its range.
func (f Fitted) settings(item inventory.Item, position rangePosition) sdk.Params {
	params := sdk.Params{}
	for _, p := range f.Parameters {
		cover, _ := item.DemandOver(1)
		r := sdk.Range{Min: cover / 2, Start: cover, Max: 2 * cover}
		if i := slices.IndexFunc(f.Ranges, func(r sdk.Range) bool { return r.Name == p.Name }); i >= 0 {
			r = f.Ranges[i]
		} else if !p.Required() {
			continue
		}
		value := position(r) + r.Slope*params[r.Follows]
		if p.Type == sdk.Whole {
			value = math.Ceil(value)
		}
		if lower, ok := params[p.NotBelow]; ok {
			value = max(value, lower)
		}
		if p.Positive && value <= 0 {
			value = 1
		}
		if p.Min != nil {
			value = max(value, *p.Min)
		}
		if p.Max != nil {
			value = min(value, *p.Max)
		}
		params[p.Name] = value
	}
	if resolved, err := sdk.ResolveParams(f.Parameters, params); err == nil {
		return resolved
	}
	return params
}
