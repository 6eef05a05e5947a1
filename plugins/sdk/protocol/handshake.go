// Package protocol owns the wire between restock and its plugins: the service in restock.proto and the
// handshake. Authors in Go never need it.
package protocol

import (
	"context"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

const (
	// Version changes only if a plugin written for the old one could no longer work.
	Version = 1
	// MaxMessage is the most bytes in one message, in either direction.
	MaxMessage = 256 << 20
	// Window is the bytes that may be on their way. Without a fixed one, gRPC follows each message with
	// a ping to measure the line, which adds to the cost of every small call.
	Window = 4 << 20
	// ServiceName is the key of the one entry in go-plugin's plugin set.
	ServiceName = "restock"
)

// Handshake returns go-plugin's handshake, which is the same on both sides.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{
		ProtocolVersion: Version, MagicCookieKey: "RESTOCK_PLUGIN", MagicCookieValue: "restock",
	}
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
