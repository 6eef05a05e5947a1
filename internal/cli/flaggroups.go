package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A flagGroup is a heading of a command's help, and the names of the flags under it, with spaces between them.
type flagGroup struct{ heading, names string }

const readingFlags = "If a file is misread (Restock says how it has read each)"

// groupFlags makes a command's help list its flags in groups, and those of no group under one more heading.
func groupFlags(command *cobra.Command, groups []flagGroup, otherHeading string) {
	command.SetUsageFunc(func(command *cobra.Command) error {
		var text strings.Builder
		fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
		listed := map[string]bool{}
		section := func(heading string, names []string) {
			flags := pflag.NewFlagSet("", pflag.ContinueOnError)
			flags.SortFlags = false
			for _, name := range names {
				if !listed[name] {
					flags.AddFlag(command.Flags().Lookup(name))
					listed[name] = true
				}
			}
			fmt.Fprintf(&text, "\n%s:\n%s", heading, flags.FlagUsages())
		}
		for _, group := range groups {
			section(group.heading, strings.Fields(group.names))
		}
		var all []string
		command.LocalFlags().VisitAll(func(flag *pflag.Flag) { all = append(all, flag.Name) })
		section(otherHeading, all)
		fmt.Fprintf(&text, "\nGlobal Flags:\n%s", command.InheritedFlags().FlagUsages())
		_, err := fmt.Fprint(command.OutOrStderr(), text.String())
		return err
	})
}
