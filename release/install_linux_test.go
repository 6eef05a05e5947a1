//go:build slow

package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// A user has a home of their own, no plugins, and this machine's Go.
type user struct {
	home        string
	environment []string
}

func newUser(t *testing.T) user {
	t.Helper()
	u := user{home: filepath.Join(t.TempDir(), "a home")}
	// With telemetry, Go would still write here while the folder is removed.
	put(t, filepath.Join(u.home, ".config/go/telemetry/mode"), []byte("off"))
	settings := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOFLAGS", "GOENV"}
	values, err := output(exec.Command("go", append([]string{"env"}, settings...)...))
	if err != nil {
		t.Fatal(err)
	}
	unset := []string{"RESTOCK_PLUGIN_PATH", "XDG_CONFIG_HOME", "MAKEFLAGS", "DESTDIR", "PLATFORMS"}
	u.environment = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(unset, name)
	})
	for i, name := range settings {
		u.environment = append(u.environment, name+"="+strings.Split(string(values), "\n")[i])
	}
	u.environment = append(u.environment, "HOME="+u.home)
	return u
}

// run runs a line of sh in a folder, and wants each of some texts in its output.
func (u user) run(t *testing.T, folder, line string, wanted ...string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "sh", "-ec", line)
	command.Dir = folder
	command.Env = u.environment
	printed, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, printed)
	}
	for _, want := range wanted {
		if !strings.Contains(string(printed), want) {
			t.Errorf("%s: %q is not in\n%s", line, want, printed)
		}
	}
}

// freshTree copies the source, without what was built and without Git.
func freshTree(t *testing.T) string {
	t.Helper()
	tree := filepath.Join(t.TempDir(), "tree")
	err := fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		skipped := name[0] == '.' || slices.Contains([]string{"bin", "dist", "out"}, name)
		if skipped && entry.IsDir() {
			return fs.SkipDir
		}
		if skipped || !entry.Type().IsRegular() {
			return nil
		}
		content, err := os.ReadFile(filepath.Join("..", name))
		put(t, filepath.Join(tree, name), content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestInstallingBothWays(t *testing.T) {
	need(t, "make", "tar", "sha256sum", "bash")
	const name = "restock-v1.2.3-linux-" + runtime.GOARCH
	u := newUser(t)
	tree := freshTree(t)
	u.run(t, tree, "make install 'PREFIX=~/.local' VERSION=v1.2.3")
	u.run(t, tree, "make dist VERSION=v1.2.3 PLATFORMS=linux/"+runtime.GOARCH+`; mv dist "$HOME"`)
	if err := os.RemoveAll(tree); err != nil {
		t.Fatal(err)
	}
	// The manual's steps, for a second user.
	manual, _ := os.ReadFile("../docs/guides/install.md")
	steps := regexp.MustCompile("(?s)```sh archive\n(.*?)```").FindStringSubmatch(string(manual))[1]
	steps = strings.ReplaceAll(steps, "restock-VERSION-linux-amd64", name)
	u.run(t, filepath.Join(u.home, "dist"), `HOME="$HOME/second"`+"\n"+steps+"~/.local/bin/restock plugin list",
		name+".tar.gz: OK", "min-max")
	const unpacked = "second/.local/opt/" + name
	u.run(t, filepath.Join(u.home, unpacked), "cat LICENSE THIRD_PARTY_NOTICES.txt README.md docs/guides/install.md; "+
		"test -x examples/python/restock-plugin-python.py",
		"Apache License", "Mozilla Public License", "The FreeType Project LICENSE", "SIL OPEN FONT LICENSE",
		"Bigelow & Holmes")

	for way, folder := range map[string]string{"make install": ".local/bin", "archive": unpacked} {
		t.Run(way, func(t *testing.T) {
			folder := filepath.Join(u.home, folder)
			links := t.TempDir()
			work := t.TempDir()
			if err := os.Symlink(filepath.Join(folder, "restock"), filepath.Join(links, "restock")); err != nil {
				t.Fatal(err)
			}
			on := func(path string) user {
				return user{u.home, append(slices.Clone(u.environment), "PATH="+path+":"+os.Getenv("PATH"))}
			}
			on(folder).run(t, work, "restock --version; restock plugin list", "restock v1.2.3\nengine revision",
				"min-max", "genetic", "rinott")
			linked := on(links)
			linked.run(t, work, "restock init; restock optimize item.yaml --report item.html --set run.periods=300; "+
				"grep -c '<svg' item.html", "Best policy")
			// These flags are the Makefile's, so that the dependencies are not compiled again.
			linked.run(t, work, "restock plugin new policy mine; cd restock-plugin-mine; "+
				"CGO_ENABLED=0 go build -trimpath; restock plugin check ./restock-plugin-mine")
			linked.run(t, work, "restock __complete optimize --plugin-timeout 1m --plugin-dir restock-plugin-mine "+
				"--policy mi", "min-max\t", "mine\t")
		})
	}

	t.Run("bash completes", func(t *testing.T) {
		const library = "/usr/share/bash-completion/bash_completion"
		if _, err := os.Stat(library); err != nil && os.Getenv("CI") == "" {
			t.Skip("this test needs bash-completion")
		}
		u.run(t, t.TempDir(), `PATH="$HOME/.local/bin:$PATH" bash -c '. `+library+`
			. ~/.local/share/bash-completion/completions/restock
			COMP_WORDS=(restock optimize --plugin-timeout 1m --policy min-max,or) COMP_CWORD=5
			COMP_LINE="${COMP_WORDS[*]}"; COMP_POINT=${#COMP_LINE}
			__start_restock; echo "<${COMPREPLY[*]}>"'`, ",order-up-to>")
	})

	theirs := filepath.Join(u.home, ".local/bin/restock-plugin-theirs")
	put(t, theirs, nil)
	u.run(t, "..", "make uninstall 'PREFIX=~/.local'")
	err := filepath.WalkDir(filepath.Join(u.home, ".local"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && path != theirs {
			t.Errorf("make uninstall left %s", path)
		}
		return err
	})
	if _, statErr := os.Stat(theirs); err != nil || statErr != nil {
		t.Errorf("the user's own plugin must stay: %v", errors.Join(err, statErr))
	}
}
