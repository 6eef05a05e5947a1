// Package serve owns the page of `restock serve`: its server, its guards, and what it keeps between requests.
//
// The page holds no rule of its own. Its form is a set of flags, which the command line's own code carries out.
package serve

import (
	"context"
	"crypto/rand"
	"errors"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan"
)

// Commands is the command line, as the page uses it. The arguments start with the name of a command.
type Commands interface {
	// Read reads the tables that `plan` would. If one fails, it still returns the accounts of the tables before it.
	Read(args []string) (map[reading.Kind]reading.Account, error)
	// Plan does the work of `plan`.
	Plan(ctx context.Context, args []string, progress experiment.Progress) (*Plan, error)
	// Run carries out `simulate` or `optimize`.
	Run(ctx context.Context, args []string, progress experiment.Progress) error
}

// A Plan is a finished plan, with the plugins still open for a look at its items.
type Plan struct {
	Output    *result.PlanOutput
	Inspector *plan.Inspector
	Close     func()
}

// Config is what a server is made of.
type Config struct {
	Port       int // 0 is any
	Commands   Commands
	Components []result.Component // those that are installed
	Scenario   string             // the text that the editor starts with
	// Ready is given the page's link once the server listens.
	Ready func(link string)
}

// headerTimeout frees a connection on which no request comes. A body has no deadline, since an upload may be large.
const headerTimeout = 30 * time.Second

// Run serves the page until the context ends.
//
// It moves the process into a new folder for the uploads, and deletes that at the end. The commands thus know a file
// by its name alone, and their messages, results and command lines are those that the user would get.
func Run(ctx context.Context, config Config) (err error) {
	listener, err := net.Listen("tcp", net.JoinHostPort(loopback, strconv.Itoa(config.Port)))
	if err != nil {
		return fault.At("--port", "%d cannot be used (%v); give another, or 0 for any", config.Port, err)
	}
	defer func() { _ = listener.Close() }()
	folder, err := os.MkdirTemp("", "restock-serve-")
	if err != nil {
		return err
	}
	folder, err = filepath.Abs(folder)
	if err != nil {
		return err
	}
	defer func() {
		_ = os.Chdir(filepath.Dir(folder)) // Windows does not delete a folder that a process is in
		err = errors.Join(err, os.RemoveAll(folder))
	}()
	if err := os.Chdir(folder); err != nil {
		return err
	}

	session := newSession(ctx, config)
	defer session.close()
	guard := guard{port: strconv.Itoa(listener.Addr().(*net.TCPAddr).Port), token: rand.Text(), next: session.routes()}
	// Closing the server does not wait for its handlers, and none may run once the process has left the folder.
	var handling sync.RWMutex
	defer func() { handling.Lock() }() // it waits for the handlers, and is never released
	handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handling.RLock()
		defer handling.RUnlock()
		guard.ServeHTTP(w, r)
	})
	server := &http.Server{Handler: handler, ReadHeaderTimeout: headerTimeout}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	config.Ready("http://" + listener.Addr().String() + "/?token=" + guard.token)
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
