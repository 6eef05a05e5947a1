package host

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// A process is one running plugin.
type process struct {
	file        string
	timeout     time.Duration
	command     *exec.Cmd
	client      *plugin.Client
	service     protocol.PluginClient
	description *protocol.Description
	stderr      *tail
	stopped     sync.Once
	lost        atomic.Bool // it has died, or kept a call waiting too long
	unbatched   atomic.Bool // it cannot answer a batch of calls, or not in time
}

const (
	// Starting may take a share of the time-out, but always long enough for an interpreter to load.
	startShareOfTimeout = 4
	minStartTimeout     = 2 * time.Second

	// maxSocketParent leaves room for a folder and a name within the 104 bytes that macOS allows a socket's path.
	maxSocketParent = 60

	// A plugin gets a moment to end by itself. Once it is killed, its pipes get longer to close.
	shutdownWait = 300 * time.Millisecond
	killWait     = 2 * time.Second
)

func start(file string, config Config) (*process, error) {
	p := &process{
		file: file, timeout: config.Timeout, command: exec.Command(file), stderr: &tail{log: config.Log, file: file},
	}
	if err := p.verifyChecksum(config.Checksums); err != nil {
		return nil, err
	}
	sockets, err := socketFolder()
	if err != nil {
		return nil, err
	}
	// The connection outlives the socket's name, so nothing is left even if this process is killed.
	defer func() { _ = os.RemoveAll(sockets) }()

	startTimeout := max(config.Timeout/startShareOfTimeout, minStartTimeout)
	p.client = p.newClient(sockets, config.Workers, startTimeout)
	if _, err := p.client.Start(); err != nil {
		p.stop()
		return nil, p.startFailure(err, startTimeout)
	}
	// A plugin that shakes hands and then stalls would block go-plugin's own first calls for good.
	deadline := time.AfterFunc(startTimeout, p.kill)
	err = p.describe()
	if !deadline.Stop() {
		p.stop()
		return nil, p.blame("did not describe itself within %v", startTimeout)
	}
	if err != nil {
		p.stop()
		return nil, p.blame("did not describe itself: %s", status.Convert(err).Message())
	}
	return p, nil
}

// socketFolder makes a private folder whose path leaves room for a socket's name.
func socketFolder() (string, error) {
	parent := os.TempDir()
	info, err := os.Stat(parent)
	if runtime.GOOS != "windows" && (len(parent) > maxSocketParent || err != nil || !info.IsDir()) {
		parent = "/tmp"
	}
	return os.MkdirTemp(parent, "restock")
}

func (p *process) newClient(sockets string, workers int, startTimeout time.Duration) *plugin.Client {
	newRunner := func(_ hclog.Logger, template *exec.Cmd, _ string) (runner.Runner, error) {
		// Of two settings the last counts. go-plugin's own folder for the socket would make its path too long.
		p.command.Env = slices.Concat(pluginEnvironment(), template.Env)
		p.command.Env = append(p.command.Env, plugin.EnvUnixSocketDir+"="+sockets)
		if workers < runtime.NumCPU() { // or else a Go plugin's idle threads and collector use the other cores
			p.command.Env = append(p.command.Env, fmt.Sprint("GOMAXPROCS=", workers))
		}
		p.command.Stdin = template.Stdin
		p.command.SysProcAttr = processAttributes()
		return &commandRunner{process: p}, nil
	}
	return plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  protocol.Handshake(),
		Plugins:          protocol.PluginSet(nil),
		RunnerFunc:       newRunner,
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: sockets},
		SkipHostEnv:      true,
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		StartTimeout:     startTimeout,
		AutoMTLS:         runtime.GOOS == "windows", // there it listens on TCP, where anyone could connect
		Stderr:           p.stderr,
		SyncStdout:       p.stderr,
		SyncStderr:       p.stderr,
		// At any other level go-plugin parses the plugin's stderr, and some lines make it panic.
		Logger: hclog.New(&hclog.LoggerOptions{Level: hclog.Off}),
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithIdleTimeout(0),
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(protocol.MaxMessage)),
			grpc.WithStaticStreamWindowSize(protocol.Window),
			grpc.WithStaticConnWindowSize(protocol.Window),
		},
	})
}

func (p *process) describe() error {
	connection, err := p.client.Client()
	if err != nil {
		return err
	}
	service, err := connection.Dispense(protocol.ServiceName)
	if err != nil {
		return err
	}
	p.service = service.(protocol.PluginClient)
	p.description, err = p.service.Describe(context.Background(), &protocol.DescribeRequest{})
	return err
}

func (p *process) startFailure(err error, timeout time.Duration) error {
	first, _, _ := strings.Cut(err.Error(), "\n")
	line, unrecognized := strings.CutPrefix(first, "Unrecognized remote plugin message: ")
	switch {
	case strings.Contains(strings.ToLower(first), "incompatible api version"):
		return p.blame("speaks another version of the protocol than this restock, which speaks %d; "+
			"rebuild it, or upgrade restock (%s)", protocol.Version, first)
	case strings.HasPrefix(first, "timeout"):
		return p.blame("did not start within %v; if it is only slow, raise --plugin-timeout", timeout)
	case unrecognized && line != "":
		return p.blame("is not a plugin, or prints before its handshake: it wrote %.80q", line)
	case unrecognized || strings.HasPrefix(first, "plugin exited"):
		return p.blame("ended before its handshake%s", p.exitStatus())
	}
	return p.blame("did not start: %s", first)
}

// exitStatus waits a moment for a plugin that is going down, so that the end of its stderr has arrived too.
func (p *process) exitStatus() string {
	const (
		longestWait = 500 * time.Millisecond
		interval    = 5 * time.Millisecond
	)
	for range longestWait / interval {
		if p.client.Exited() {
			return fmt.Sprintf(" (%v)", p.command.ProcessState)
		}
		time.Sleep(interval)
	}
	return ""
}

// stop asks the plugin to end, and kills it if it does not. go-plugin's Kill alone would wait without
// limit for one that is stopped, and for any child that holds its pipes.
func (p *process) stop() {
	p.stopped.Do(func() {
		ended := make(chan struct{})
		go func() {
			p.client.Kill()
			close(ended)
		}()
		for _, wait := range []time.Duration{shutdownWait, killWait} {
			select {
			case <-ended:
			case <-time.After(wait):
			}
			p.kill()
		}
	})
}

func (p *process) kill() {
	if p.command.Process != nil {
		killGroup(p.command.Process)
	}
}
