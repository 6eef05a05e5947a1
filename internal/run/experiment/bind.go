package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A boundPolicy is a policy with the scenario's expressions compiled over its parameters.
//
// They read one list of variables: the engine's row, then the run terms, then the parameters.
type boundPolicy struct {
	*host.Policy
	runner *Runner
	choice scenario.Policy

	columns      []string // the row's and the run terms'
	initialStock *dsl.Expression
	runTerms     []*dsl.Expression
	objective    *dsl.Objective
	constraints  []*dsl.Constraint
	denominators []int // of each constraint: the column that weighs the replications, or unweighted
}

// misfitError marks a policy that does not fit the scenario, where another may.
type misfitError struct {
	error
	reason string
}

func (e misfitError) Unwrap() error { return e.error }

func (r *Runner) bind(ctx context.Context, choice scenario.Policy) (*boundPolicy, error) {
	s := r.Scenario
	known := cmp.Or(r.Known, &s.Model)
	policy, err := r.Host.Policy(ctx, choice.Name, choice.Options, s.Model, known.Item(), s.Constants)
	if _, refused := errors.AsType[host.Refusal](err); refused {
		return nil, misfitError{within(choice.Choice, err), "it cannot run on this item"}
	} else if err != nil {
		return nil, within(choice.Choice, err)
	}
	if err := sdk.CheckNames(policy.Parameters, choice.Params); err != nil {
		return nil, fault.Under(choice.Field+".params", err)
	}
	p := &boundPolicy{Policy: policy, runner: r, choice: choice, columns: inventory.Names(s.Model.Columns())}
	if err := p.compile(s); err != nil {
		return nil, misfitError{err, "the scenario's expressions name a parameter that it lacks"}
	}
	if p.batchSize() > 1 {
		s.RaiseReplications(batchesPerEstimate * p.batchSize())
	}
	return p, nil
}

func (p *boundPolicy) compile(s *scenario.Scenario) (err error) {
	parameters := sdk.ParameterNames(p.Parameters)
	parameterScope := dsl.Scope{Variables: parameters, Constants: s.Constants}
	if p.initialStock, err = dsl.Compile("initial_stock", s.InitialStock, parameterScope); err != nil {
		return err
	}
	if err := checkTermParameters(s, parameters); err != nil {
		return err
	}
	// A run term sees only those before it, so the later ones have no name yet.
	variables := slices.Concat(p.columns, make([]string, len(s.RunTerms)), parameters)
	scope := func() dsl.Scope { return dsl.Scope{Variables: variables, Constants: s.Constants} }
	for _, term := range s.RunTerms {
		expression, err := dsl.Compile("terms."+term.Name+".per_run", term.Formula, scope())
		if err != nil {
			return err
		}
		variables[len(p.columns)] = term.Name
		p.columns = append(p.columns, term.Name)
		p.runTerms = append(p.runTerms, expression)
	}
	source := s.Objective
	if source == "" {
		source = "cost"
	}
	if p.objective, err = dsl.CompileObjective("objective", source, scope()); err != nil {
		return err
	}
	for i, source := range s.Constraints {
		constraint, err := dsl.CompileConstraint(fmt.Sprintf("constraints.%d", i+1), source, scope())
		if err != nil {
			return err
		}
		shares := []string{"fill_rate", "cycle_service_level", "no_backlog_share"}
		if name, limit := constraint.Floor(); limit > 1 && slices.Contains(shares, name) {
			return fault.Field(constraint.Left.Field(),
				"can never hold, because a share is at most 1; did you mean %v?", limit/100)
		}
		p.constraints = append(p.constraints, constraint)
		p.denominators = append(p.denominators, p.constraintDenominator(constraint))
	}
	return nil
}

// checkTermParameters refuses a term that names something which is no parameter of the policy.
func checkTermParameters(s *scenario.Scenario, parameters []string) error {
	for _, term := range s.Model.Terms {
		isUnknown := func(name string) bool { return !slices.Contains(parameters, name) }
		if slices.ContainsFunc(term.Parameters(), isUnknown) {
			// This fails, with an error that shows the place.
			_, err := dsl.CompileTermWith(term, fmt.Sprint(term.Formula), s.Constants, parameters)
			return err
		}
	}
	return nil
}

// needsDetails reports whether an expression reads a column that a brief run leaves out.
func (p *boundPolicy) needsDetails() bool {
	expressions := slices.Concat(p.runTerms, p.goals())
	for column, name := range p.columns {
		reads := func(e *dsl.Expression) bool { return e.Uses(name) }
		if inventory.Detailed(column) && slices.ContainsFunc(expressions, reads) {
			return true
		}
	}
	return false
}

const (
	// tailPerBatch is the number of replications in a batch that lie beyond a risk measure's quantile.
	tailPerBatch = 5
	// batchesPerEstimate puts 50 replications in the tail of an estimate, enough for its interval to cover.
	batchesPerEstimate = 10
)

// batchSize is the number of replications that make one observation of the objective for a search.
func (p *boundPolicy) batchSize() int {
	level := p.riskLevel()
	if level == 0 {
		return 1
	}
	const rounding = 1e-6 // 5 / (1 − 0.9) is a little more than 50
	return int(math.Ceil(tailPerBatch/(1-level) - rounding))
}

func (p *boundPolicy) valid(params sdk.Params) bool {
	_, err := sdk.ResolveParams(p.Parameters, params)
	return err == nil
}

func (p *boundPolicy) parameterValues(params sdk.Params) []float64 {
	values := make([]float64, len(p.Parameters))
	for i, parameter := range p.Parameters {
		values[i] = params[parameter.Name]
	}
	return values
}

func (p *boundPolicy) job(params sdk.Params, first int64, count int) (host.Job, error) {
	stock, err := p.initialStock.Value(p.parameterValues(params))
	return host.Job{Params: params, InitialStock: stock, First: first, Count: count}, err
}
