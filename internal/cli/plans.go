package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/queue"
)

func (a *app) plansCommand() *cobra.Command {
	list := a.storeCommand(&cobra.Command{
		Use:   "list",
		Short: "List the plans, sweeps and studies in a database",
		Args:  arguments(0, 0),
	}, queue.OpenToRead, func(ctx context.Context, store *queue.Store, _ []string) error {
		return a.listPlans(ctx, store)
	})
	remove := a.storeCommand(&cobra.Command{
		Use:   "delete ID...",
		Short: "Delete plans, sweeps or studies; the others keep all their results",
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

func (a *app) showPlanCommand() *cobra.Command {
	var files planFiles
	command := &cobra.Command{
		Use: "show ID", Short: "Print a stored plan, sweep or study as its command did", Args: arguments(1, 1),
	}
	files.register(command)
	return a.storeCommand(command, queue.OpenToRead, func(ctx context.Context, store *queue.Store, ids []string) error {
		if err := files.check(databaseOf(command)); err != nil {
			return err
		}
		stored, err := store.Find(ctx, ids[0])
		if err != nil {
			return err
		}
		if queue.Kind(stored.Kind) != queue.PlanKind {
			return a.showExperiment(ctx, store, stored, files)
		}
		output, err := storedOutput(ctx, store, stored)
		if err != nil {
			return err
		}
		if err := files.checkRows(output.Plan.Planned + len(output.Plan.Skipped)); err != nil {
			return err
		}
		a.warn(output.Plan.Warnings...)
		return a.deliverPlan(output, files)
	})
}

// showExperiment prints a sweep or a study.
func (a *app) showExperiment(ctx context.Context, store *queue.Store, stored result.StoredPlan, files planFiles) error {
	items := queue.Kind(stored.Kind).Items()
	if files != (planFiles{}) {
		return fault.Field("", "%s is a %s, which takes neither --out nor --report here; use --format csv, or run "+
			"`restock %[2]s` again with --report, which finds its %s done", stored.ID, stored.Kind, items)
	}
	printed, err := store.Printed(ctx, stored.ID)
	if err != nil {
		return err
	}
	if printed == nil {
		return fault.Field("", "the %s %s has not ended, and has %d of its %d %s; run it again to finish it",
			stored.Kind, stored.ID, stored.Done, stored.Items, items)
	}
	_, err = io.WriteString(a.stdout, printed[a.format])
	return err
}

// storedOutput returns a plan as it was printed. One that has not ended, or that an earlier release has stored, is put
// together from its items' results, with a warning that says what those lack.
func storedOutput(ctx context.Context, store *queue.Store, stored result.StoredPlan) (*result.PlanOutput, error) {
	id := stored.ID
	if output, err := store.Output(ctx, id); output != nil || err != nil {
		return output, err
	}
	contents, err := store.Read(ctx, id)
	if err != nil {
		return nil, err
	}
	reassembled := plan.Reassemble(contents.Basis, contents.Answers)
	cause := "was stored in database format 1, which keeps only each item's result"
	if contents.Basis.Pool != nil {
		cause = "was stopped before it was printed, so only its items' results are stored"
	}
	reassembled.Warnings = []string{fmt.Sprintf("the plan %s %s. It lacks the order of the file, the names of "+
		"skipped items, as_of, and each item's description, supplier, price, lead time and current levels", id, cause)}
	if stored.Done < stored.Items {
		reassembled.Warnings = append(reassembled.Warnings, fmt.Sprintf(
			"only %d of its %d items are done; run the plan again to finish it", stored.Done, stored.Items))
	}
	return &result.PlanOutput{Plan: reassembled, Demand: stored.Name, Scenario: contents.Basis.Defaults}, nil
}
