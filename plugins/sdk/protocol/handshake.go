// Package protocol owns the wire between restock and its plugins: the service in restock.proto, the
// handshake, and the conversions to and from the types of core. Authors in Go never need it.
package protocol

import (
	"context"
	"errors"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/core/fault"
)

const (
	// Version changes only if a plugin written for the old one could no longer work.
	Version = 1
	// MaxMessage is the most bytes in one message, in either direction.
	MaxMessage = 256 << 20
	// ServiceName is the key of the one entry in go-plugin's plugin set.
	ServiceName = "restock"
)

// Handshake returns go-plugin's handshake, which is the same on both sides.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{ProtocolVersion: Version, MagicCookieKey: "RESTOCK_PLUGIN", MagicCookieValue: "restock"}
}

// PluginSet returns go-plugin's plugin set. A host passes no server, and is dispensed a PluginClient.
func PluginSet(server PluginServer) plugin.PluginSet {
	return plugin.PluginSet{ServiceName: &binding{server: server}}
}

type binding struct {
	plugin.NetRPCUnsupportedPlugin
	server PluginServer
}

func (b *binding) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	RegisterPluginServer(server, b.server)
	return nil
}

func (*binding) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, connection *grpc.ClientConn) (any, error) {
	return NewPluginClient(connection), nil
}

// EncodeError keeps an input error recognizable on the other side. Other errors pass unchanged.
func EncodeError(err error) error {
	input, ok := errors.AsType[*fault.Input](err)
	if !ok {
		return err
	}
	plain := status.New(codes.InvalidArgument, input.Error())
	if detailed, err := plain.WithDetails(&Fault{Field: input.Field, Message: input.Message}); err == nil {
		return detailed.Err()
	}
	return plain.Err()
}

// DecodeInputError returns the input error that a call failed with, or nil if it is another kind.
func DecodeInputError(err error) error {
	failure := status.Convert(err)
	if failure.Code() != codes.InvalidArgument {
		return nil
	}
	for _, detail := range failure.Details() {
		if located, ok := detail.(*Fault); ok {
			return &fault.Input{Field: located.Field, Message: located.Message}
		}
	}
	return &fault.Input{Message: failure.Message()}
}
