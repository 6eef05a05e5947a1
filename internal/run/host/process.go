package host

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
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
}

func start(file string, config Config) (*process, error) {
	p := &process{file: file, timeout: config.Timeout, command: exec.Command(file), stderr: &tail{log: config.Log, file: file}}
	if pinned, ok := config.Checksums[filepath.Base(file)]; ok {
		if sum, err := Checksum(file); err != nil {
			return nil, p.blame("cannot be read: %v", err)
		} else if sum != pinned {
			return nil, p.blame("was not started: its checksum is %s, but %s is pinned", sum, pinned)
		}
	}
	sockets, err := socketFolder()
	if err != nil {
		return nil, err
	}
	// The connection outlives the socket's name, so nothing is left even if this process is killed.
	defer func() { _ = os.RemoveAll(sockets) }()

	p.command.Env = append(os.Environ(), plugin.EnvUnixSocketDir+"="+sockets)
	if config.Workers < runtime.NumCPU() { // or else a Go plugin's idle threads and collector use the other cores
		p.command.Env = append(p.command.Env, fmt.Sprint("GOMAXPROCS=", config.Workers))
	}
	p.command.SysProcAttr = processAttributes()
	patience := max(config.Timeout/4, 2*time.Second)
	p.client = plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  protocol.Handshake(),
		Plugins:          protocol.PluginSet(nil),
		Cmd:              p.command,
		SkipHostEnv:      true,
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		StartTimeout:     patience,
		AutoMTLS:         runtime.GOOS == "windows", // there it listens on TCP, where anyone could connect
		Stderr:           p.stderr, SyncStdout: p.stderr, SyncStderr: p.stderr,
		// At any other level go-plugin parses the plugin's stderr, and some lines make it panic.
		Logger: hclog.New(&hclog.LoggerOptions{Level: hclog.Off}),
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithIdleTimeout(0), grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(protocol.MaxMessage)),
			grpc.WithStaticStreamWindowSize(protocol.Window), grpc.WithStaticConnWindowSize(protocol.Window),
		},
	})
	if _, err := p.client.Start(); err != nil {
		p.stop()
		return nil, p.startFailure(err, patience)
	}
	// A plugin that shakes hands and then stalls would block go-plugin's own first calls for good.
	deadline := time.AfterFunc(patience, p.kill)
	err = p.describe()
	if late := !deadline.Stop(); err != nil || late {
		p.stop()
		if late {
			return nil, p.blame("did not describe itself within %v", patience)
		}
		return nil, p.blame("did not describe itself: %s", status.Convert(err).Message())
	}
	return p, nil
}

// socketFolder makes a private folder whose path leaves room for a socket's name.
func socketFolder() (string, error) {
	parent := os.TempDir()
	if info, err := os.Stat(parent); runtime.GOOS != "windows" && (len(parent) > 60 || err != nil || !info.IsDir()) {
		parent = "/tmp"
	}
	return os.MkdirTemp(parent, "restock")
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

func (p *process) startFailure(err error, patience time.Duration) error {
	first, _, _ := strings.Cut(err.Error(), "\n")
	line, unrecognized := strings.CutPrefix(first, "Unrecognized remote plugin message: ")
	switch {
	case strings.Contains(strings.ToLower(first), "incompatible api version"):
		return p.blame("speaks another version of the protocol than this restock, which speaks %d; rebuild it, or upgrade restock (%s)", protocol.Version, first)
	case strings.HasPrefix(first, "timeout"):
		return p.blame("did not start within %v; if it is only slow, raise --plugin-timeout", patience)
	case unrecognized && line != "":
		return p.blame("is not a plugin, or prints before its handshake: it wrote %.80q", line)
	case unrecognized || strings.HasPrefix(first, "plugin exited"):
		return p.blame("ended before its handshake%s", p.exitStatus())
	}
	return p.blame("did not start: %s", first)
}

// exitStatus waits a moment for a plugin that is going down, so that its last words are in too.
func (p *process) exitStatus() string {
	for range 100 {
		if p.client.Exited() {
			return fmt.Sprintf(" (%v)", p.command.ProcessState)
		}
		time.Sleep(5 * time.Millisecond)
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
		for _, patience := range []time.Duration{300 * time.Millisecond, 2 * time.Second} {
			select {
			case <-ended:
			case <-time.After(patience):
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

// A Failure is a plugin's fault.
type Failure struct {
	File, Problem, Stderr string
}

func (f *Failure) Error() string {
	text := "the plugin " + f.File + " " + f.Problem
	if f.Stderr != "" {
		text += "\n  the end of its stderr:\n    " + strings.ReplaceAll(f.Stderr, "\n", "\n    ")
	}
	return text
}

func (p *process) blame(format string, args ...any) error {
	return &Failure{p.file, printable(fmt.Sprintf(format, args...)), p.stderr.lastLines()}
}
