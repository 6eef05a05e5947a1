package sdk

import (
	"context"
	"fmt"
	"os"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// Serve serves the components to the restock that started this program, until that ends.
func Serve(components ...Component) {
	go exitWithParent(os.Getppid())
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: protocol.Handshake(),
		Plugins:         protocol.PluginSet(&server{components: components, stderr: os.Stderr}),
		Logger:          hclog.NewNullLogger(),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options,
				grpc.MaxRecvMsgSize(protocol.MaxMessage), grpc.StaticStreamWindowSize(protocol.Window),
				grpc.StaticConnWindowSize(protocol.Window),
			)...)
		},
	})
}

type server struct {
	protocol.UnimplementedPluginServer
	components []Component
	stderr     *os.File
}

// Describe is the host's first call. By then go-plugin has pointed the standard streams at a gRPC
// stream, which loses the last words before a crash; so it points them back at the real stderr.
func (s *server) Describe(context.Context, *protocol.DescribeRequest) (*protocol.Description, error) {
	os.Stderr, os.Stdout = s.stderr, s.stderr
	return &protocol.Description{
		EngineRevision: inventory.Revision,
		Components: protocol.Each(s.components, func(c Component) *protocol.Component {
			return encodeDescription(c.Describe())
		}),
	}, nil
}

func find[Wanted Component](s *server, name string) (wanted Wanted, _ error) {
	for _, component := range s.components {
		if pointer, ok := any(component).(*Wanted); ok {
			component = *pointer
		}
		if found, ok := component.(Wanted); ok && found.Describe().Name == name {
			return found, nil
		}
	}
	return wanted, fmt.Errorf("this plugin has no %s named %q", wanted.Describe().Kind, name)
}
