package host

import (
	"context"
	"errors"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// maxRefusals ends a method that keeps asking for more than the budget holds.
const maxRefusals = 100

// answer runs a plugin's batch, and reports a refusal apart from a failure.
func answer[Question, Answer any](p *process, lab search.Lab[Question, Answer], batch []Question, refusals *int) (_ []Answer, refused bool, _ error) {
	answers, err := lab.Ask(batch...)
	if errors.Is(err, search.ErrBudget) && *refusals < maxRefusals {
		*refusals++
		return nil, true, nil
	}
	return answers, false, p.blameMisuse(err)
}

func (p *process) blameMisuse(err error) error {
	if errors.Is(err, search.ErrMisuse) {
		return p.blame("made %v", err)
	}
	return err
}

// Optimizer finds an optimizer. Its input errors are about the fields "name" and "options".
func (h *Host) Optimizer(ctx context.Context, name string, given sdk.Options) (search.Optimizer, error) {
	component, options, err := h.lookUp(sdk.OptimizerKind, name, given)
	p := component.process
	return func(problem search.Problem, lab search.OptimizerLab) (search.Proposal, error) {
		call := p.begin(ctx)
		defer call.end()
		stream, err := p.service.Optimize(call.ctx)
		if err != nil {
			return search.Proposal{}, call.explain(err)
		}
		request := &protocol.OptimizeRequest{Problem: protocol.EncodeProblem(name, options, problem)}
		for refusals := 0; ; {
			request.Remaining = int64(lab.Remaining())
			response, err := exchange(call, stream, request)
			if err != nil {
				return search.Proposal{}, err
			}
			if response.Proposal != nil {
				proposal := response.Proposal.Decode()
				proposal.Remark = printable(proposal.Remark)
				return proposal, p.blameMisuse(problem.Check(proposal.Finalists...))
			}
			samples, refused, err := answer(p, lab, protocol.Each(response.Requests, (*protocol.OptimizeResponse_Request).Decode), &refusals)
			if err != nil {
				return search.Proposal{}, err
			}
			request = &protocol.OptimizeRequest{Samples: protocol.Each(samples, protocol.EncodeSample), Refused: refused}
		}
	}, err
}

// Selector finds a selector. Its input errors are about the fields "name" and "options".
func (h *Host) Selector(ctx context.Context, name string, given sdk.Options) (search.Selector, error) {
	component, options, err := h.lookUp(sdk.SelectorKind, name, given)
	p := component.process
	return func(contest search.Contest, lab search.SelectorLab) (search.Selection, error) {
		call := p.begin(ctx)
		defer call.end()
		stream, err := p.service.Select(call.ctx)
		if err != nil {
			return search.Selection{}, call.explain(err)
		}
		request := &protocol.SelectRequest{Contest: protocol.EncodeContest(name, options, contest)}
		for refusals := 0; ; {
			request.Remaining = int64(lab.Remaining())
			response, err := exchange(call, stream, request)
			if err != nil {
				return search.Selection{}, err
			}
			if response.Selection != nil {
				selection := response.Selection.Decode()
				selection.Remark = printable(selection.Remark)
				return selection, p.blameMisuse(contest.Check(selection))
			}
			samples, refused, err := answer(p, lab, protocol.Each(response.Draws, (*protocol.SelectResponse_Draw).Decode), &refusals)
			if err != nil {
				return search.Selection{}, err
			}
			request = &protocol.SelectRequest{Samples: protocol.Each(samples, protocol.EncodeValues), Refused: refused}
		}
	}, err
}
