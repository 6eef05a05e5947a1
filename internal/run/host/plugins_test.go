//go:build unix

package host

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/hashicorp/go-plugin"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/policies/expression"
	"github.com/restock-sim/restock/plugins/policies/fulltruck"
	"github.com/restock-sim/restock/plugins/policies/minmax"
	"github.com/restock-sim/restock/plugins/policies/ration"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// Under a plugin's name, the test binary is that plugin.
func TestMain(m *testing.M) {
	if name, ok := strings.CutPrefix(filepath.Base(os.Args[0]), Prefix); ok {
		serveAs(name)
		return
	}
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	os.Exit(m.Run())
}

func serveAs(name string) {
	fmt.Fprintln(os.Stderr, `{"@level": 5, "@message": "a line that go-plugin cannot parse"}`)
	fmt.Fprintln(os.Stderr, "last words of", name)
	switch name {
	case "good", "twin":
		sdk.Serve(minmax.Policy(), expression.Policy())
	case "joint":
		sdk.Serve(minmax.Policy(), expression.Policy(), fulltruck.Policy(), ration.Policy())
	case "only-joint":
		sdk.Serve(fulltruck.Policy(), ration.Policy())
	case "only-min-max":
		sdk.Serve(minmax.Policy())
	case "opaque-min-max":
		opaque := minmax.Policy()
		opaque.New = func(params sdk.Params, item inventory.Item) inventory.Policy {
			return inventory.PolicyFunc(minmax.Policy().New(params, item).Order)
		}
		sdk.Serve(opaque)
	case "only-expression":
		sdk.Serve(expression.Policy())
	case "choosy":
		outer := choosy()
		inner := choosy() // Check must outlast Configure
		inner.Check = nil
		outer.Configure = func(sdk.Options, map[string]float64) (sdk.Policy, error) { return inner, nil }
		sdk.Serve(outer)
	case "bad":
		sdk.Serve(misbehaving()...)
	case "short":
		plugin.Serve(&plugin.ServeConfig{
			HandshakeConfig: protocol.Handshake(), Plugins: protocol.PluginSet(short{}),
			GRPCServer: plugin.DefaultGRPCServer,
		})
	case "verbose":
		stdout := os.Stdout // Serve replaces it, but a plugin in another language keeps writing to it
		sdk.Serve(orderingPolicy("verbose", func() float64 {
			_, _ = fmt.Fprintln(stdout, strings.Repeat("x", 200<<10))
			return 1
		}))
	case "environment":
		fmt.Fprintf(os.Stderr, "it sees [%s] [%s] [%s]\n",
			os.Getenv("RESTOCK_DATABASE"), os.Getenv("PGPASSWORD"), os.Getenv("HARMLESS"))
	case "rubbish":
		fmt.Println("\x1b[2Jhello")
		time.Sleep(time.Hour)
	case "future":
		fmt.Println("1|99|unix|/nowhere|grpc")
		time.Sleep(time.Hour)
	case "mute":
		child := exec.Command("sleep", "3600") // it holds the pipes open
		child.Stdout = os.Stdout
		child.Stderr = os.Stderr
		_ = child.Run()
	case "quitter":
		os.Exit(3)
	}
}

// choosy runs only with a constant lead time, and orders the sum of the distributions' parameters.
func choosy() sdk.Policy {
	return sdk.Policy{
		Name: "choosy", Summary: "choosy",
		Check: func(item inventory.Item) error {
			if item.LeadTime.Family != "constant" {
				return errors.New("it needs a constant lead time")
			}
			return nil
		},
		New: func(_ sdk.Params, item inventory.Item) inventory.Policy {
			if item.LeadSD > 0 {
				panic("it was given an item that it refuses")
			}
			return inventory.PolicyFunc(func(*inventory.State) float64 {
				return item.Demand.Mean + item.Demand.SD + item.LeadTime.Value
			})
		},
	}
}

func orderingPolicy(name string, order func() float64) sdk.Policy {
	return sdk.Policy{Name: name, Summary: name, New: func(sdk.Params, inventory.Item) inventory.Policy {
		return inventory.PolicyFunc(func(*inventory.State) float64 { return order() })
	}}
}

func misbehaving() []sdk.Component {
	optimizer := func(name string, run func(search.OptimizerLab) error) sdk.Component {
		return sdk.Optimizer{Name: name, Summary: name,
			Search: func(_ search.Problem, lab search.OptimizerLab, _ sdk.Options) (search.Proposal, error) {
				return search.Proposal{}, run(lab)
			}}
	}
	var calls atomic.Int64
	return []sdk.Component{
		orderingPolicy("forgetful", func() float64 { return float64(calls.Add(1) % 7) }),
		orderingPolicy("chatty", func() float64 {
			fmt.Println("rubbish on stdout")
			return 1
		}),
		orderingPolicy("nan", math.NaN),
		orderingPolicy("negative", func() float64 { return -5 }),
		optimizer("greedy", func(lab search.OptimizerLab) error {
			for range 1000 {
				_, _ = lab.Ask(search.Request{Point: search.Point{1, 1}, Count: 1e6})
			}
			return nil
		}),
		optimizer("lost", func(lab search.OptimizerLab) error {
			_, err := lab.Ask(search.Request{Point: search.Point{math.NaN()}, Count: 1})
			return err
		}),
		orderingPolicy("panics", func() float64 { panic("the roof is on fire") }),
		orderingPolicy("exits", func() float64 {
			os.Exit(7)
			return 0
		}),
		orderingPolicy("hangs", func() float64 {
			time.Sleep(time.Hour)
			return 0
		}),
		orderingPolicy("stops", func() float64 {
			_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
			time.Sleep(time.Hour)
			return 0
		}),
	}
}

// short is a plugin without the SDK, which answers with one order too few.
type short struct {
	protocol.UnimplementedPluginServer
}

func (short) Describe(context.Context, *protocol.DescribeRequest) (*protocol.Description, error) {
	return &protocol.Description{Components: []*protocol.Component{{Kind: "policy", Name: "short"}}}, nil
}

func (short) Decide(stream protocol.Plugin_DecideServer) error {
	request, err := stream.Recv()
	if err != nil {
		return err
	}
	return stream.Send(&protocol.DecideResponse{Quantity: request.Level[1:]})
}

func link(t *testing.T, names ...string) (files []string) {
	t.Helper()
	self, err := os.Executable()
	for _, name := range names {
		files = append(files, filepath.Join(t.TempDir(), Prefix+name))
		if err == nil {
			err = os.Symlink(self, files[len(files)-1])
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// open starts plugins, and at the end of the test checks that Close leaves no process.
func open(t *testing.T, config Config) *Host {
	t.Helper()
	h := Open(config)
	t.Cleanup(func() {
		h.Close()
		for _, p := range h.processes {
			if err := syscall.Kill(p.command.Process.Pid, 0); err == nil {
				t.Errorf("%s is still running", p.file)
			}
		}
	})
	return h
}
