//go:build slow

package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// Compiling for another system takes minutes, nearly all of it in the dependencies. Checking the types
// finds the same mistakes, and needs only the dependencies' declarations.
func TestTheProgramsTypeCheckOnOtherSystems(t *testing.T) {
	root, _ := filepath.Abs("..")
	for _, p := range []platform{{"darwin", "arm64"}, {"windows", "amd64"}} {
		loaded, err := packages.Load(&packages.Config{
			Mode: packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedTypes |
				packages.NeedModule,
			Dir: root, Env: p.environment(),
			ParseFile: func(files *token.FileSet, name string, source []byte) (*ast.File, error) {
				parsed, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
				if err == nil && !strings.HasPrefix(name, root+string(filepath.Separator)) {
					for _, declaration := range parsed.Decls {
						if function, ok := declaration.(*ast.FuncDecl); ok {
							function.Body = nil
						}
					}
				}
				return parsed, err
			},
		}, "./cmd/...")
		if err != nil || len(loaded) != 4 {
			t.Fatalf("%s: %d programs: %v", p, len(loaded), err)
		}
		for pkg := range packages.Postorder(loaded) {
			for _, err := range pkg.Errors {
				if pkg.Module != nil && pkg.Module.Main {
					t.Errorf("%s: %v", p, err)
				}
			}
		}
	}
}
