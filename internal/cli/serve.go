package cli

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/serve"
)

func (a *app) serveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "serve",
		Short:   "Open a page in the browser to plan from your files, look into each item, and run scenarios",
		Example: "  restock serve\n  restock serve --port 8080 --no-browser",
		Args:    arguments(0, 0),
	}
	port := command.Flags().Int("port", 0, "the `number` of the port, on this machine only; 0 takes any that is free")
	noBrowser := command.Flags().Bool("no-browser", false, "only print the link")
	command.RunE = func(command *cobra.Command, _ []string) error {
		return a.serve(command.Context(), *port, !*noBrowser)
	}
	return command
}

func (a *app) serve(ctx context.Context, port int, opensBrowser bool) error {
	if port < 0 || port > math.MaxUint16 {
		return fault.At("--port", "is %d; it must be from 1 to %d, or 0 for any", port, math.MaxUint16)
	}
	if err := a.anchorPaths(); err != nil {
		return err
	}
	config := serve.Config{Port: port, Commands: pageCommands{a}, Scenario: starter}
	plugins, err := a.openHost()
	if err != nil {
		return err
	}
	for _, component := range plugins.All() {
		config.Components = append(config.Components, component.Component)
	}
	plugins.Close()
	config.Ready = func(link string) {
		_, _ = fmt.Fprintln(a.stdout, link)
		a.note("the page is at this link until Ctrl-C, which also deletes what was uploaded")
		if opensBrowser {
			go a.openBrowser(link)
		}
	}
	return serve.Run(ctx, config)
}

// anchorPaths makes the paths of the plugins absolute, because the server moves to the folder of its uploads.
func (a *app) anchorPaths() (err error) {
	for i, folder := range a.pluginDirs {
		a.pluginDirs[i], err = filepath.Abs(folder)
		if err != nil {
			return err
		}
	}
	if a.checksums != "" {
		a.checksums, err = filepath.Abs(a.checksums)
	}
	return err
}

func (a *app) openBrowser(link string) {
	opener := exec.Command("xdg-open", link)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", link)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", link)
	}
	opener.Dir = os.TempDir() // the browser outlives the folder of the uploads
	if err := opener.Run(); err != nil {
		a.warn(fmt.Sprintf("no browser could be opened (%v); open the link yourself", err))
	}
}
