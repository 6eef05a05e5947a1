package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/queue"
)

// databaseVariable stands in for --database, and keeps a password out of the list of processes.
const databaseVariable = "RESTOCK_DATABASE"

// workerGCPercent makes the garbage collector run less often. A worker keeps so little in memory that at the default
// of 100 the collector would cost more than the queue does.
const workerGCPercent = 400

// databaseFlag returns a function that gives the address, or "" if there is none.
func databaseFlag(command *cobra.Command, usage string) func() string {
	command.Flags().String("database", "", usage+"; by default $"+databaseVariable)
	return func() string { return databaseOf(command) }
}

func databaseOf(command *cobra.Command) string {
	return cmp.Or(command.Flag("database").Value.String(), os.Getenv(databaseVariable))
}

// withoutPassword returns an error's message, unless that quotes a database's address that was typed in the wrong
// place. Then it returns one that says which argument it is.
func withoutPassword(message string, args []string) string {
	for i, arg := range args {
		if database.RevealsPassword(message, arg) {
			return fmt.Sprintf("argument %d is out of place, and is not shown because it seems to hold a password; "+
				"give a database as --database URL, with two dashes, or in $%s; "+
				"or as a table, such as --demand URL", i+1, databaseVariable)
		}
	}
	return message
}

func (a *app) workerCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "worker --database URL",
		Short: "Do the work of the plans, sweeps and studies in a PostgreSQL database, until stopped",
		Args:  arguments(0, 0),
	}
	address := databaseFlag(command, "the postgres:// `URL`")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if !database.IsServer(address()) {
			return fault.At("--database",
				"a worker needs a postgres:// URL; on an SQLite file, `plan`, `sweep` or `study` does the work itself")
		}
		store, err := queue.Open(command.Context(), address(), a.log)
		if err != nil {
			return err
		}
		defer store.Close()
		plugins, err := a.openHost()
		if err != nil {
			return err
		}
		defer plugins.Close()
		debug.SetGCPercent(workerGCPercent)
		return store.Work(command.Context(), plugins, a.workers)
	}
	return command
}

// checkBesideDatabase is checkOutputs for a command that may also have a database.
func checkBesideDatabase(address string, inputs []string, outputs ...string) error {
	if address != "" && slices.Contains(outputs, address) {
		return fault.At("--database", "is also named for an output; give each a file of its own")
	}
	return checkOutputs(append(slices.Clone(inputs), address), outputs...)
}

// A submitter has a store of its own. Close it.
type submitter struct {
	*queue.Submitter
	Close func()
}

// openSubmitter opens a database for work that is listed under the name of a file.
func (a *app) openSubmitter(ctx context.Context, address string, plugins *host.Host, file string) (submitter, error) {
	store, err := queue.Open(ctx, address, a.log)
	if err != nil {
		return submitter{}, err
	}
	opened, err := store.Submitter(plugins, filepath.Base(file), a.workers)
	if err != nil {
		store.Close()
	}
	return submitter{opened, store.Close}, err
}

// keepPrinted stores a sweep or a study for `plans show`.
func keepPrinted(ctx context.Context, s submitter, view render.View) error {
	printed := map[string]string{}
	for _, format := range render.Formats() {
		var text strings.Builder
		if err := view.Write(&text, format); err != nil {
			return err
		}
		printed[format] = text.String()
	}
	return s.KeepPrinted(ctx, printed)
}
