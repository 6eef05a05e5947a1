// Package cli owns the command line: the commands, their flags, the log and the exit code.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/run/host"
)

// app holds the streams and the flags that every command has.
type app struct {
	args           []string
	stdout, stderr io.Writer
	log            zerolog.Logger
	progress       *progress

	format        string
	workers       int
	pluginDirs    []string
	pluginTimeout time.Duration
	checksums     string
	logLevel      string
}

// Main runs the program and returns its exit code: 0 on success, 2 for the user's input, 1 otherwise.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once

	a := &app{args: args, stdout: stdout, stderr: stderr, progress: newProgress(stderr)}
	root := a.rootCommand()
	root.SetArgs(withEachPathFlagged(root, args))
	err := root.ExecuteContext(ctx)
	a.progress.end()
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	_, _ = fmt.Fprintln(stderr, "restock:", withoutPassword(err.Error(), args))
	if fault.IsInput(err) {
		return 2
	}
	return 1
}

func (a *app) rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := group("restock", "Find the replenishment policy that costs least for an item, and say how sure that is",
		a.initCommand(),
		a.simulateCommand(),
		a.optimizeCommand(),
		a.sweepCommand(),
		a.heuristicsCommand(),
		a.compareCommand(),
		a.studyCommand(),
		a.fitCommand(),
		a.planCommand(),
		a.ordersCommand(),
		a.serveCommand(),
		a.workerCommand(),
		a.plansCommand(),
		a.pluginCommand(),
		a.schemaCommand(),
		a.completionCommand(),
	)
	root.Example = "  restock init item.yaml\n  restock optimize item.yaml"
	root.Version = versionText()
	root.SetVersionTemplate("restock {{.Version}}\n")
	// Cobra's own flag would also claim -v.
	root.Flags().Bool("version", false, "print the version and the engine's revision")
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(flagError)
	root.PersistentPreRunE = func(*cobra.Command, []string) error { return a.prepare() }

	flags := root.PersistentFlags()
	flags.StringVar(&a.format, "format", "table", "the output's `form`: table, json or csv")
	flags.IntVar(&a.workers, "workers", 0, "the cores to use, by default all; results do not depend on it")
	flags.StringArrayVar(&a.pluginDirs, "plugin-dir", nil, "one more `folder` with plugins")
	flags.DurationVar(&a.pluginTimeout, "plugin-timeout", host.DefaultTimeout, "how long a plugin may stay silent")
	flags.StringVar(&a.checksums, "plugin-checksums", "", "a `file` of pinned plugins, as sha256sum writes it")
	flags.StringVar(&a.logLevel, "log-level", "info", "what to log on stderr: debug, info, warn or error")
	a.registerCompletions(root)
	return root
}

// group returns a command that only holds others.
func group(name, summary string, commands ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{Use: name, Short: summary, Args: cobra.ArbitraryArgs}
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			return command.Help()
		}
		var names []string
		for _, sub := range command.Commands() {
			names = append(names, sub.Name())
		}
		return fault.Field("", "%q is not a command of %s; %s", args[0], command.CommandPath(),
			fault.Suggest(args[0], names))
	}
	command.AddCommand(commands...)
	return command
}

// arguments checks the number of a command's arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fault.Field("", "%d arguments were given, but the command is `%s`; see --help", len(args),
				strings.TrimSuffix(command.UseLine(), " [flags]"))
		}
		return nil
	}
}

func flagError(command *cobra.Command, err error) error {
	if refused, ok := errors.AsType[*fault.Input](err); ok {
		return refused // a setting has said what is wrong with its value
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
		typed := "--" + unknown.GetSpecifiedName()
		synonyms := map[string]string{
			"--service": "--fill-rate", "--service-level": "--fill-rate", "--sales": "--demand",
		}
		if nearest := fault.Nearest(cmp.Or(synonyms[typed], typed), names); nearest != "" {
			return fault.Field("", "%v; did you mean %s?", err, nearest)
		}
	}
	return fault.Field("", "%v; see `%s --help`", err, command.CommandPath())
}

// maxWorkers is more cores than a machine has, so a higher number is a slip.
const maxWorkers = 1024

func logLevels() []string { return []string{"debug", "info", "warn", "error"} }

func oneOf(flag, value string, choices []string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fault.At(flag, "%q is unknown; %s", value, fault.Suggest(value, choices))
}

func (a *app) prepare() error {
	err := errors.Join(oneOf("--format", a.format, render.Formats()), oneOf("--log-level", a.logLevel, logLevels()))
	if err != nil {
		return err
	}
	if a.workers < 0 || a.workers > maxWorkers {
		return fault.At("--workers", "is %d; it must be from 1 to %d, or 0 for all cores", a.workers, maxWorkers)
	}
	if a.workers > 0 && a.workers < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(a.workers)
	}
	if a.pluginTimeout <= 0 {
		return fault.At("--plugin-timeout", "is %v; it must be above 0, such as 2m", a.pluginTimeout)
	}
	level, err := zerolog.ParseLevel(a.logLevel)
	a.log = zerolog.New(zerolog.SyncWriter(zerolog.ConsoleWriter{
		Out: a.progress, NoColor: !isTerminal(a.stderr), PartsExclude: []string{zerolog.TimestampFieldName},
		FormatLevel: func(level any) string {
			return strings.NewReplacer("warn", "warning", "info", "note").Replace(fmt.Sprint(level)) + ":"
		},
	})).Level(level)
	return err
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// show writes a result to stdout in the chosen format.
func (a *app) show(view render.View) error {
	a.progress.end()
	return view.Write(a.stdout, a.format)
}

// note logs what was understood of the input.
func (a *app) note(lines ...string) {
	for _, line := range lines {
		a.log.Info().Msg(line)
	}
}

func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.log.Warn().Msg(warning)
	}
}
