package host

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

var errSilent = errors.New("silent")

// A call is one exchange with a plugin, which ends if the plugin keeps it waiting too long.
type call struct {
	process *process
	parent  context.Context
	ctx     context.Context
	cancel  context.CancelCauseFunc
	timer   *time.Timer
}

func (p *process) begin(parent context.Context) *call {
	c := &call{process: p, parent: parent}
	c.ctx, c.cancel = context.WithCancelCause(parent)
	c.timer = time.AfterFunc(p.timeout, func() { c.cancel(errSilent) })
	return c
}

func (c *call) end() {
	c.timer.Stop()
	c.cancel(nil)
}

// optionalCall makes a call that a plugin need not take. The response is then nil.
func optionalCall[Request, Response any](
	ctx context.Context, p *process, method func(context.Context, Request, ...grpc.CallOption) (*Response, error),
	request Request,
) (*Response, error) {
	c := p.begin(ctx)
	defer c.end()
	response, err := method(c.ctx, request)
	if status.Code(err) == codes.Unimplemented {
		return nil, nil
	}
	return response, c.explain(err)
}

// explain turns an error of gRPC into a cancellation, an input error or a Failure of the plugin.
func (c *call) explain(err error) error {
	p := c.process
	switch {
	case err == nil:
		return nil
	case c.parent.Err() != nil:
		return c.parent.Err()
	case errors.Is(context.Cause(c.ctx), errSilent):
		p.lost.Store(true)
		p.kill() // every other call would only wait as long
		return p.blame("gave no answer for %v; if it is only slow, raise --plugin-timeout", p.timeout)
	case status.Code(err) == codes.InvalidArgument:
		return decodeInputError(err)
	case status.Code(err) == codes.Unavailable:
		p.lost.Store(true)
		return p.blame("stopped in the middle of its work%s", p.exitStatus())
	case status.Code(err) == codes.Unknown: // the plugin's own code has returned or raised an error
		return p.blameRun(status.Convert(err).Message())
	}
	return p.blame("failed: %s", status.Convert(err).Message())
}
