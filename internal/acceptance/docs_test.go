//go:build unix

package acceptance

import (
	"cmp"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/run/queue/postgrestest"
)

// pages returns the text of every page of documentation, by path from the root.
func pages(t *testing.T) map[string]string {
	t.Helper()
	names, _ := fs.Glob(os.DirFS("../.."), "docs/*/*.md")
	texts := map[string]string{}
	for _, name := range append(names, "README.md", "docs/README.md", "CONTRIBUTING.md", "examples/README.md") {
		text, err := os.ReadFile(filepath.Join("../..", name))
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = string(text)
	}
	return texts
}

const fence = "(?s)```([a-z ]*)\n(.*?)```"

// blocks returns a page's fenced blocks of one kind.
func blocks(page, kind string) (found []string) {
	for _, match := range regexp.MustCompile(fence).FindAllStringSubmatch(page, -1) {
		if match[1] == kind {
			found = append(found, match[2])
		}
	}
	return found
}

// scratchCheckout returns a folder that stands in for a built checkout, with examples that may be written to.
func scratchCheckout(t *testing.T) string {
	t.Helper()
	root, _ := filepath.Abs("../..")
	program, _ := exec.LookPath("restock")
	folder := t.TempDir()
	err := cmp.Or(
		os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(root, "examples"))),
		os.Symlink(filepath.Dir(program), filepath.Join(folder, "bin")),
	)
	for _, name := range []string{"Makefile", "go.mod", "go.sum", "core", "dsl", "plugins"} {
		err = cmp.Or(err, os.Symlink(filepath.Join(root, name), filepath.Join(folder, name)))
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

// The programs are built already. The other targets take minutes, or run this test, so make only looks them up.
const prelude = `make() {
	if [ "$1" = demo ]; then command make -o build demo; else command make -n "$@" >/dev/null; fi
}
`

func TestTheCommandsInTheDocsRun(t *testing.T) {
	t.Parallel()
	for name, page := range pages(t) {
		prose := regexp.MustCompile(fence).ReplaceAllString(page, "")
		if stray := regexp.MustCompile(`\n\n    \S.*`).FindString(prose); stray != "" {
			t.Errorf("%s: only a fenced block is run: %s", name, stray)
		}
		script := strings.Join(blocks(page, "sh"), "")
		if script == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if strings.Contains(script, "make ") {
				need(t, "make", "make", "--version")
			}
			if strings.Contains(script, "examples/python") {
				needPython(t)
			}
			if address := regexp.MustCompile(`postgres://\S+`); address.MatchString(script) {
				script = address.ReplaceAllLiteralString(script, "'"+postgrestest.Start(t).NewDatabase(t)+"'")
			}
			printed := runShell(t, scratchCheckout(t), prelude+script)
			for _, shown := range blocks(page, "text") {
				for part := range strings.SplitSeq(shown, "…\n") {
					if !strings.Contains(printed, part) && runtime.GOARCH == "amd64" {
						t.Errorf("the page shows\n%s\nbut the output is\n%s", part, printed)
					}
				}
			}
		})
	}
}

// runShell stops at the first command that fails, and ends whatever the script leaves running.
func runShell(t *testing.T, folder, script string) string {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "output"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = log.Close() }()
	shell := exec.Command("sh", "-ec", script)
	shell.Dir = folder
	shell.Stdout = log
	shell.Stderr = log
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	shell.Env = append(os.Environ(), "MAKEFLAGS=")
	if err := shell.Start(); err != nil {
		t.Fatal(err)
	}
	kill := func() { _ = syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) }
	defer kill()
	defer time.AfterFunc(10*time.Minute, kill).Stop()
	err = shell.Wait()
	printed, _ := os.ReadFile(log.Name())
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, script, printed)
	}
	return string(printed)
}

func TestTheScenariosInTheDocsAndExamplesRun(t *testing.T) {
	t.Parallel()
	var scenarios []string
	// The other examples need a plugin, and run with the commands.
	for _, folder := range []string{"costs", "networks", "paper", "policies", "sweeps"} {
		found, _ := filepath.Glob("../../examples/" + folder + "/*.yaml")
		scenarios = append(scenarios, found...)
	}
	for _, page := range pages(t) {
		for _, block := range blocks(page, "yaml") {
			if regexp.MustCompile(`^(demand|stock_points|suppliers):`).MatchString(block) {
				scenarios = append(scenarios, file(t, "item.yaml", block))
			}
		}
	}
	if len(scenarios) < 17 {
		t.Errorf("only %d scenarios were found", len(scenarios))
	}
	for _, path := range scenarios {
		command := "optimize"
		if text, _ := os.ReadFile(path); strings.Contains(string(text), "\npolicies:") {
			command = "compare"
		}
		restock(t, command, path, "--set=run.periods=200", "--set=search.budget=1500")
	}
}

func TestTheLinksInTheDocsLeadSomewhere(t *testing.T) {
	all := pages(t)
	for name, page := range all {
		for _, link := range regexp.MustCompile(`\]\(([^:)#]*)#?([^:)]*)\)`).FindAllStringSubmatch(page, -1) {
			target := name
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(name), link[1])
			}
			heading := regexp.MustCompile(`(?mi)^#+ ` + strings.ReplaceAll(link[2], "-", ",?[ -]") + `$`)
			_, err := os.Stat(filepath.Join("../..", target))
			if err != nil || link[2] != "" && !heading.MatchString(all[target]) {
				t.Errorf("%s: there is no %s", name, link[0])
			}
		}
	}
}

func TestTheFlagsInTheDocsExist(t *testing.T) {
	var help string
	for _, command := range []string{
		"", "optimize", "sweep", "compare", "study", "fit", "plan", "serve", "init", "plugin new", "orders place",
	} {
		help += string(restock(t, append(strings.Fields(command), "--help")...))
	}
	known := regexp.MustCompile(`--[a-z-]+`).FindAllString(help, -1)
	for name, page := range pages(t) {
		for _, flag := range regexp.MustCompile("`(--[a-z-]+)").FindAllStringSubmatch(page, -1) {
			if !slices.Contains(known, flag[1]) {
				t.Errorf("%s: no command has %s", name, flag[1])
			}
		}
	}
}
