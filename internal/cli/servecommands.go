package cli

import (
	"context"
	"io"
	"slices"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/tables"
	"github.com/restock-sim/restock/internal/serve"
)

// pageCommands carries out the command lines of the page, with the plugins and the cores of `serve` itself.
type pageCommands struct{ server *app }

// appFor returns an app that prints nothing, since the page shows the results and the warnings.
func (c pageCommands) appFor(args []string, watcher experiment.Progress) *app {
	a := *c.server
	a.args = args
	a.stdout = io.Discard
	a.log = zerolog.Nop()
	a.progress = &progress{page: watcher}
	return &a
}

func parsePlanFlags(args []string) (*planFlags, error) {
	f := &planFlags{}
	command := &cobra.Command{}
	f.register(command)
	if err := command.ParseFlags(args[1:]); err != nil {
		return nil, fault.Field("", "%v", err)
	}
	f.database = func() string { return "" } // whatever the environment names
	return f, f.check()
}

func (c pageCommands) Read(args []string) (map[reading.Kind]reading.Account, error) {
	f, err := parsePlanFlags(args)
	if err != nil {
		return nil, err
	}
	demand, err := history.ReadDemand(context.TODO(), f.demand, f.options)
	if err != nil {
		return nil, err
	}
	others := &companions{app: c.appFor(args, nil), options: f.options}
	others.tell(demand.Account)
	err = others.readInto(&tables.Tables{}, f)
	accounts := map[reading.Kind]reading.Account{}
	for _, account := range others.accounts {
		accounts[account.Kind] = account
	}
	return accounts, err
}

func (c pageCommands) Plan(ctx context.Context, args []string, watcher experiment.Progress) (*serve.Plan, error) {
	a := c.appFor(args, watcher)
	f, err := parsePlanFlags(args)
	if err != nil {
		return nil, err
	}
	request, doubts, err := a.planRequest(f)
	if err != nil {
		return nil, err
	}
	plugins, err := a.openHost()
	if err != nil {
		return nil, err
	}
	planned, inspector, err := plan.Run(ctx, plugins, request, plan.Local{})
	if err != nil {
		plugins.Close()
		return nil, err
	}
	planned.Warnings = slices.Concat(doubts, request.Warnings)
	output := &result.PlanOutput{
		Plan: planned, Demand: f.demand, Command: a.commandLine(), Scenario: request.Defaults.YAML(),
	}
	return &serve.Plan{Output: output, Inspector: inspector, Close: plugins.Close}, nil
}

func (c pageCommands) Run(ctx context.Context, args []string, watcher experiment.Progress) error {
	a := c.appFor(args, watcher)
	root := &cobra.Command{SilenceErrors: true, SilenceUsage: true}
	root.AddCommand(a.simulateCommand(), a.optimizeCommand())
	root.SetArgs(args)
	return root.ExecuteContext(ctx)
}
