package promises

import (
	"archive/zip"
	"bytes"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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
	if _, err := os.Stat(path); err == nil || !*renew {
		promised := &apidiff.Module{Path: module, Packages: readExportData(t, path)}
		today := &apidiff.Module{Path: module, Packages: importablePackages(t)}
		changes := followMoves(promised, today)
		for _, change := range append(changes, apidiff.ModuleChanges(promised, today).Changes...) {
			if !change.Compatible && !isIntended(change.Message) {
				t.Errorf("this breaks code that was written for the release: %s", change.Message)
			}
		}
	}
	if *renew && !t.Failed() {
		writeExportData(t, path, importablePackages(t))
	}
}

// followMoves returns the changes within the types that have moved to a new package and left an alias behind.
//
// To a program such a type is the same, but apidiff knows a type by its name and its package's path. So the new package
// takes the old path, with only those types in it, and is compared with the old one too.
func followMoves(promised, today *apidiff.Module) (changes []apidiff.Change) {
	staysBehind := regexp.MustCompile(`^\w+: removed$`) // the comparison of the modules finds a name that is gone
	for _, old := range promised.Packages {
		at := slices.IndexFunc(today.Packages, func(p *types.Package) bool { return p.Path() == old.Path() })
		if at < 0 {
			continue
		}
		homes := movedTypes(old, today.Packages[at])
		for home, moved := range homes {
			today.Packages = slices.DeleteFunc(today.Packages, func(p *types.Package) bool { return p == home })
			*home = *types.NewPackage(old.Path(), old.Name())
			for _, name := range moved {
				home.Scope().Insert(name)
			}
		}
		for home := range homes {
			for _, change := range apidiff.Changes(old, home).Changes {
				if !staysBehind.MatchString(change.Message) {
					changes = append(changes, change)
				}
			}
		}
	}
	return changes
}

// movedTypes returns the types that a package defined and now has aliases of, by the package that now defines them.
func movedTypes(old, today *types.Package) map[*types.Package][]*types.TypeName {
	homes := map[*types.Package][]*types.TypeName{}
	for _, name := range old.Scope().Names() {
		was, wasType := old.Scope().Lookup(name).(*types.TypeName)
		is, isType := today.Scope().Lookup(name).(*types.TypeName)
		if !wasType || !isType || was.IsAlias() {
			continue
		}
		if named, ok := types.Unalias(is.Type()).(*types.Named); ok && named.Obj().Pkg() != today {
			homes[named.Obj().Pkg()] = append(homes[named.Obj().Pkg()], named.Obj())
		}
	}
	return homes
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
