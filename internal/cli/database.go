package cli

import (
	"cmp"
	"context"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/run/queue"
)

// databaseVariable stands in for --database, and keeps a password out of the list of processes.
const databaseVariable = "RESTOCK_DATABASE"

// databaseFlag returns a function that gives the address, or "" if there is none.
func databaseFlag(command *cobra.Command, usage string) func() string {
	address := command.Flags().String("database", "", usage+"; by default $"+databaseVariable)
	return func() string { return cmp.Or(*address, os.Getenv(databaseVariable)) }
}

func (a *app) workerCommand() *cobra.Command {
	command := &cobra.Command{Use: "worker --database URL", Short: "Do the work of the plans in a PostgreSQL database, until stopped", Args: arguments(0, 0)}
	address := databaseFlag(command, "the postgres:// `URL`")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if !queue.IsServer(address()) {
			return fault.At("--database", "a worker needs a postgres:// URL; on an SQLite file, `restock plan` does the work itself")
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
		// A worker keeps so little that, by default, collecting it would cost more than the queue does.
		debug.SetGCPercent(400)
		return store.Work(command.Context(), plugins, a.workers)
	}
	return command
}

func (a *app) plansCommand() *cobra.Command {
	list := a.storeCommand(&cobra.Command{Use: "list", Short: "List the plans in a database", Args: arguments(0, 0)},
		func(context.Context, *queue.Store, []string) error { return nil })
	remove := a.storeCommand(&cobra.Command{Use: "delete ID...", Short: "Delete plans, with the results that no other has", Args: arguments(1, 10_000)},
		func(ctx context.Context, store *queue.Store, ids []string) error { return store.Delete(ctx, ids...) })
	return group("plans", "List and delete the plans in a database", list, remove)
}

// storeCommand completes a command that changes a database that exists, and then lists its plans.
func (a *app) storeCommand(command *cobra.Command, change func(context.Context, *queue.Store, []string) error) *cobra.Command {
	address := databaseFlag(command, "an SQLite file or a postgres:// `URL`")
	command.RunE = func(command *cobra.Command, args []string) error {
		if _, err := os.Stat(address()); err != nil && !queue.IsServer(address()) {
			return fault.At("--database", "must name an SQLite file that exists, or a postgres:// URL")
		}
		store, err := queue.Open(command.Context(), address(), a.log)
		if err != nil {
			return err
		}
		defer store.Close()
		if err := change(command.Context(), store, args); err != nil {
			return err
		}
		plans, err := store.List(command.Context())
		if err != nil {
			return err
		}
		return a.show(render.StoredPlans(plans))
	}
	return command
}
