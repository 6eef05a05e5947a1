package host

import (
	"context"
	"errors"

	"google.golang.org/grpc"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// maxRefusals ends a method that keeps asking for more than the budget holds.
const maxRefusals = 100

// An askTellStream is the stream on which an optimizer or a selector asks and is told.
type askTellStream[Question, Answer, Request, Response any] struct {
	open      func(context.Context, ...grpc.CallOption) (grpc.BidiStreamingClient[Request, Response], error)
	questions func(*Response) (batch []Question, ended bool)
	tell      func(answers []Answer, refused bool) *Request
}

// run answers the plugin's questions from a lab, and returns its last response.
func (d askTellStream[Question, Answer, Request, Response]) run(
	ctx context.Context, p *process, lab search.Lab[Question, Answer], request *Request,
) (*Response, error) {
	call := p.begin(ctx)
	defer call.end()
	stream, err := d.open(call.ctx)
	if err != nil {
		return nil, call.explain(err)
	}
	refusals := 0
	for {
		call.timer.Reset(p.timeout)
		_ = stream.Send(request) // Recv tells why it failed
		response, err := stream.Recv()
		call.timer.Stop() // the time that the lab takes is not the plugin's
		if err != nil {
			return nil, call.explain(err)
		}
		batch, ended := d.questions(response)
		if ended {
			return response, nil
		}
		answers, err := lab.Ask(batch...)
		refused := errors.Is(err, search.ErrBudget) && refusals < maxRefusals
		if refused {
			answers = nil
			refusals++
		} else if err != nil {
			return nil, p.blameMisuse(err)
		}
		request = d.tell(answers, refused)
	}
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
		stream := askTellStream[search.Request, search.Sample, protocol.OptimizeRequest, protocol.OptimizeResponse]{
			open: p.service.Optimize,
			questions: func(r *protocol.OptimizeResponse) ([]search.Request, bool) {
				return protocol.Each(r.Requests, decodeRequest), r.Proposal != nil
			},
			tell: func(samples []search.Sample, refused bool) *protocol.OptimizeRequest {
				return &protocol.OptimizeRequest{
					Samples: protocol.Each(samples, encodeSample), Refused: refused, Remaining: int64(lab.Remaining()),
				}
			},
		}
		response, err := stream.run(ctx, p, lab, &protocol.OptimizeRequest{
			Problem: encodeProblem(name, options, problem), Remaining: int64(lab.Remaining()),
		})
		if err != nil {
			return search.Proposal{}, err
		}
		proposal := decodeProposal(response.Proposal)
		return proposal, p.blameMisuse(problem.Check(proposal.Finalists...))
	}, err
}

// Selector finds a selector. Its input errors are about the fields "name" and "options".
func (h *Host) Selector(ctx context.Context, name string, given sdk.Options) (search.Selector, error) {
	component, options, err := h.lookUp(sdk.SelectorKind, name, given)
	p := component.process
	return func(contest search.Contest, lab search.SelectorLab) (search.Selection, error) {
		stream := askTellStream[search.Draw, []float64, protocol.SelectRequest, protocol.SelectResponse]{
			open: p.service.Select,
			questions: func(r *protocol.SelectResponse) ([]search.Draw, bool) {
				return protocol.Each(r.Draws, decodeDraw), r.Selection != nil
			},
			tell: func(samples [][]float64, refused bool) *protocol.SelectRequest {
				return &protocol.SelectRequest{
					Samples: protocol.Each(samples, protocol.EncodeValues), Refused: refused,
					Remaining: int64(lab.Remaining()),
				}
			},
		}
		response, err := stream.run(ctx, p, lab, &protocol.SelectRequest{
			Contest: encodeContest(name, options, contest), Remaining: int64(lab.Remaining()),
		})
		if err != nil {
			return search.Selection{}, err
		}
		selection := decodeSelection(response.Selection)
		return selection, p.blameMisuse(contest.Check(selection))
	}, err
}
