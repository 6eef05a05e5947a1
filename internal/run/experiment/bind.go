package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A boundPolicy is the policy of each of the scenario's buyers, with the expressions compiled over their parameters.
//
// Those read one list of variables: the engine's row, then the run terms, then the parameters.
type boundPolicy struct {
	*host.System
	runner *Runner
	choice scenario.Policy

	buyers     []*boundBuyer
	points     []boundPoint
	parameters []sdk.Parameter // of all buyers, each after its prefix

	columns     []inventory.Column // the row's and the run terms'
	names       []string           // of those in an expression
	runTerms    []*dsl.Expression
	objective   *dsl.Objective
	constraints []boundConstraint
	meanDemands func() map[int]float64 // by column; only a search under constraints asks
}

// A boundConstraint is a constraint of the scenario, or of one of its points.
type boundConstraint struct {
	*dsl.Constraint
	text        string
	denominator int // the column that weighs the replications, or unweighted
}

// misfitError marks a policy that does not fit the scenario, where another may.
type misfitError struct {
	error
	reason string
}

func (e misfitError) Unwrap() error { return e.error }

func (r *Runner) bind(ctx context.Context, choice scenario.Policy) (*boundPolicy, error) {
	s := r.Scenario
	p := r.unbound(choice)
	if err := p.bindBuyers(ctx); err != nil {
		return nil, err
	}
	if err := p.compile(s); err != nil {
		return nil, misfitError{err, "the scenario's expressions name a parameter that it lacks"}
	}
	if p.batchSize() > 1 {
		s.RaiseReplications(batchesPerEstimate * p.batchSize())
	}
	return p, nil
}

// unbound returns a boundPolicy that has the scenario's columns and points, and no buyers yet.
func (r *Runner) unbound(choice scenario.Policy) *boundPolicy {
	model := &r.Scenario.Model
	p := &boundPolicy{runner: r, choice: choice, columns: model.Layout()}
	p.meanDemands = sync.OnceValue(p.findMeanDemands)
	firsts := map[string]int{}
	for _, column := range p.columns {
		firsts[column.Point] = column.First
		p.names = append(p.names, scenario.Identifier(column.Path()))
	}
	for _, point := range model.StockPoints() {
		p.points = append(p.points, boundPoint{Point: point, first: firsts[point.Name]})
	}
	return p
}

// compile compiles the expressions that see a whole replication.
func (p *boundPolicy) compile(s *scenario.Scenario) (err error) {
	// A run term sees only those before it, so the later ones have no name yet.
	variables := slices.Concat(p.names, make([]string, len(s.RunTerms)))
	for _, buyer := range p.buyers {
		if err := buyer.compile(s, &p.points[buyer.Point]); err != nil {
			return err
		}
		for _, parameter := range buyer.policy.Parameters {
			variables = append(variables, scenario.Identifier(scenario.PrefixOf(buyer.Buyer)+parameter.Name))
		}
	}
	whole := dsl.Scope{Variables: variables, Constants: s.Constants}
	// A point's own terms come before the whole network's, which may read them.
	for _, point := range p.points {
		if err := p.compileRunTerms(point, whole); err != nil {
			return err
		}
	}
	if s.Points != nil {
		if err := p.compileRunTerms(boundPoint{}, whole); err != nil {
			return err
		}
	}
	if p.objective, err = dsl.CompileObjective("objective", cmp.Or(s.Objective, "cost"), whole); err != nil {
		return err
	}
	if s.FillRate > 0 {
		floor, err := dsl.AtLeast("constraints.1", "fill_rate", s.FillRate, whole)
		if err != nil {
			return err
		}
		if err := p.addConstraint(floor, boundPoint{}); err != nil {
			return err
		}
	}
	err = p.compileConstraints(s.Constraints, boundPoint{}, whole)
	for i := 0; i < len(s.Points) && err == nil; i++ {
		err = p.compileConstraints(s.Points[i].Constraints, p.points[i], whole)
	}
	return err
}

func (p *boundPolicy) compileRunTerms(point boundPoint, whole dsl.Scope) error {
	for _, term := range p.runner.Scenario.RunTerms {
		if term.Point != point.Name {
			continue
		}
		expression, err := dsl.Compile(point.field("terms."+term.Name+".per_run"), term.Formula, point.scope(whole))
		if err != nil {
			return err
		}
		column := inventory.Column{Point: point.Name, InCost: !term.NotCost, First: point.first}
		column.Name = term.Name
		whole.Variables[len(p.columns)] = scenario.Identifier(column.Path())
		p.names = append(p.names, whole.Variables[len(p.columns)])
		p.columns = append(p.columns, column)
		p.runTerms = append(p.runTerms, expression)
	}
	return nil
}

func (p *boundPolicy) compileConstraints(sources []string, point boundPoint, whole dsl.Scope) error {
	for i, source := range sources {
		field := point.field(fmt.Sprint("constraints.", i+1))
		constraint, err := dsl.CompileConstraint(field, source, point.scope(whole))
		if err != nil {
			return err
		}
		if err := p.addConstraint(constraint, point); err != nil {
			return err
		}
	}
	return nil
}

func (p *boundPolicy) addConstraint(constraint *dsl.Constraint, point boundPoint) error {
	text := constraint.Left.String()
	if point.Name != "" {
		text = point.Name + ": " + text
	}
	p.constraints = append(p.constraints, boundConstraint{constraint, text, p.constraintDenominator(constraint)})
	return p.checkFloor(constraint)
}

// checkFloor refuses a least share that says nothing, because it can never hold or always does.
func (p *boundPolicy) checkFloor(constraint *dsl.Constraint) error {
	name, limit := constraint.Floor()
	at := slices.Index(p.names, name)
	if at < 0 {
		return nil
	}
	column := p.columns[at]
	isService := slices.Contains([]string{"fill_rate", "cycle_service_level", "no_backlog_share"}, column.Name)
	onlySupplies := func(point boundPoint) bool { return point.Name == column.Point && !point.HasCustomers() }
	switch {
	case limit > 1 && (isService || column.Point != "" && column.Name == "supply_fill_rate"):
		return fault.Field(constraint.Left.Field(),
			"can never hold, because a share is at most 1; did you mean %v?", limit/100)
	case isService && slices.ContainsFunc(p.points, onlySupplies):
		return fault.Field(constraint.Left.Field(), "always holds, because %s has no customers; "+
			"its service to the points that it supplies is supply_fill_rate", column.Point)
	}
	return nil
}

// needsDetails reports whether an expression reads a column that a brief run leaves out.
func (p *boundPolicy) needsDetails() bool {
	expressions := slices.Concat(p.runTerms, p.goals())
	for column, name := range p.names {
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
	_, err := p.resolve(params)
	return err == nil
}

// parameterValues returns the variables that follow the columns.
func (p *boundPolicy) parameterValues(job host.Job) (values []float64) {
	for i, buyer := range p.buyers {
		values = append(values, buyer.values(job.Settings[i].Params)...)
	}
	return values
}
