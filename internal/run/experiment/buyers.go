package experiment

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A search and a comparison see one list of parameters. This file shares that out among the scenario's buyers, of
// which a single item with one supplier has one.

// A boundBuyer is a buyer with its policy.
type boundBuyer struct {
	inventory.Buyer
	policy       *host.Policy
	choice       scenario.Policy
	item         inventory.Item
	initialStock *dsl.Expression // nil for a second supplier
}

// shares reports whether the buyer takes the parameters of another.
func (b *boundBuyer) shares() bool { return b.choice.Prefix != scenario.PrefixOf(b.Buyer) }

// A boundPoint is a stock point and its place in a row. The zero value stands for a whole network.
type boundPoint struct {
	inventory.Point
	first int // column
	buyer int // the position of its main buyer
}

// field returns the path of one of the point's keys.
func (p boundPoint) field(key string) string { return scenario.FieldOf(p.Point, key) }

// scope returns one in which the point's own variables need no path.
func (p boundPoint) scope(whole dsl.Scope) dsl.Scope {
	if p.Name != "" {
		whole.Within = scenario.Identifier(p.Name + ".")
	}
	return whole
}

func (p *boundPolicy) bindBuyers(ctx context.Context) (err error) {
	r := p.runner
	s := r.Scenario
	items := s.Model.Items()
	told := items
	if r.Known != nil {
		told = r.Known.Items()
	}
	var policies []*host.Policy
	firstWith := map[string]int{} // each prefix; a thousand shops that are the same need only one call
	for i, place := range s.Model.Buyers() {
		buyer := &boundBuyer{Buyer: place, choice: p.choice, item: items[i]}
		if p.choice.Parts != nil {
			buyer.choice = p.choice.Parts[i]
		}
		if first, shares := firstWith[buyer.choice.Prefix]; shares && reflect.DeepEqual(told[first], told[i]) {
			buyer.policy = policies[first]
		} else if buyer.policy, err = r.fit(ctx, buyer.choice, told[i]); err != nil {
			return err
		} else if !shares {
			firstWith[buyer.choice.Prefix] = i
		}
		if !buyer.Expedite {
			p.points[buyer.Point].buyer = i
		}
		p.buyers = append(p.buyers, buyer)
		policies = append(policies, buyer.policy)
		for _, parameter := range buyer.policy.Parameters {
			parameter.Name = buyer.choice.Prefix + parameter.Name
			if !buyer.shares() {
				p.parameters = append(p.parameters, parameter)
			}
		}
	}
	p.System, err = r.Host.System(s.Model, policies...)
	return err
}

// fit fits one policy to an item.
func (r *Runner) fit(ctx context.Context, choice scenario.Policy, item inventory.Item) (*host.Policy, error) {
	if choice.Name == "" {
		return nil, missingPolicy(choice.Field)
	}
	policy, err := r.Host.Policy(ctx, choice.Name, choice.Options, item, r.Scenario.Constants)
	if _, refused := errors.AsType[host.Refusal](err); refused {
		return nil, misfitError{within(choice.Choice, err), "it cannot run on this item"}
	} else if err != nil {
		return nil, within(choice.Choice, err)
	}
	return policy, fault.Under(choice.Field+".params", sdk.CheckNames(policy.Parameters, choice.Params))
}

func missingPolicy(field string) error {
	return fault.Field(field, "is missing; add one, as in `policy: {name: order-up-to, params: {order_up_to: 1500}}`, "+
		"or let `restock optimize` find one")
}

// compile compiles and checks the expressions of a point that may name the parameters of its main policy.
func (b *boundBuyer) compile(s *scenario.Scenario, point *boundPoint) (err error) {
	if b.Expedite {
		return nil
	}
	parameters := sdk.ParameterNames(b.policy.Parameters)
	stock := s.InitialStock
	if s.Points != nil {
		stock = s.Points[b.Point].InitialStock
	}
	scope := dsl.Scope{Variables: parameters, Constants: s.Constants}
	if b.initialStock, err = dsl.Compile(point.field("initial_stock"), stock, scope); err != nil {
		return err
	}
	for _, term := range point.Model.Terms {
		isUnknown := func(name string) bool { return !slices.Contains(parameters, name) }
		if slices.ContainsFunc(term.Parameters(), isUnknown) {
			// This fails, with an error that shows the place.
			_, err := dsl.CompileTermWith(term, fmt.Sprint(term.Formula), s.Constants, parameters)
			return fault.Under(point.Field(), err)
		}
	}
	return nil
}

// own returns the buyer's parameters among those of all, by their own names.
func (b *boundBuyer) own(all sdk.Params) sdk.Params {
	params := make(sdk.Params, len(b.policy.Parameters))
	for _, parameter := range b.policy.Parameters {
		if value, ok := all[b.choice.Prefix+parameter.Name]; ok {
			params[parameter.Name] = value
		}
	}
	return params
}

// values returns the buyer's own parameters in their order.
func (b *boundBuyer) values(own sdk.Params) []float64 {
	values := make([]float64, len(b.policy.Parameters))
	for i, parameter := range b.policy.Parameters {
		values[i] = own[parameter.Name]
	}
	return values
}

// resolve checks the parameters of all buyers, and adds their defaults.
func (p *boundPolicy) resolve(given sdk.Params) (sdk.Params, error) {
	all := sdk.Params{}
	for _, buyer := range p.buyers {
		own, err := sdk.ResolveParams(buyer.policy.Parameters, buyer.own(given))
		if err != nil {
			return nil, fault.Under(buyer.choice.Field+".params", err)
		}
		for name, value := range own {
			all[buyer.choice.Prefix+name] = value
		}
	}
	return all, nil
}

func (p *boundPolicy) job(params sdk.Params, first int64, count int) (_ host.Job, err error) {
	job := host.Job{Settings: make([]host.Setting, len(p.buyers)), First: first, Count: count}
	for i, buyer := range p.buyers {
		setting := &job.Settings[i]
		setting.Params = buyer.own(params)
		if !buyer.Expedite && err == nil {
			setting.InitialStock, err = buyer.initialStock.Value(buyer.values(setting.Params))
		}
	}
	return job, err
}

// describe returns the policy with some parameters, as a result has it.
func (p *boundPolicy) describe(params sdk.Params) result.Policy {
	policy := result.Policy{Name: p.choice.Name, Options: p.choice.Options, Params: inOrder(p.parameters, params)}
	if p.choice.Parts == nil {
		return policy
	}
	for _, buyer := range p.buyers {
		policy.Parts = append(policy.Parts, result.Policy{
			Name: buyer.choice.Name, Options: buyer.choice.Options, Prefix: buyer.choice.Prefix,
			Params: inOrder(buyer.policy.Parameters, buyer.own(params)),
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
