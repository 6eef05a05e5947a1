package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/pluginview"
	"github.com/restock-sim/restock/internal/output/scaffold"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

func (a *app) pluginCommand() *cobra.Command {
	return group("plugin", "List, start and check plugins", a.pluginListCommand(), a.pluginNewCommand(),
		a.pluginCheckCommand())
}

func (a *app) pluginListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list [NAME]",
		Short: "List the policies, optimizers and selectors, or describe one",
		Args:  arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			plugins, err := a.openHost()
			if err != nil {
				return err
			}
			defer plugins.Close()
			var components []result.Component
			var names []string
			for _, c := range plugins.All() {
				components = append(components, c.Component)
				if _, err := plugins.Find(c.Kind, c.Name); err != nil && !slices.Contains(names, c.Name) {
					a.warn("the " + err.Error())
				}
				names = append(names, c.Name)
			}
			if len(components) == 0 {
				a.warn("no plugin was found; " +
					"keep the restock-plugin-* programs beside restock, or name their folder with --plugin-dir")
			}
			if len(args) == 1 {
				if !slices.Contains(names, args[0]) {
					return fault.Field("", "there is no component %q; %s", args[0], fault.Suggest(args[0], names))
				}
				components = slices.DeleteFunc(components, func(c result.Component) bool { return c.Name != args[0] })
			}
			return a.show(pluginview.Components(components, len(args) == 1))
		},
	}
}

func kinds() []string {
	return []string{
		string(sdk.PolicyKind), string(scaffold.JointPolicy), string(sdk.OptimizerKind), string(sdk.SelectorKind),
	}
}

func (a *app) pluginNewCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "new policy|joint-policy|optimizer|selector NAME",
		Short:   "Write a Go module with a working component and its test",
		Example: "  restock plugin new policy my-policy",
		Args:    arguments(2, 2),
	}
	folder := command.Flags().String("dir", "", "the `folder` to write, by default restock-plugin-NAME")
	command.RunE = func(_ *cobra.Command, args []string) error {
		kind := args[0]
		name := args[1]
		if err := oneOf("plugin new", kind, kinds()); err != nil {
			return err
		}
		if *folder == "" {
			*folder = host.Prefix + name
		}
		if err := scaffold.Write(*folder, sdk.Kind(kind), name); err != nil {
			return err
		}
		const advice = "Wrote %s. The %s is in main.go. To try it:\n\n" +
			"  cd %[1]s\n" +
			"  go test && go build\n" +
			"  restock plugin check ./%[3]s\n" +
			"  restock optimize item.yaml --plugin-dir . --%[2]s %[4]s\n"
		_, err := fmt.Fprintf(a.stdout, advice, *folder, scaffold.ComponentKind(sdk.Kind(kind)), host.Prefix+name, name)
		return err
	}
	return command
}

func (a *app) pluginCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check BINARY",
		Short: "Run the conformance kit on every component of a plugin",
		Args:  arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			file, err := filepath.Abs(args[0])
			if runtime.GOOS == "windows" && filepath.Ext(file) == "" {
				file += ".exe" // as `go build` adds it, so that the same command works on every system
			}
			if info, statErr := os.Stat(file); err != nil || statErr != nil || info.IsDir() {
				return fault.At(args[0], "there is no such program; name the file that `go build` wrote")
			}
			if !strings.HasPrefix(filepath.Base(file), host.Prefix) {
				a.warn(args[0] + " will not be found as a plugin until its name starts with " + host.Prefix)
			}
			plugins, err := a.start([]string{file})
			if err != nil {
				return err
			}
			defer plugins.Close()
			if broken := plugins.Broken(); len(broken) > 0 {
				return broken[0]
			}
			sum, err := host.Checksum(file)
			if err != nil {
				return err
			}
			findings := plugins.Check(command.Context())
			view := pluginview.Findings(findings, sum+"  "+filepath.Base(file))
			if err := cmp.Or(command.Context().Err(), a.show(view)); err != nil {
				return err
			}
			if slices.ContainsFunc(findings, func(f result.Finding) bool { return !f.Passed }) {
				return fmt.Errorf("%s does not conform", args[0])
			}
			return nil
		},
	}
}
