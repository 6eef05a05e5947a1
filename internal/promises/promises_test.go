package promises

import (
	"bytes"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/cli"
)

const (
	root     = "../.."
	released = "testdata/released"
)

//nolint:gochecknoglobals // go test reads its flags before any test runs
var renew = flag.Bool("renew", false, "record what the tree offers as the new release, if it keeps the old promises")

// A surface is what one interface of Restock offers, as a set of lines that are each a promise.
type surface map[string]bool

func (s surface) add(words ...string) { s[strings.Join(words, " ")] = true }

// missingFrom returns the lines that another surface lacks, in order.
func (s surface) missingFrom(other surface) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s)), func(line string) bool { return other[line] })
}

// checkKept fails the test for each line of a released file that today's surface lacks.
func checkKept(t *testing.T, name string, today surface) {
	t.Helper()
	path := filepath.Join(released, name)
	text, err := os.ReadFile(path)
	if !*renew {
		check(t, err)
	}
	promised := surface{}
	for line := range strings.Lines(string(text)) {
		promised.add(strings.TrimSpace(line))
	}
	for _, line := range promised.missingFrom(today) {
		t.Errorf("%s promises what is now gone or changed: %s", path, line)
	}
	if *renew && !t.Failed() {
		check(t, os.WriteFile(path, []byte(strings.Join(slices.Sorted(maps.Keys(today)), "\n")+"\n"), 0o644))
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// restock runs a command in this process, and returns its stdout.
func restock(t *testing.T, args ...string) []byte {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := cli.Main(args, &stdout, &stderr); code != 0 {
		t.Fatalf("restock %q exits with %d:\n%s", args, code, &stderr)
	}
	return stdout.Bytes()
}
