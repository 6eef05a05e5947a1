package cli

import (
	"bytes"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func printed(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := Main(args, &stdout, &stderr); code != 0 {
		t.Fatalf("%q: exit code %d\n%s", args, code, &stderr)
	}
	return stdout.String()
}

// The last word of an answer is cobra's directive: 4 is no files, 6 also no space, 8 files with these
// extensions, and 16 folders.
func checkOffers(t *testing.T, cases map[string]string) {
	t.Helper()
	for line, want := range cases {
		answer := printed(t, strings.Split("__completeNoDesc --plugin-timeout=1m "+line, " ")...)
		if got := strings.Join(strings.Fields(answer), " "); got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

func TestCompletion(t *testing.T) {
	checkOffers(t, map[string]string{
		"pl":                     "plan plans plugin :4",
		"simulate --format ":     "table json csv :4",
		"plugin list --format=j": "json :4",
		"simulate ":              "yaml yml json :8",
		"simulate item.yaml ":    ":4",
		"optimize --budget ":     ":4",
		"optimize --report ":     "html :8",
		"optimize --plugin-dir ": ":16",
		"plan --demand ": "csv tsv tab txt xlsx xlsm xls ods " +
			"parquet pq gz zip sqlite sqlite3 db :8",
		"plan --out ":                        "csv xlsx :8",
		"fit --date-order ":                  "dmy mdy ymd :4",
		"compare --correction b":             "bonferroni :4",
		"plugin new ":                        "policy joint-policy optimizer selector :4",
		"plugin new policy ":                 ":4",
		"plugin check ":                      ":0",
		"completion ":                        "bash zsh fish powershell :4",
		"simulate --set co":                  "compare. constants. constraints= costs. :6",
		"simulate --set costs.h":             "costs.holding= :6",
		"simulate --set demand.size.me":      "demand.size.mean= :6",
		"simulate --set rules.unmet=":        "rules.unmet=backorder rules.unmet=lost :4",
		"simulate --set rules.crossover=f":   "rules.crossover=false :4",
		"optimize --plugin-dir no --policy ": ":4",
	})
}

func TestCompletionAsksThePlugins(t *testing.T) {
	if testing.Short() {
		t.Skip("this test builds the plugins")
	}
	t.Setenv("CGO_ENABLED", "0") // under the race detector too, so that the build finds its dependencies compiled
	folder := t.TempDir()
	build := exec.Command("go", "build", "-ldflags=-w", "-o", folder, "../../cmd/restock-plugin-...")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("RESTOCK_PLUGIN_PATH", folder)
	checkOffers(t, map[string]string{
		"optimize --policy min":                "min-max :4",
		"optimize --policy min-max,order":      "min-max,order-up-to :4",
		"optimize --policy min-max,min":        ":4",
		"optimize --policy genet":              ":4",
		"study --optimizer gen":                "genetic :4",
		"plan --selector ri":                   "rinott :4",
		"plan --selector no":                   "none :4",
		"plugin list ri":                       "rinott :4",
		"simulate --set policy=min":            "policy=min-max :4",
		"optimize --set search.bounds.order_u": "search.bounds.order_up_to= :6",
	})
}

func TestEveryFlagThatNamesAFileCompletes(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(command *cobra.Command) {
		command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			value, _ := pflag.UnquoteUsage(flag)
			if _, ok := command.GetFlagCompletionFunc(flag.Name); !ok && (value == "file" || value == "folder") {
				t.Errorf("%s --%s offers no files; add it to registerCompletions", command.CommandPath(), flag.Name)
			}
		})
		takesFile := strings.HasSuffix(command.Use, command.Name()+" FILE") || strings.Contains(command.Use, "SCENARIO")
		if takesFile && command.ValidArgsFunction == nil {
			t.Errorf("%s offers no files; add it to registerCompletions", command.CommandPath())
		}
		for _, sub := range command.Commands() {
			visit(sub)
		}
	}
	visit(new(app).rootCommand())
}

func TestCompletionScripts(t *testing.T) {
	for shell, want := range map[string]string{
		"bash": "__start_restock", "zsh": "#compdef restock", "fish": "complete -c restock",
		"powershell": "Register-ArgumentCompleter",
	} {
		if !strings.Contains(printed(t, "completion", shell), want) {
			t.Errorf("the script for %s lacks %q", shell, want)
		}
	}
	if code := Main([]string{"completion", "csh"}, io.Discard, io.Discard); code != 2 {
		t.Errorf("an unknown shell exits with %d", code)
	}
}
