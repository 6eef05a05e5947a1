package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Runner returns the first replications of a policy, from no stock.
type Runner func(params sdk.Params, count int) ([]inventory.Row, error)

// Fitted is a policy in one model, with its two entry points. Simulate may be nil.
type Fitted struct {
	Parameters       []sdk.Parameter
	Ranges           []sdk.Range
	Decide, Simulate Runner
	// Brief is Simulate as a search runs it, through any Batch or Reduce. It may be nil.
	Brief   Runner
	Refused bool // the policy says that it cannot run in the model
}

// models covers both kinds of demand, crossover, lost sales, packs, an item that hardly sells, and the
// two textbook models with a constant lead time.
func models() []inventory.Model {
	costs := inventory.Costs{Order: 20, Holding: 1, Backorder: 6, Shortage: 2}
	lead := random.Distribution{Family: random.Gamma, Mean: 3, SD: 2}
	model := func(demand inventory.Demand, rules inventory.Rules) inventory.Model {
		return inventory.Model{
			Demand: demand, LeadTime: lead, Rules: rules, Costs: costs, Periods: 60, Warmup: 5, Seed: 1,
		}
	}
	perPeriod := func(family random.Family, mean float64) inventory.Demand {
		d := &random.Distribution{Family: family, Mean: mean}
		if slices.Contains(family.Parameters(), "sd") {
			d.SD = mean / 2
		}
		return inventory.Demand{PerPeriod: d}
	}
	textbook := func(lostSales bool) inventory.Model {
		m := model(perPeriod(random.Poisson, 5), inventory.Rules{LostSales: lostSales})
		m.LeadTime = random.Distribution{Family: random.Constant, Value: 2}
		return m
	}
	continuous := inventory.Demand{
		Arrivals: perPeriod(random.Exponential, 0.5).PerPeriod,
		Size:     perPeriod(random.Poisson, 3).PerPeriod,
	}
	return []inventory.Model{
		textbook(false), textbook(true),
		model(perPeriod(random.Normal, 20), inventory.Rules{}),
		model(perPeriod(random.Poisson, 0.3), inventory.Rules{LostSales: true, NoCrossover: true, PackSize: 4}),
		model(perPeriod(random.Gamma, 20), inventory.Rules{DecideOn: inventory.OnNetStock, ReviewBeforeReceipts: true}),
		model(continuous, inventory.Rules{}),
	}
}

// Policy checks a policy at the start and the two ends of its parameters' ranges, in several models.
func Policy(fit func(model inventory.Model) (Fitted, error)) []Check {
	const validOrders = "finite orders of 0 or more"
	var found policyFindings
	for _, model := range models() {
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
		params := fitted.settings(model.Item(), position)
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

func describe(m inventory.Model) string {
	demand := string(m.Demand.Marginal().Family) + " demand"
	unmet := "backorders"
	if m.Demand.Continuous() {
		demand = "continuous demand"
	}
	if m.Rules.LostSales {
		unmet = "lost sales"
	}
	return fmt.Sprintf("an item with %s, a %s lead time and %s (a policy's Check can refuse an item)", demand,
		m.LeadTime.Family, unmet)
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

func inProcess(policy sdk.Policy, given sdk.Options) func(inventory.Model) (Fitted, error) {
	return func(model inventory.Model) (Fitted, error) {
		policy := policy
		options, err := sdk.ResolveOptions(policy.Options, given)
		if err == nil && policy.Configure != nil {
			check := policy.Check
			policy, err = policy.Configure(options, nil)
			if policy.Check == nil {
				policy.Check = check
			}
		}
		if err == nil && policy.New == nil {
			err = errors.New("it has no New")
		}
		simulator, modelErr := inventory.NewSimulator(model)
		if err := cmp.Or(err, modelErr); err != nil {
			return Fitted{}, err
		}
		fitted := Fitted{Parameters: policy.Parameters}
		item := model.Item()
		fitted.Refused = policy.Check != nil && policy.Check(item) != nil
		if fitted.Refused {
			return fitted, nil
		}
		if policy.Suggest != nil {
			fitted.Ranges = policy.Suggest(item)
		}
		simulate := func(brief bool) Runner {
			return func(params sdk.Params, count int) ([]inventory.Row, error) {
				candidate, err := policy.Candidate(params, item, 0)
				if err != nil {
					return nil, err
				}
				simulator.Brief = brief
				return simulator.Run(context.Background(), inventory.Job{Candidate: candidate, Count: count})
			}
		}
		fitted.Simulate = simulate(false)
		fitted.Brief = simulate(true)
		fitted.Decide = func(params sdk.Params, count int) (rows []inventory.Row, err error) {
			candidate, err := policy.Candidate(params, item, 0)
			for len(rows) < count && err == nil {
				var row inventory.Row
				row, err = simulator.Start(candidate, int64(len(rows))).Finish(candidate.NewPolicy())
				rows = append(rows, row)
			}
			return rows, err
		}
		return fitted, nil
	}
}
