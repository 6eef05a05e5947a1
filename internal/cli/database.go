package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"runtime/debug"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/run/queue"
)

// databaseVariable stands in for --database, and keeps a password out of the list of processes.
const databaseVariable = "RESTOCK_DATABASE"

// workerGCPercent makes the garbage collector run less often. A worker keeps so little in memory that at the default
// of 100 the collector would cost more than the queue does.
const workerGCPercent = 400

// databaseFlag returns a function that gives the address, or "" if there is none.
func databaseFlag(command *cobra.Command, usage string) func() string {
	address := command.Flags().String("database", "", usage+"; by default $"+databaseVariable)
	return func() string { return cmp.Or(*address, os.Getenv(databaseVariable)) }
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
		Short: "Do the work of the plans in a PostgreSQL database, until stopped",
		Args:  arguments(0, 0),
	}
	address := databaseFlag(command, "the postgres:// `URL`")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if !database.IsServer(address()) {
			return fault.At("--database",
				"a worker needs a postgres:// URL; on an SQLite file, `restock plan` does the work itself")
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

func (a *app) plansCommand() *cobra.Command {
	list := a.storeCommand(&cobra.Command{
		Use:   "list",
		Short: "List the plans in a database",
		Args:  arguments(0, 0),
	}, queue.OpenToRead, func(ctx context.Context, store *queue.Store, _ []string) error {
		return a.listPlans(ctx, store)
	})
	remove := a.storeCommand(&cobra.Command{
		Use:   "delete ID...",
		Short: "Delete plans, with the results that no other has",
		Args:  arguments(1, math.MaxInt),
	}, queue.Open, func(ctx context.Context, store *queue.Store, ids []string) error {
		if err := store.Delete(ctx, ids...); err != nil {
			return err
		}
		return a.listPlans(ctx, store)
	})
	return group("plans", "List, show and delete the plans in a database", list, a.showPlanCommand(), remove)
}

func (a *app) listPlans(ctx context.Context, store *queue.Store) error {
	plans, err := store.List(ctx)
	if err != nil {
		return err
	}
	return a.show(planview.StoredPlans(plans))
}

// A storeAction is what a command does with a database, given the command's arguments.
type storeAction func(ctx context.Context, store *queue.Store, args []string) error

type storeOpener func(ctx context.Context, address string, log zerolog.Logger) (*queue.Store, error)

// storeCommand completes a command that acts on a database that exists.
func (a *app) storeCommand(command *cobra.Command, open storeOpener, action storeAction) *cobra.Command {
	address := databaseFlag(command, "an SQLite file or a postgres:// `URL`")
	command.RunE = func(command *cobra.Command, args []string) error {
		if _, err := os.Stat(address()); err != nil && !database.IsServer(address()) {
			return fault.At("--database", "must name an SQLite file that exists, or a postgres:// URL")
		}
		store, err := open(command.Context(), address(), a.log)
		if err != nil {
			return err
		}
		defer store.Close()
		return action(command.Context(), store, args)
	}
	return command
}
