// Package serve owns the page of `restock serve`: its server, its guards, and what it keeps between requests.
//
// The page holds no rule of its own. Its form fills the same settings as the flags of `plan` do.
package serve

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net"
	"net/http"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
)

// An Experiment runs a scenario, and returns its report.
type Experiment func(context.Context, *scenario.Scenario, experiment.Progress) (*report.Page, error)

// Config is what a server is made of.
type Config struct {
	Port               int // 0 is any
	OpenHost           func() (*host.Host, error)
	Workers            int // 0 is one a core
	Simulate, Optimize Experiment
	Components         []result.Component // those that are installed
	Scenario           string             // the text that the editor starts with
	Project            string             // the folder to open, if any
	Home               string             // the folder in which the page saves new projects
	RecentFile         string             // lists the projects that the page may open
	// Ready is given the page's link once the server listens, and the folder that must not outlast the process.
	Ready func(link, scratch string)
}

// headerTimeout frees a connection on which no request comes. A body has no deadline, since an upload may be large.
const headerTimeout = 30 * time.Second

// Run serves the page until the context ends.
//
// Until the work is saved, its project is a temporary folder, which is deleted at the end. The settings name an upload
// by its name alone, so messages, results and the command to copy are those that the user would get in its folder.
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
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()

	session := &session{Config: config, ctx: ctx, scratch: folder, scenario: scenarioDraft{Text: config.Scenario}}
	defer session.close()
	if err := session.open(ctx, cmp.Or(config.Project, folder)); err != nil {
		return err
	}
	guard := guard{port: strconv.Itoa(listener.Addr().(*net.TCPAddr).Port), token: rand.Text(), next: session.routes()}
	// Closing the server does not wait for its handlers, and none may run once the folder is deleted.
	var handling sync.RWMutex
	defer func() { handling.Lock() }() // it waits for the handlers, and is never released
	handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handling.RLock()
		defer handling.RUnlock()
		guard.ServeHTTP(w, r)
	})
	server := &http.Server{Handler: handler, ReadHeaderTimeout: headerTimeout}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	config.Ready("http://"+listener.Addr().String()+"/?token="+guard.token, folder)
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
