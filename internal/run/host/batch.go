package host

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A short call costs several times as much as the work that it asks for. So pieces of work take turns on one core, each
// as far as its next short call, and those calls then go to the plugin in one message.

// A piece is one piece of work in a batch, which runs as a coroutine.
type piece struct {
	resume func() (struct{}, bool)
	pause  func(struct{}) bool
	err    error

	calling sync.Mutex // its own goroutines take turns too
	process *process
	call    *protocol.BatchRequest_Call
	answer  *protocol.BatchResponse_Answer
}

// pieceKey finds a piece in the context of its work.
type pieceKey struct{}

// PersistAll does so many pieces of work as Persist does each, and returns their errors. It runs one at a time.
func (h *Host) PersistAll(ctx context.Context, count int, work func(context.Context, int) error) []error {
	pieces := make([]*piece, count)
	for i := range pieces {
		p := &piece{}
		p.resume, _ = iter.Pull(func(pause func(struct{}) bool) { // each runs to its end, so none needs stopping
			p.pause = pause
			p.err = work(context.WithValue(ctx, pieceKey{}, p), i)
		})
		pieces[i] = p
	}
	h.busy.RLock()
	takeTurns(ctx, slices.Clone(pieces))
	h.busy.RUnlock()

	errs := make([]error, count)
	for i, p := range pieces {
		errs[i] = h.retry(p.err, func() error { return work(ctx, i) })
		if isFailure(errs[i]) {
			return errs // the plugin is to blame, and the other pieces would only fail as slowly
		}
	}
	return errs
}

// takeTurns runs some pieces to their ends.
func takeTurns(ctx context.Context, pieces []*piece) {
	for len(pieces) > 0 {
		waiting := pieces[:0]
		byProcess := map[*process][]*piece{}
		for _, p := range pieces {
			if _, waits := p.resume(); waits {
				waiting = append(waiting, p)
				byProcess[p.process] = append(byProcess[p.process], p)
			}
		}
		for process, callers := range byProcess {
			process.answerAll(ctx, callers)
		}
		pieces = waiting
	}
}

// answerAll makes the calls that some pieces wait for. If that fails they get no answer, and each then learns from a
// call of its own whether it has failed too, and why.
func (p *process) answerAll(ctx context.Context, callers []*piece) {
	call := p.begin(ctx)
	defer call.end()
	calls := protocol.Each(callers, func(caller *piece) *protocol.BatchRequest_Call { return caller.call })
	response, err := p.service.Batch(call.ctx, &protocol.BatchRequest{Calls: calls})
	if status.Code(err) == codes.Unimplemented || errors.Is(context.Cause(call.ctx), errSilent) {
		p.unbatched.Store(true) // a slow policy gets the whole time-out for each call
	}
	if len(response.GetAnswers()) == len(callers) {
		for i, caller := range callers {
			caller.answer = response.Answers[i]
		}
	}
}

// batched returns the answer to a call that is made together with those of other pieces, or nil if it must go alone.
func (p *process) batched(ctx context.Context, call *protocol.BatchRequest_Call) *protocol.BatchResponse_Answer {
	caller, isInBatch := ctx.Value(pieceKey{}).(*piece)
	if !isInBatch || p.unbatched.Load() {
		return nil
	}
	caller.calling.Lock()
	defer caller.calling.Unlock()
	caller.process, caller.call, caller.answer = p, call, nil
	caller.pause(struct{}{})
	return caller.answer
}
