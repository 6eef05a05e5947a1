package cli

import (
	"cmp"
	"context"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/internal/run/project"
)

func (a *app) ordersCommand() *cobra.Command {
	list := a.projectCommand(&cobra.Command{Use: "list", Short: "List the placed orders", Args: arguments(0, 0)},
		func(ctx context.Context, p *project.Project, _ []string) error { return a.listOrders(ctx, p) })
	closing := func(verb, summary string, as result.Standing) *cobra.Command {
		command := &cobra.Command{Use: verb + " NUMBER...", Short: summary, Args: arguments(1, math.MaxInt)}
		return a.projectCommand(command, func(ctx context.Context, p *project.Project, numbers []string) error {
			if err := p.CloseOrders(ctx, as, numbers...); err != nil {
				return err
			}
			return a.listOrders(ctx, p)
		})
	}
	expect := &cobra.Command{Use: "expect NUMBER DATE", Short: "Give a late order a new day", Args: arguments(2, 2)}
	a.projectCommand(expect, func(ctx context.Context, p *project.Project, args []string) error {
		if err := p.Expect(ctx, args[0], args[1]); err != nil {
			return err
		}
		return a.listOrders(ctx, p)
	})
	return group("orders", "Place a project's orders, and follow them", a.placeCommand(), list, a.writeOrderCommand(),
		closing("cancel", "Cancel placed orders, so that they no longer count", result.Cancelled),
		closing("receive", "Mark orders that have come early as received", result.Received), expect)
}

func (a *app) placeCommand() *cobra.Command {
	command := &cobra.Command{Use: "place", Short: "Record the last plan's orders as placed", Args: arguments(0, 0)}
	suppliers := command.Flags().StringArray("supplier", nil, "only the order with this `name`; may be repeated")
	return a.projectCommand(command, func(ctx context.Context, p *project.Project, _ []string) error {
		planned, err := p.LastPlan(ctx)
		if err != nil {
			return err
		}
		placed, earlier, err := p.Place(ctx, planned, *suppliers...)
		if err != nil {
			return err
		}
		for _, order := range earlier {
			a.warn(order.Number + " has been placed from this plan already, and is not placed again")
		}
		return a.show(planview.PlacedOrders("Orders placed", placed))
	})
}

func (a *app) writeOrderCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "write NUMBER FILE", Short: "Write an order to send, as .pdf, .xlsx, .csv or .html", Args: arguments(2, 2),
	}
	return a.projectCommand(command, func(ctx context.Context, p *project.Project, args []string) error {
		document, err := p.Document(ctx, args[0])
		if err != nil {
			return err
		}
		var inputs settings.Settings
		file, err := p.File()
		if err == nil {
			err = p.Complete(&inputs, file, func(string) bool { return false })
		}
		if err := cmp.Or(err, atomicfile.Check(args[1], inputs.Paths()...)); err != nil {
			return err
		}
		format := strings.ToLower(strings.TrimPrefix(filepath.Ext(args[1]), "."))
		return atomicfile.Write(args[1], func(w io.Writer) error { return document.Write(w, format) })
	})
}

func (a *app) listOrders(ctx context.Context, p *project.Project) error {
	ledger, err := p.Ledger(ctx)
	if err != nil {
		return err
	}
	return a.show(planview.PlacedOrders("Orders", ledger.Orders))
}

// projectCommand completes a command that acts on a project that exists.
func (a *app) projectCommand(
	command *cobra.Command, action func(ctx context.Context, p *project.Project, args []string) error,
) *cobra.Command {
	folder := command.Flags().String("project", ".", "the project's `folder`")
	command.RunE = func(command *cobra.Command, args []string) error {
		if !project.Exists(*folder) {
			return fault.At("--project", "%q has no %s; name the folder of `restock plan --project`", *folder,
				project.FileName)
		}
		p, err := project.Open(command.Context(), *folder, a.log)
		if err != nil {
			return err
		}
		defer p.Close()
		return action(command.Context(), p, args)
	}
	return command
}
