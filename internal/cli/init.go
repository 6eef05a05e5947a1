package cli

import (
	_ "embed"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/internal/output/atomicfile"
)

//go:embed starter.yaml
var starter string

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented scenario to start from, by default to item.yaml; - is stdout",
		Args:  arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			path := "item.yaml"
			if len(args) > 0 {
				path = args[0]
			}
			if path == "-" {
				_, err := io.WriteString(a.stdout, starter)
				return err
			}
			if err := checkNew(path); err != nil {
				return err
			}
			if err := atomicfile.WriteText(path, starter); err != nil {
				return err
			}
			_, err := fmt.Fprintf(a.stdout,
				"Wrote %[1]s. Put in your item's figures, then run:\n\n  restock optimize %[1]s\n", path)
			return err
		},
	}
}
