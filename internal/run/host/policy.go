package host

import (
	"context"
	"errors"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A Policy is a plugin's policy, fitted to one item.
type Policy struct {
	Name       string
	Parameters []sdk.Parameter
	Ranges     []sdk.Range
	Unsuitable string // why a search over all policies should leave it out
	Slow       bool   // it is unsuitable only for the time that it takes
	SelfTuning bool   // it works out its best levels from the forecast by itself

	Joint bool // it decides for all the points of one supplier that have it

	echelon bool     // its level is the echelon's
	reads   []string // the other points that it sees
	item    inventory.Item
	process *process
	setup   *protocol.Setup
}

// A Refusal is the input error of a policy that cannot run on the item.
type Refusal struct{ error }

func (r Refusal) Unwrap() error { return r.error }

// Policy finds a policy and fits it to an item. Its input errors are about the fields "name" and "options", or else
// have their whole path.
func (h *Host) Policy(ctx context.Context, name string, given sdk.Options, item inventory.Item,
	constants map[string]float64) (*Policy, error) {
	component, options, err := h.lookUp(sdk.PolicyKind, name, given)
	if err != nil {
		return nil, err
	}
	p := &Policy{
		Name: name, item: item, process: component.process,
		setup: &protocol.Setup{Policy: name, Options: options, Constants: constants, Item: encodeItem(item)},
	}
	configuration, err := p.configure(ctx)
	if err != nil {
		return nil, err
	}
	p.Joint = configuration.GetJoint()
	p.echelon = configuration.GetEchelon()
	p.reads = configuration.GetReads()
	refusal := configuration.GetRefusal()
	if p.echelon && item.Rules.DecideOn != inventory.OnPosition {
		refusal = "it decides on the echelon's position, and rules.decide_on names another level"
	}
	if refusal != "" {
		return nil, Refusal{fault.Field("name", "is %q, which cannot run on this item: %s", name, printable(refusal))}
	}
	p.Unsuitable = configuration.GetUnsuitable()
	p.Slow = configuration.GetSlow()
	p.SelfTuning = configuration.GetSelfTuning()
	p.Parameters, p.Ranges = decodeConfiguration(configuration)
	if p.Parameters == nil {
		p.Parameters = component.Parameters
	}
	for _, r := range p.Ranges {
		if !isFinite(r.Min+r.Start+r.Max+r.Step+r.Slope) || r.Step < 0 {
			return nil, p.process.blame("suggests an impossible range for %s: %+v", r.Name, r)
		}
	}
	return p, nil
}

// configure returns nil if the plugin does not take that call.
func (p *Policy) configure(ctx context.Context) (*protocol.Configuration, error) {
	if answer := p.process.batched(ctx, &protocol.BatchRequest_Call{Configure: p.setup}).GetConfigure(); answer != nil {
		return answer, nil
	}
	return optionalCall(ctx, p.process, p.process.service.Configure, p.setup)
}

// Starts returns the settings that the policy offers for a search to start from, which may be none.
func (p *Policy) Starts(ctx context.Context, fixed sdk.Params) ([]sdk.Params, error) {
	request := &protocol.StartRequest{Setup: p.setup, Fixed: &protocol.Params{Values: fixed}}
	response, err := optionalCall(ctx, p.process, p.process.service.Start, request)
	if err != nil {
		return nil, err
	}
	var starts []sdk.Params
	for _, start := range response.GetStarts() {
		for name, value := range start.GetValues() {
			if !isFinite(value) {
				return nil, p.process.blame("offers %v as a start for %s", value, printable(name))
			}
		}
		starts = append(starts, start.GetValues())
	}
	return starts, nil
}

// blameOrder names the plugin if a run ended on an order that is not valid.
func (p *Policy) blameOrder(err error) error {
	if _, invalid := errors.AsType[*inventory.OrderError](err); invalid && !fault.IsInput(err) {
		return p.process.blameRun(err.Error())
	}
	return err
}
