package sdk

import (
	"errors"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A labReply is the host's answer to a batch.
type labReply interface {
	GetRefused() bool
	GetRemaining() int64
}

// remoteLab is a lab at the other end of a stream.
type remoteLab[Question, Answer any, Told labReply] struct {
	remaining int
	send      func([]Question) error
	receive   func() (Told, error)
	answers   func(Told) []Answer
}

func (l *remoteLab[Question, Answer, Told]) Remaining() int { return l.remaining }

func (l *remoteLab[Question, Answer, Told]) Ask(batch ...Question) ([]Answer, error) {
	if err := l.send(batch); err != nil {
		return nil, err
	}
	told, err := l.receive()
	if err != nil {
		return nil, err
	}
	l.remaining = int(told.GetRemaining())
	if told.GetRefused() {
		return nil, search.ErrBudget
	}
	return l.answers(told), nil
}

func (s *server) Optimize(stream protocol.Plugin_OptimizeServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	optimizer, err := find[Optimizer](s, first.Problem.GetOptimizer())
	if err != nil {
		return err
	}
	proposal, err := optimizer.With(first.Problem.Options)(decodeProblem(first.Problem),
		&remoteLab[search.Request, search.Sample, *protocol.OptimizeRequest]{
			remaining: int(first.Remaining),
			send: func(batch []search.Request) error {
				return stream.Send(&protocol.OptimizeResponse{Requests: protocol.Each(batch, encodeRequest)})
			},
			receive: stream.Recv,
			answers: func(told *protocol.OptimizeRequest) []search.Sample {
				return protocol.Each(told.Samples, decodeSample)
			},
		})
	if err != nil && !errors.Is(err, search.ErrBudget) {
		return encodeError(err)
	}
	return stream.Send(&protocol.OptimizeResponse{Proposal: encodeProposal(proposal)})
}

func (s *server) Select(stream protocol.Plugin_SelectServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	selector, err := find[Selector](s, first.Contest.GetSelector())
	if err != nil {
		return err
	}
	selection, err := selector.With(first.Contest.Options)(decodeContest(first.Contest),
		&remoteLab[search.Draw, []float64, *protocol.SelectRequest]{
			remaining: int(first.Remaining),
			send: func(batch []search.Draw) error {
				return stream.Send(&protocol.SelectResponse{Draws: protocol.Each(batch, encodeDraw)})
			},
			receive: stream.Recv,
			answers: func(told *protocol.SelectRequest) [][]float64 {
				return protocol.Each(told.Samples, (*protocol.Values).GetValues)
			},
		})
	if errors.Is(err, search.ErrBudget) {
		selection = search.Selection{Exhausted: true}
	} else if err != nil {
		return encodeError(err)
	}
	return stream.Send(&protocol.SelectResponse{Selection: encodeSelection(selection)})
}
