package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/serve"
)

func (a *app) serveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "serve [FOLDER]",
		Short:   "Open a page in the browser to plan from your files, place orders, and run scenarios",
		Example: "  restock serve\n  restock serve shop\n  restock serve --port 8080 --no-browser",
		Args:    arguments(0, 1),
	}
	port := command.Flags().Int("port", 0, "the `number` of the port, on this machine only; 0 takes any that is free")
	noBrowser := command.Flags().Bool("no-browser", false, "only print the link")
	command.RunE = func(command *cobra.Command, args []string) error {
		return a.serve(command.Context(), args, *port, !*noBrowser)
	}
	return command
}

func (a *app) serve(ctx context.Context, folders []string, port int, opensBrowser bool) error {
	if port < 0 || port > math.MaxUint16 {
		return fault.At("--port", "is %d; it must be from 1 to %d, or 0 for any", port, math.MaxUint16)
	}
	quiet := *a // the page shows the results and the warnings
	quiet.log = zerolog.Nop()
	config := serve.Config{
		Port: port, Workers: a.workers, Scenario: starter,
		OpenHost: func() (*host.Host, error) { return quiet.openHost() },
		Simulate: quiet.forPage("simulate", withoutSearch, simulate),
		Optimize: quiet.forPage("optimize", withSearch, optimize),
	}
	if err := placeProjects(&config, folders); err != nil {
		return err
	}
	plugins, err := a.openHost()
	if err != nil {
		return err
	}
	for _, component := range plugins.All() {
		config.Components = append(config.Components, component.Component)
	}
	plugins.Close()
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer signal.Stop(signals)
	config.Ready = func(link, scratch string) {
		go func() { // a second Ctrl-C ends the program at once, but not before the uploads are gone
			<-signals
			<-signals
			_ = os.RemoveAll(scratch)
			os.Exit(1)
		}()
		_, _ = fmt.Fprintln(a.stdout, link)
		a.note("the page is at this link until Ctrl-C, which deletes whatever is not saved in a project")
		if opensBrowser {
			go a.openBrowser(link)
		}
	}
	return serve.Run(ctx, config)
}

// placeProjects says which project the page opens, where it saves new ones, and where it lists those of the past.
func placeProjects(config *serve.Config, folders []string) (err error) {
	if home, err := os.UserHomeDir(); err == nil {
		config.Home = filepath.Join(home, "Restock")
	}
	if settings, err := os.UserConfigDir(); err == nil {
		config.RecentFile = filepath.Join(settings, "restock", "recent-projects")
	}
	if len(folders) > 0 {
		config.Project, err = filepath.Abs(folders[0])
	}
	return err
}

// forPage returns a command's work on a scenario as far as its report.
func (a *app) forPage(command string, searches bool, run scenarioAction) serve.Experiment {
	return func(ctx context.Context, s *scenario.Scenario, progress experiment.Progress) (*report.Page, error) {
		plugins, err := a.openHost(unneededKinds(s, searches)...)
		if err != nil {
			return nil, err
		}
		defer plugins.Close()
		runner := &experiment.Runner{Host: plugins, Scenario: s, Progress: progress}
		found, err := run(ctx, runner)
		if err := cmp.Or(err, found.failure); err != nil {
			return nil, s.Locate(err)
		}
		found.addWarningsOf(s)
		page, err := found.report(ctx, runner, command)
		return page, s.Locate(err)
	}
}

func (a *app) openBrowser(link string) {
	opener := exec.Command("xdg-open", link)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", link)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", link)
	}
	if err := opener.Run(); err != nil {
		a.warn(fmt.Sprintf("no browser could be opened (%v); open the link yourself", err))
	}
}
