package cli

import (
	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/internal/input/scenario"
)

func (a *app) schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files, for an editor",
		Long: "Print the JSON Schema of scenario files, also those of `compare` and `study`. " +
			"Save it beside a scenario that starts with\n\n" +
			"  # yaml-language-server: $schema=restock.schema.json\n\n" +
			"and an editor with YAML support completes, explains and checks the keys.",
		Example: "  restock schema > restock.schema.json",
		Args:    arguments(0, 0),
		RunE:    func(*cobra.Command, []string) error { return scenario.WriteSchema(a.stdout) },
	}
}
