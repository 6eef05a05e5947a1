package binding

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
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Buyer is a place that orders, with its policy. A single item with one supplier has one.
type Buyer struct {
	inventory.Buyer
	Policy *host.Policy
	Choice scenario.Policy
	Item   inventory.Item

	initialStock *dsl.Expression // nil for a second supplier
}

// Shares reports whether the buyer takes the parameters of another.
func (b *Buyer) Shares() bool { return b.Choice.Prefix != scenario.PrefixOf(b.Buyer) }

func (p *Policy) bindBuyers(ctx context.Context) (err error) {
	s := p.Scenario
	for _, point := range s.Model.StockPoints() {
		p.Points = append(p.Points, Point{Point: point})
	}
	items := s.Model.Items()
	told := items
	if p.Known != nil {
		told = p.Known.Items()
	}
	var policies []*host.Policy
	firstWith := map[string]int{} // each prefix; a thousand shops that are the same need only one call
	for i, place := range s.Model.Buyers() {
		buyer := &Buyer{Buyer: place, Choice: p.Choice, Item: items[i]}
		if p.Choice.Parts != nil {
			buyer.Choice = p.Choice.Parts[i]
		}
		if first, shares := firstWith[buyer.Choice.Prefix]; shares && reflect.DeepEqual(told[first], told[i]) {
			buyer.Policy = policies[first]
		} else if buyer.Policy, err = p.Fit(ctx, buyer.Choice, told[i]); err != nil {
			return err
		} else if !shares {
			firstWith[buyer.Choice.Prefix] = i
		}
		if !buyer.Expedite {
			p.Points[buyer.Point].Main = buyer
		}
		p.Buyers = append(p.Buyers, buyer)
		policies = append(policies, buyer.Policy)
		for _, parameter := range buyer.Policy.Parameters {
			parameter.Name = buyer.Choice.Prefix + parameter.Name
			if !buyer.Shares() {
				p.Parameters = append(p.Parameters, parameter)
			}
		}
	}
	p.System, err = p.Host.System(s.Model, policies...)
	return err
}

// Fit fits one policy to an item.
func (r *Setup) Fit(ctx context.Context, choice scenario.Policy, item inventory.Item) (*host.Policy, error) {
	if choice.Name == "" {
		return nil, MissingPolicy(choice.Field)
	}
	policy, err := r.Host.Policy(ctx, choice.Name, choice.Options, item, r.Scenario.Constants)
	if _, refused := errors.AsType[host.Refusal](err); refused {
		return nil, Misfit{Within(choice.Choice, err), "it cannot run on this item"}
	} else if err != nil {
		return nil, Within(choice.Choice, err)
	}
	return policy, fault.Under(choice.Field+".params", sdk.CheckNames(policy.Parameters, choice.Params))
}

// MissingPolicy returns the error of a field that should name a policy.
func MissingPolicy(field string) error {
	return fault.Field(field, "is missing; add one, as in `policy: {name: order-up-to, params: {order_up_to: 1500}}`, "+
		"or let `restock optimize` find one")
}

// compile compiles and checks the expressions of a point that may name the parameters of its main policy.
func (b *Buyer) compile(s *scenario.Scenario, point inventory.Point) (err error) {
	if b.Expedite {
		return nil
	}
	parameters := sdk.ParameterNames(b.Policy.Parameters)
	stock := s.InitialStock
	if s.Points != nil {
		stock = s.Points[b.Point].InitialStock
	}
	scope := dsl.Scope{Variables: parameters, Constants: s.Constants}
	if b.initialStock, err = dsl.Compile(scenario.FieldOf(point, "initial_stock"), stock, scope); err != nil {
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

// Own returns the buyer's parameters among those of all, by their own names.
func (b *Buyer) Own(all sdk.Params) sdk.Params {
	params := make(sdk.Params, len(b.Policy.Parameters))
	for _, parameter := range b.Policy.Parameters {
		if value, ok := all[b.Choice.Prefix+parameter.Name]; ok {
			params[parameter.Name] = value
		}
	}
	return params
}

// values returns the buyer's own parameters in their order.
func (b *Buyer) values(own sdk.Params) []float64 {
	values := make([]float64, len(b.Policy.Parameters))
	for i, parameter := range b.Policy.Parameters {
		values[i] = own[parameter.Name]
	}
	return values
}

// BoundsOf returns the bounds on a buyer's parameters. In a network, one without a path is for every main policy.
func (r *Setup) BoundsOf(buyer *Buyer) map[string]scenario.Bound {
	bounds := map[string]scenario.Bound{}
	for _, name := range sdk.ParameterNames(buyer.Policy.Parameters) {
		if bound, ok := r.Scenario.Search.Bounds[name]; ok && !buyer.Expedite {
			bounds[name] = bound
		}
		if bound, ok := r.Scenario.Search.Bounds[buyer.Choice.Prefix+name]; ok {
			bounds[name] = bound
		}
	}
	return bounds
}
