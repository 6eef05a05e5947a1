package promises

import (
	"archive/zip"
	"bytes"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

const module = "github.com/restock-sim/restock"

// importablePackages returns the types of the packages that another module can import.
func importablePackages(t *testing.T) (importable []*types.Package) {
	t.Helper()
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: root}
	loaded, err := packages.Load(config, ".", "./core/...", "./dsl/...", "./plugins/...")
	check(t, err)
	for _, pkg := range loaded {
		for _, err := range pkg.Errors {
			t.Fatal(err)
		}
		if !strings.Contains(pkg.PkgPath, "/internal/") {
			importable = append(importable, pkg.Types)
		}
	}
	return importable
}

// isIntended reports whether a change that apidiff calls incompatible is part of the design.
func isIntended(change string) bool {
	// The engine's revision is there to change. A call that is added to the protocol adds a method to the generated
	// client's interface, which only the generated code implements.
	intended := regexp.MustCompile(`^\./(core/inventory\.Revision: value changed|` +
		`plugins/sdk/protocol\.PluginClient\.\w+: added)`)
	return intended.MatchString(change)
}

func TestExportedGoNames(t *testing.T) {
	path := filepath.Join(released, "go-api.zip")
	today := importablePackages(t)
	if _, err := os.Stat(path); err == nil || !*renew {
		promised := &apidiff.Module{Path: module, Packages: readExportData(t, path)}
		for _, change := range apidiff.ModuleChanges(promised, &apidiff.Module{Path: module, Packages: today}).Changes {
			if !change.Compatible && !isIntended(change.Message) {
				t.Errorf("this breaks code that was written for the release: %s", change.Message)
			}
		}
	}
	if *renew && !t.Failed() {
		writeExportData(t, path, today)
	}
}

// The archive holds the export data of each package, under its import path and this suffix.
const exportSuffix = ".export"

func readExportData(t *testing.T, path string) (promised []*types.Package) {
	t.Helper()
	archive, err := zip.OpenReader(path)
	check(t, err)
	defer func() { _ = archive.Close() }()
	imports := map[string]*types.Package{}
	for _, file := range archive.File {
		data, err := file.Open()
		check(t, err)
		pkg, err := gcexportdata.Read(data, token.NewFileSet(), imports, strings.TrimSuffix(file.Name, exportSuffix))
		check(t, err)
		promised = append(promised, pkg)
	}
	return promised
}

func writeExportData(t *testing.T, path string, offered []*types.Package) {
	t.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, pkg := range offered {
		file, err := archive.Create(pkg.Path() + exportSuffix)
		check(t, err)
		check(t, gcexportdata.Write(file, token.NewFileSet(), pkg)) // with an empty file set, it records no file's path
	}
	check(t, archive.Close())
	check(t, os.WriteFile(path, content.Bytes(), 0o644))
}
