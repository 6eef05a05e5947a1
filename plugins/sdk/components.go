// Package sdk is what the author of a plugin imports. Describe a Policy, an Optimizer or a Selector,
// and pass it to Serve from a program named restock-plugin-SOMETHING.
package sdk

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
)

// A Kind is a kind of component.
type Kind string

// The kinds.
const (
	PolicyKind    Kind = "policy"
	OptimizerKind Kind = "optimizer"
	SelectorKind  Kind = "selector"
)

// A Component is a Policy, an Optimizer or a Selector.
type Component interface {
	Describe() Description
}

// A Description is what a component says of itself.
type Description struct {
	Kind       Kind        `json:"kind"`
	Name       string      `json:"name"`
	Summary    string      `json:"summary"`
	Parameters []Parameter `json:"parameters,omitempty"`
	Options    []Parameter `json:"options,omitempty"`
}

// Params are the values of a policy's parameters, checked against their descriptions.
// An optional one that was left out is absent, and so reads as 0.
type Params = search.Settings

// A Policy describes a way to order. With a parameter made by ReviewPeriod it reviews periodically;
// without, in every period or after every customer.
type Policy struct {
	Name, Summary string
	Parameters    []Parameter

	// New returns the policy for one replication. It is called from several goroutines at once.
	New func(params Params, item inventory.Item) inventory.Policy
	// NewJoint, in its place, makes a joint policy. That decides for all the points of one supplier that name it, and
	// is given the parameters and the item of each. The functions below still see one point at a time.
	NewJoint func(params []Params, items []inventory.Item) inventory.JointPolicy
	// Echelon makes the level of a state that of the point's echelon, as `decide_on: echelon` does.
	Echelon bool
	// Reads names the stock points that State.Other is to show, as an expression writes them.
	Reads []string
	// Suggest, if set, says where to search. A parameter without a Range keeps its default if it has
	// one, and is otherwise searched around the scenario's value or on the scale of the demand.
	Suggest func(item inventory.Item) []Range
	// Starts, if set, offers settings for a search to start from, the most promising first, given the
	// parameters that are not searched. A parameter that one leaves out starts where its Range says, and an
	// optional one without a Range keeps its value in the first. The formulas of core/analytic take item.Model().
	Starts func(item inventory.Item, fixed Params) []Params
	// Unsuitable, if set, says why a search over all policies should leave this one out, or returns "".
	// A joint policy is left out only if it suits no point.
	Unsuitable func(item inventory.Item) string
	// Slow, if set, reports whether the policy may be the best for an item, but takes too long to simulate for a
	// search over all policies. Such a search leaves it out, and says so.
	Slow func(item inventory.Item) bool
	// SelfTuning, if set, reports whether the policy works out an item's best levels by itself, from the forecast,
	// the costs and the fill-rate target. A plan that asks for nothing else then does not search. It takes the
	// defaults or, if a parameter has none, the first of the Starts.
	SelfTuning func(item inventory.Item) bool
	// CanWatch means that the policy's orders do not depend on its review period. Under continuous demand that may then
	// be 0, which reviews after every customer.
	CanWatch bool
	// Check, if set, says why the policy cannot run on an item at all. New and Suggest then never see it.
	Check func(item inventory.Item) error

	// Options are settings that are not searched. Configure, if set, returns the policy that they
	// make, with the scenario's constants at hand; that one's Parameters and functions count, and
	// this one's Check if it has none.
	Options   []Parameter
	Configure func(options Options, constants map[string]float64) (Policy, error)
}

// Describe returns the policy's description.
func (p Policy) Describe() Description {
	return Description{PolicyKind, p.Name, p.Summary, p.Parameters, p.Options}
}

// Candidate checks the parameters and adds their defaults, and returns the policy with them, to simulate
// in this process. A policy that has Configure gives its candidates through the one that Configure returns.
// A joint policy decides for that item alone; for a group, set the NewJoint of its first buyer's candidate.
func (p Policy) Candidate(given Params, item inventory.Item, initialStock float64) (*inventory.Candidate, error) {
	if p.New == nil && p.NewJoint == nil {
		return nil, fmt.Errorf("the policy %s has no New; if it has options, call its Configure first", p.Name)
	}
	params, err := ResolveParams(p.parametersFor(item), given)
	if err == nil && p.Check != nil {
		err = p.Check(item)
	}
	if err != nil {
		return nil, err
	}
	return p.candidate(params, item, initialStock), nil
}

// parametersFor returns the parameters as they hold for an item.
func (p Policy) parametersFor(item inventory.Item) []Parameter {
	review := slices.Index(ParameterNames(p.Parameters), ReviewPeriodName)
	if !p.CanWatch || !item.Continuous || review < 0 {
		return p.Parameters
	}
	parameters := slices.Clone(p.Parameters)
	parameters[review].Positive = false
	parameters[review].Min = new(0.0)
	return parameters
}

func (p Policy) candidate(params Params, item inventory.Item, initialStock float64) *inventory.Candidate {
	return &inventory.Candidate{
		NewPolicy:    func() inventory.Policy { return p.newAlone(params, item) },
		ReviewPeriod: params[ReviewPeriodName],
		InitialStock: initialStock,
		Parameters:   params,
	}
}

// newAlone returns the policy of one buyer. To a joint policy, that is a group of one.
func (p Policy) newAlone(params Params, item inventory.Item) inventory.Policy {
	if p.NewJoint == nil {
		return p.New(params, item)
	}
	joint := p.NewJoint([]Params{params}, []inventory.Item{item})
	states := make([]*inventory.State, 1)
	orders := make([]float64, 1)
	return inventory.PolicyFunc(func(state *inventory.State) float64 {
		states[0], orders[0] = state, 0
		joint.Orders(states, orders)
		return orders[0]
	})
}

// An Optimizer describes a way to search.
type Optimizer struct {
	Name, Summary string
	Options       []Parameter
	// Search is a search.Optimizer with options.
	Search func(problem search.Problem, lab search.OptimizerLab, options Options) (search.Proposal, error)
}

// Describe returns the optimizer's description.
func (o Optimizer) Describe() Description {
	return Description{Kind: OptimizerKind, Name: o.Name, Summary: o.Summary, Options: o.Options}
}

// With returns the optimizer with some options set and the rest at their defaults, to run in this process.
func (o Optimizer) With(given Options) search.Optimizer {
	return withOptions(o.Options, given, o.Search)
}

// A Selector describes a way to pick the best of a few candidates.
type Selector struct {
	Name, Summary string
	Options       []Parameter
	// Select is a search.Selector with options.
	Select func(contest search.Contest, lab search.SelectorLab, options Options) (search.Selection, error)
}

// Describe returns the selector's description.
func (s Selector) Describe() Description {
	return Description{Kind: SelectorKind, Name: s.Name, Summary: s.Summary, Options: s.Options}
}

// With returns the selector with some options set and the rest at their defaults, to run in this process.
func (s Selector) With(given Options) search.Selector { return withOptions(s.Options, given, s.Select) }

func withOptions[Task, Lab, Result any](
	described []Parameter, given Options, method func(Task, Lab, Options) (Result, error),
) func(Task, Lab) (Result, error) {
	options, err := ResolveOptions(described, given)
	return func(task Task, lab Lab) (result Result, _ error) {
		if err != nil {
			return result, err
		}
		return method(task, lab, options.withDescribed(described))
	}
}
