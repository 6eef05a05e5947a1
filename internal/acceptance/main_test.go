//go:build unix

package acceptance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/restock-sim/restock/core/stats"
)

func TestMain(m *testing.M) { os.Exit(withPrograms(m)) }

// withPrograms puts freshly built programs on the PATH, and keeps the user's own plugins out.
func withPrograms(m *testing.M) int {
	folder, err := os.MkdirTemp("", "restock-bin")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	settings := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOFLAGS"}
	values, _ := exec.Command("go", append([]string{"env"}, settings...)...).Output()
	for i, name := range settings { // the scripts have a home of their own, where Go would find none of these
		_ = os.Setenv(name, strings.Split(string(values), "\n")[i])
	}
	// The tests link many programs, which is quicker without the debugger's tables.
	_ = os.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -ldflags=-w")
	if output, err := exec.Command("go", "build", "-o", folder, "../../cmd/...").CombinedOutput(); err != nil {
		fmt.Println(string(output))
		return 1
	}
	_ = os.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	_ = os.Setenv("XDG_CONFIG_HOME", folder)
	_ = os.Unsetenv("RESTOCK_PLUGIN_PATH")
	_ = os.Unsetenv("RESTOCK_DATABASE")
	return m.Run()
}

// The scripts also have `exits CODE COMMAND…`, which insists on one exit code.
func TestScripts(t *testing.T) {
	t.Parallel()
	root, _ := filepath.Abs("../..")
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			for _, variable := range os.Environ() {
				if name, value, _ := strings.Cut(variable, "="); !strings.Contains("HOME TMPDIR PWD", name) {
					env.Setenv(name, value)
				}
			}
			env.Setenv("ROOT", root)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if err := ts.Exec(args[1], args[2:]...); fmt.Sprint(err) != "exit status "+args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
		},
	})
}

// need skips a test whose tool is missing, except in CI, which installs them all.
func need(t *testing.T, what string, command ...string) {
	t.Helper()
	if err := exec.Command(command[0], command[1:]...).Run(); err != nil && os.Getenv("CI") != "" {
		t.Fatalf("%s is missing: %v", what, err)
	} else if err != nil {
		t.Skipf("this test needs %s", what)
	}
}

func file(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func restock(t *testing.T, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), "restock", args...)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("restock %q: %v\n%s", args, err, &stderr)
	}
	return output
}

// These types spell out the JSON that users rely on, apart from the product's own.
type simulation struct {
	Name, Label string
	Policy      struct {
		Name   string
		Params map[string]float64
	}
	Cost, Objective stats.Estimate
	Terms, Metrics  map[string]stats.Estimate
	Constraints     []struct {
		Estimate stats.Estimate
		Status   string
	}
	Diverging bool
}

type optimization struct {
	Best                 simulation
	Used                 int `json:"replications_used"`
	Feasible, Unfinished bool
	Ranking              []struct{ Difference stats.Estimate }
	Selection            struct {
		Holds     bool
		Guarantee string
	}
}

// answer runs a command with JSON output. An argument with = in it is a --set.
func answer[Result any](t *testing.T, args ...string) (result Result) {
	t.Helper()
	for i, arg := range args {
		if strings.Contains(arg, "=") && !strings.HasPrefix(arg, "--") && i > 1 {
			args[i] = "--set=" + arg
		}
	}
	if err := json.Unmarshal(restock(t, append(args, "--format", "json")...), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

const paperItem = "../../examples/paper/item.yaml"
