package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/host"
	"github.com/restock-sim/restock/internal/render"
	"github.com/restock-sim/restock/plugins/sdk"
)

func (a *app) pluginCommand() *cobra.Command {
	return group("plugin", "List, start and check plugins", a.pluginListCommand())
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
			components := slices.Concat(plugins.Components(sdk.PolicyKind), plugins.Components(sdk.OptimizerKind), plugins.Components(sdk.SelectorKind))
			var names []string
			for _, c := range components {
				if _, err := plugins.Find(c.Kind, c.Name); err != nil && !slices.Contains(names, c.Name) {
					a.warn("the " + err.Error())
				}
				names = append(names, c.Name)
			}
			if len(components) == 0 {
				a.warn("no plugin was found; keep the restock-plugin-* programs beside restock, or name their folder with --plugin-dir")
			}
			if len(args) == 1 {
				if !slices.Contains(names, args[0]) {
					return fault.Field("", "there is no component %q; %s", args[0], fault.Suggest(args[0], names))
				}
				components = slices.DeleteFunc(components, func(c host.Component) bool { return c.Name != args[0] })
			}
			return a.show(render.Components(components, len(args) == 1))
		},
	}
}
