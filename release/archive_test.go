package main

import (
	"archive/zip"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func TestWindowsGetsAZip(t *testing.T) {
	a := archive{
		"restock-v1", time.Unix(1e9, 0),
		[]file{{"restock.exe", 0o755, []byte("program")}, {"docs/guides/install.md", 0o644, []byte("page")}},
	}
	path, err := a.write(t.TempDir(), platform{"windows", "arm64"})
	if err != nil || filepath.Base(path) != "restock-v1.zip" {
		t.Fatalf("got %s, %v", path, err)
	}
	unpacked, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = unpacked.Close() }()
	for _, f := range a.files {
		content, err := fs.ReadFile(unpacked, "restock-v1/"+f.name)
		if err != nil || !slices.Equal(content, f.content) {
			t.Errorf("%s holds %q: %v", f.name, content, err)
		}
	}
}

func TestStrayFilesAreNotShipped(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{
		"examples/item.yaml", "examples/private.csv", "examples/.hidden", "examples/__pycache__/a.pyc",
		"examples/go-plugin/restock-plugin-built",
	} {
		put(t, filepath.Join(root, name), nil)
	}
	names, err := sourceFiles(root, "examples")
	if err != nil || !slices.Equal(names, []string{"examples/item.yaml", "examples/private.csv"}) {
		t.Errorf("outside a checkout: got %q, %v", names, err)
	}
	need(t, "git")
	for _, args := range [][]string{{"init"}, {"add", "examples/item.yaml"}} {
		if _, err := output(exec.Command("git", append([]string{"-C", root}, args...)...)); err != nil {
			t.Fatal(err)
		}
	}
	if names, err := sourceFiles(root, "examples"); err != nil || !slices.Equal(names, []string{"examples/item.yaml"}) {
		t.Errorf("in a checkout: got %q, %v", names, err)
	}
}

func put(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Fatal(err)
	}
}

// need skips a test whose tool is missing, except in CI, which has them all.
func need(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") != "" {
			t.Fatal(err)
		} else if err != nil {
			t.Skipf("this test needs %s", tool)
		}
	}
}
