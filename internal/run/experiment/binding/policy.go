package binding

import (
	"context"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Policy is the policy of each of the scenario's buyers, with the goals compiled over their parameters.
type Policy struct {
	*Setup
	*host.System
	Choice     scenario.Policy
	Buyers     []*Buyer
	Points     []Point
	Parameters []sdk.Parameter // of all buyers, each after its prefix
	Goals      *goals.Set
}

// A Point is a stock point and the buyer that orders from its main supplier.
type Point struct {
	inventory.Point
	Main *Buyer
}

// A Misfit is the error of a policy that does not fit the scenario, where another may.
type Misfit struct {
	error
	Reason string
}

func (e Misfit) Unwrap() error { return e.error }

// batchesPerEstimate puts 50 replications in the tail of an estimate, enough for its interval to cover.
const batchesPerEstimate = 10

// Bind binds a policy to the scenario. Under a risk measure it raises the scenario's replications.
func (r *Setup) Bind(ctx context.Context, choice scenario.Policy) (*Policy, error) {
	p := &Policy{Setup: r, Choice: choice}
	if err := p.bindBuyers(ctx); err != nil {
		return nil, err
	}
	if err := p.compile(); err != nil {
		return nil, Misfit{err, "the scenario's expressions name a parameter that it lacks"}
	}
	if p.Goals.BatchSize > 1 {
		r.Scenario.RaiseReplications(batchesPerEstimate * p.Goals.BatchSize)
	}
	return p, nil
}

// BindSetting binds a policy whose parameters must all be given, and returns them with their defaults.
func (r *Setup) BindSetting(ctx context.Context, choice scenario.Policy) (*Policy, sdk.Params, error) {
	policy, err := r.Bind(ctx, choice)
	if err != nil {
		return nil, nil, err
	}
	params, err := policy.Resolve(choice.Params)
	return policy, params, err
}

func (p *Policy) compile() (err error) {
	var parameters []string
	for _, buyer := range p.Buyers {
		if err := buyer.compile(p.Scenario, p.Points[buyer.Point].Point); err != nil {
			return err
		}
		for _, parameter := range buyer.Policy.Parameters {
			parameters = append(parameters, inventory.Identifier(scenario.PrefixOf(buyer.Buyer)+parameter.Name))
		}
	}
	if err := p.checkNetworkTerms(parameters); err != nil {
		return err
	}
	p.Goals, err = goals.Compile(p.Scenario, parameters)
	return err
}

// IsPlain reports whether the scenario is a plain item, even if it is written as a network of one.
func (p *Policy) IsPlain() bool {
	return len(p.Points) == 1 && p.Points[0].Model.Plain() && len(p.Scenario.Model.Suppliers) == 0
}

// Resolve checks the parameters of all buyers, and adds their defaults.
func (p *Policy) Resolve(given sdk.Params) (sdk.Params, error) {
	all := sdk.Params{}
	for _, buyer := range p.Buyers {
		own, err := sdk.ResolveParams(buyer.Policy.Parameters, buyer.Own(given))
		if err != nil {
			return nil, fault.Under(buyer.Choice.Field+".params", err)
		}
		for name, value := range own {
			all[buyer.Choice.Prefix+name] = value
		}
	}
	return all, nil
}

// Job returns the job that runs some replications of a setting.
func (p *Policy) Job(params sdk.Params, first int64, count int) (_ host.Job, err error) {
	job := host.Job{Settings: make([]host.Setting, len(p.Buyers)), First: first, Count: count}
	for i, buyer := range p.Buyers {
		setting := &job.Settings[i]
		setting.Params = buyer.Own(params)
		if !buyer.Expedite && err == nil {
			setting.InitialStock, err = buyer.initialStock.Value(buyer.values(setting.Params))
		}
	}
	return job, err
}

// NewObservation returns room for the replications of a job.
func (p *Policy) NewObservation(job host.Job) *goals.Observation {
	var parameters []float64
	for i, buyer := range p.Buyers {
		parameters = append(parameters, buyer.values(job.Settings[i].Params)...)
	}
	return p.Goals.NewObservation(parameters)
}

// TraceOf passes on the events of a result's first replication, until the function returns false.
func (p *Policy) TraceOf(ctx context.Context, of *result.Simulation, observe func(inventory.Event) bool) error {
	job, err := p.Job(of.Policy.Params.Map(), 0, 1)
	if err != nil {
		return err
	}
	job.ExtraWarmup = max(0, of.Run.Warmup-p.Scenario.Model.Warmup)
	return p.Trace(ctx, job, observe)
}

// Describe returns the policy with some parameters, as a result has it.
func (p *Policy) Describe(params sdk.Params) result.Policy {
	policy := result.Policy{Name: p.Choice.Name, Options: p.Choice.Options, Params: inOrder(p.Parameters, params)}
	if p.Choice.Parts == nil {
		return policy
	}
	for _, buyer := range p.Buyers {
		policy.Parts = append(policy.Parts, result.Policy{
			Name: buyer.Choice.Name, Options: buyer.Choice.Options, Prefix: buyer.Choice.Prefix,
			Params: inOrder(buyer.Policy.Parameters, buyer.Own(params)),
		})
	}
	return policy
}

func inOrder(described []sdk.Parameter, params sdk.Params) (named result.Named[float64]) {
	for _, parameter := range described {
		if value, ok := params[parameter.Name]; ok {
			named.Add(parameter.Name, value)
		}
	}
	return named
}

// ChoiceOf returns a result's policy as a scenario would choose it, to run it again.
func ChoiceOf(policy result.Policy) scenario.Policy {
	choice := scenario.Policy{
		Choice: scenario.Choice{Name: policy.Name, Options: policy.Options, Field: "policy"},
		Params: policy.Params.Map(), Prefix: policy.Prefix,
	}
	for _, part := range policy.Parts {
		choice.Parts = append(choice.Parts, ChoiceOf(part))
	}
	return choice
}

// checkNetworkTerms refuses a term of a whole network that names anything but a point's variable or parameter.
func (p *Policy) checkNetworkTerms(parameters []string) error {
	s := p.Scenario
	if s.Points == nil || len(s.Model.Terms) == 0 {
		return nil
	}
	paths := slices.Clone(parameters)
	for _, point := range p.Points {
		for _, variable := range inventory.PeriodVariables() {
			paths = append(paths, inventory.Identifier(point.Name+"."+variable.Name))
		}
	}
	for _, term := range s.Model.Terms {
		if _, err := dsl.CompileTermWith(term, fmt.Sprint(term.Formula), s.Constants, paths); err != nil {
			return err
		}
	}
	return nil
}
