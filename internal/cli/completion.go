package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/plugins/sdk"
)

func shells() []string { return []string{"bash", "zsh", "fish", "powershell"} }

func (a *app) completionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion " + strings.Join(shells(), "|"),
		Short: "Print the script that makes Tab complete commands, flags, names and files",
		Long: "Print the script that makes Tab complete commands, flags, names and files. " +
			"Add the line for your shell:\n\n" +
			"  ~/.bashrc                    eval \"$(restock completion bash)\"     (needs the package " +
			"bash-completion)\n" +
			"  ~/.zshrc, after compinit     source <(restock completion zsh)\n" +
			"  ~/.config/fish/config.fish   restock completion fish | source\n" +
			"  PowerShell's $PROFILE        restock completion powershell | Out-String | Invoke-Expression",
		Args: arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			switch root := command.Root(); args[0] {
			case "bash":
				return root.GenBashCompletionV2(a.stdout, true)
			case "zsh":
				return root.GenZshCompletion(a.stdout)
			case "fish":
				return root.GenFishCompletion(a.stdout, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(a.stdout)
			}
			return oneOf("completion", args[0], shells())
		},
	}
}

// completionOf returns what Tab offers for a setting.
func (a *app) completionOf(value settings.Value) cobra.CompletionFunc {
	switch value.Type {
	case settings.TableType:
		return filesOf("csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xls", "ods",
			"parquet", "pq", "gz", "zip", "sqlite", "sqlite3", "db")
	case settings.ScenarioType:
		return filesOf("yaml", "yml", "json")
	case settings.ChangeType:
		return a.changes
	case settings.PoliciesType:
		return commaList(a.componentsOf(sdk.PolicyKind))
	case settings.OptimizerType:
		return a.componentsOf(sdk.OptimizerKind)
	case settings.SelectorType:
		return a.selectors
	default:
		return words(value.Choices...)
	}
}

// registerCompletions says what Tab offers for the arguments of every command, and for the flags that are no settings.
// What is not listed here, such as a number, gets nothing, where a shell would offer every file.
func (a *app) registerCompletions(root *cobra.Command) {
	scenarios := a.completionOf(settings.Value{Type: settings.ScenarioType})
	positions := map[string][]cobra.CompletionFunc{
		"init":         {scenarios},
		"simulate":     {scenarios},
		"optimize":     {scenarios},
		"sweep":        {scenarios},
		"heuristics":   {scenarios},
		"compare":      {scenarios},
		"study":        {scenarios},
		"plugin list":  {a.componentsOf(sdk.PolicyKind, sdk.OptimizerKind, sdk.SelectorKind)},
		"plugin new":   {words(kinds()...)},
		"plugin check": {anyFile},
		"serve":        {anyFolder},
		"orders write": {words(), anyFile},
		"completion":   {words(shells()...)},
	}
	flags := map[string]cobra.CompletionFunc{
		"format": words(render.Formats()...), "log-level": words(logLevels()...),
		"vary": a.changes, "correction": choicesAt("compare.correction"),
		"write-scenario": scenarios,
		"report":         filesOf("html"), "trace": filesOf("csv"), "samples": filesOf("csv"),
		"out":        filesOf("csv", "xlsx"),
		"plugin-dir": anyFolder, "dir": anyFolder, "project": anyFolder,
		"plugin-checksums": anyFile, "database": anyFile,
	}

	root.CompletionOptions.SetDefaultShellCompDirective(cobra.ShellCompDirectiveNoFileComp)
	var register func(*cobra.Command)
	register = func(command *cobra.Command) {
		if each, ok := positions[strings.TrimPrefix(command.CommandPath(), root.Name()+" ")]; ok {
			command.ValidArgsFunction = byPosition(each)
		}
		for _, set := range []*pflag.FlagSet{command.Flags(), command.PersistentFlags()} {
			set.VisitAll(func(flag *pflag.Flag) {
				if complete, ok := flags[flag.Name]; ok {
					_ = command.RegisterFlagCompletionFunc(flag.Name, complete) // fails only if the flag has one
				}
			})
		}
		for _, sub := range command.Commands() {
			register(sub)
		}
	}
	register(root)
}

func byPosition(each []cobra.CompletionFunc) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) >= len(each) {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return each[len(args)](command, args, typed)
	}
}

// startingWith keeps the offers that continue what is typed. An offer is a word, and may go on with a tab
// and a description.
func startingWith(typed string, offers []string) []string {
	return slices.DeleteFunc(slices.Clone(offers), func(offer string) bool { return !strings.HasPrefix(offer, typed) })
}

func words(choices ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return startingWith(typed, choices), cobra.ShellCompDirectiveNoFileComp
	}
}

// commaList completes the last entry of a list, with those that it does not hold yet.
func commaList(entry cobra.CompletionFunc) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		head := typed[:strings.LastIndex(typed, ",")+1]
		entries, directive := entry(command, args, typed[len(head):])
		if head == "" {
			return entries, directive
		}
		// Cobra's script for bash drops an offer that has both a comma and a description.
		for _, offer := range entries {
			if name, _, _ := strings.Cut(offer, "\t"); !slices.Contains(strings.Split(head, ","), name) {
				offers = append(offers, head+name)
			}
		}
		return offers, directive
	}
}

func filesOf(extensions ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
}

func anyFile(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveDefault
}

func anyFolder(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}
