// Package scaffold writes the Go module of a new plugin.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"text/template"

	"github.com/restock-sim/restock"
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/conformance"
)

//go:embed templates
var templates embed.FS

// library is where the copy of Restock's own packages goes.
const library = "third_party/restock"

// JointPolicy is the kind of module that has a joint policy. The component's own kind is policy.
const JointPolicy sdk.Kind = "joint-policy"

// ComponentKind returns that of the component in a kind of module.
func ComponentKind(module sdk.Kind) sdk.Kind {
	if module == JointPolicy {
		return sdk.PolicyKind
	}
	return module
}

// Write creates the module in a folder that is new or empty.
func Write(folder string, kind sdk.Kind, name string) error {
	if !conformance.ValidName(name) {
		return fault.Field("", "%q cannot name a component; use lower-case words joined by hyphens, such as my-%s",
			name, kind)
	}
	if entries, err := os.ReadDir(folder); len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fault.At(folder, "exists already, and is left as it is; choose another name or --dir")
	}
	files, err := contents(kind, name)
	if err != nil {
		return err
	}
	for name, content := range files {
		target := filepath.Join(folder, filepath.FromSlash(name))
		err := errors.Join(os.MkdirAll(filepath.Dir(target), 0o755), os.WriteFile(target, content, 0o644))
		if err != nil {
			return fault.At(folder, "cannot be written: %v", err)
		}
	}
	return nil
}

func contents(kind sdk.Kind, name string) (map[string][]byte, error) {
	files := map[string][]byte{}
	err := fs.WalkDir(restock.Source(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasSuffix(name, "_test.go") &&
			!strings.Contains(name, "testdata/") {
			files[path.Join(library, name)], err = fs.ReadFile(restock.Source(), name)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	required := requirements(string(files[library+"/go.mod"]))
	files[library+"/go.mod"] = []byte("module github.com/restock-sim/restock\n\n" + required)
	files["go.sum"] = files[library+"/go.sum"]
	delete(files, library+"/go.sum")

	parsed, err := template.ParseFS(templates, "templates/*")
	if err != nil {
		return nil, err
	}
	values := map[string]string{
		"Module": string(kind), "Kind": string(ComponentKind(kind)), "Name": name,
		"Library": library, "Needs": required,
	}
	for file, source := range map[string]string{
		"main.go": string(kind), "main_test.go": "test", "go.mod": "module", "item.yaml": "item", "README.md": "readme",
	} {
		var text bytes.Buffer
		if err := parsed.ExecuteTemplate(&text, source+".tmpl", values); err != nil {
			return nil, err
		}
		files[file] = text.Bytes()
	}
	return files, nil
}

// requirements returns the Go version and the modules that the library needs, which are fewer than the program's.
func requirements(goMod string) string {
	const modules = `github.com/(agnivade|expr-lang|fatih|hashicorp|oklog)/|github.com/golang/protobuf |` +
		`github.com/mattn/go-(colorable|isatty) |gonum.org/v1/gonum |google.golang.org/|golang.org/x/(net|sys|text) `
	text := regexp.MustCompile(`(?m)^go .*`).FindString(goMod) + "\n\nrequire (\n"
	for _, line := range regexp.MustCompile(`(?m)^\t(`+modules+`).*`).FindAllString(goMod, -1) {
		text += strings.TrimSuffix(strings.TrimRight(line, "\r"), " // indirect") + " // indirect\n"
	}
	return text + ")\n"
}
