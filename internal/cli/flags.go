package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// A settingFlag is a setting as a pflag.Value.
type settingFlag struct{ settings.Setting }

func (f settingFlag) String() string { return strings.Join(f.Texts(), ",") }

// Type returns the name by which the help knows a switch, and the completion a flag that may be repeated.
func (f settingFlag) Type() string {
	switch {
	case f.Setting.Type == settings.SwitchType:
		return "bool"
	case f.Repeats:
		return "stringArray"
	}
	return "string"
}

// addFlags gives a command a flag for each setting.
func (a *app) addFlags(command *cobra.Command, all []settings.Setting) {
	for _, setting := range all {
		flag := command.Flags().VarPF(settingFlag{setting}, setting.Name, "", setting.Help)
		if setting.Type == settings.SwitchType {
			flag.NoOptDefVal = settings.On
		}
		inGroup(command, setting.Group, setting.Name)
		_ = command.RegisterFlagCompletionFunc(setting.Name, a.completionOf(setting.Value)) // the flag is new
	}
}

// withEachPathFlagged repeats the flag of a table before each further path that follows it, as a shell makes them of
// --demand sales-*.csv.
func withEachPathFlagged(root *cobra.Command, args []string) []string {
	command, _, err := root.Find(args)
	start := slices.Index(args, command.Name()) + 1
	if err != nil || start == 0 {
		return args
	}
	flagged := slices.Clone(args[:start])
	table := "" // the flag whose paths these are
	for i := start; i < len(args); i++ {
		if !strings.HasPrefix(args[i], "-") {
			if table != "" {
				flagged = append(flagged, table)
			}
			flagged = append(flagged, args[i])
			continue
		}
		flagged = append(flagged, args[i])
		name, _, hasValue := strings.Cut(args[i], "=")
		table = ""
		if isTableFlag(command.Flag(strings.TrimPrefix(name, "--"))) {
			table = name
		}
		if table != "" && !hasValue && i+1 < len(args) {
			i++
			flagged = append(flagged, args[i])
		}
	}
	return flagged
}

func isTableFlag(flag *pflag.Flag) bool {
	if flag == nil {
		return false
	}
	setting, ok := flag.Value.(settingFlag)
	return ok && setting.Setting.Type == settings.TableType
}

// named returns the settings of some names, for a command that shares them with `plan`.
func named(s *settings.Settings, names ...string) []settings.Setting {
	return s.Where(func(setting settings.Setting) bool { return slices.Contains(names, setting.Name) })
}

func grouped(s *settings.Settings, group settings.Group) []settings.Setting {
	return s.Where(func(setting settings.Setting) bool { return setting.Group == group })
}

const (
	groupAnnotation = "group"
	// running is the group of the flags that are put in no other.
	running settings.Group = "Running it"
)

func inGroup(command *cobra.Command, group settings.Group, names ...string) {
	for _, name := range names {
		command.Flag(name).Annotations = map[string][]string{groupAnnotation: {string(group)}}
	}
}

func groupOf(flag *pflag.Flag) settings.Group {
	return cmp.Or(settings.Group(strings.Join(flag.Annotations[groupAnnotation], "")), running)
}

// firstFlags are the flags that most plans need. They fit on one screen with the examples.
const firstFlags = "demand items stock open-orders lead-time holding-rate fill-rate lost-sales holdout out"

// planUsage is the help of `plan`: the first flags, and then the others under the headings of their groups. In a
// terminal those would push the first out of view, so --help leaves them to `restock help plan`.
func planUsage(command *cobra.Command, inTerminal bool) error {
	out := command.OutOrStderr()
	names := strings.Fields(firstFlags)
	first := &pflag.FlagSet{}
	for _, name := range names {
		first.AddFlag(command.Flag(name))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
	fmt.Fprintf(&text, "\nWhat most plans need:\n%s", first.FlagUsages())
	if command.Flags().Changed("help") && inTerminal {
		_, err := fmt.Fprintln(out, text.String()+"\nFor suppliers, depots, promotions and all else: restock help plan")
		return err
	}
	for _, group := range append(settings.Groups(), running) {
		flags := &pflag.FlagSet{}
		command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if groupOf(flag) == group && !slices.Contains(names, flag.Name) {
				flags.AddFlag(flag)
			}
		})
		fmt.Fprintf(&text, "\n%s:\n%s", group, flags.FlagUsages())
	}
	_, err := fmt.Fprintf(out, "%s\nGlobal Flags:\n%s", &text, command.InheritedFlags().FlagUsages())
	return err
}
