package cli

import (
	_ "embed"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/atomicfile"
)

//go:embed starter.yaml
var starter string

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented scenario to start from, by default to item.yaml; - is stdout",
		Args:  arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			path := append(args, "item.yaml")[0]
			write := func(w io.Writer) error {
				_, err := io.WriteString(w, starter)
				return err
			}
			if path == "-" {
				return write(a.stdout)
			}
			if _, err := os.Lstat(path); err == nil {
				return fault.At(path, "exists already, and is left as it is; name another file")
			}
			if err := atomicfile.Write(path, write); err != nil {
				return err
			}
			_, err := fmt.Fprintf(a.stdout, "Wrote %[1]s. Put in your item's figures, then run:\n\n  restock optimize %[1]s\n", path)
			return err
		},
	}
}
