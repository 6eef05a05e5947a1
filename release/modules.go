package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A module is a dependency that is linked into one of the programs.
type module struct {
	path, version string
	folder        fs.FS
	packages      []string // the linked ones, as folders within the module
	licences      []string
	texts         []file
}

// linkedModules returns the modules of all the programs on a platform, in the order of their paths.
func linkedModules(root string, p platform) ([]*module, error) {
	listing, err := p.goCommand(root, "list", "-deps", "-json=ImportPath,Module", "./cmd/...")
	if err != nil {
		return nil, err
	}
	modules := map[string]*module{}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var listed struct {
			ImportPath string
			Module     *struct {
				Path, Version, Dir string
				Main               bool
			}
		}
		if err := decoder.Decode(&listed); err != nil {
			return nil, err
		}
		if from := listed.Module; from != nil && !from.Main {
			if modules[from.Path] == nil {
				modules[from.Path] = &module{path: from.Path, version: from.Version, folder: os.DirFS(from.Dir)}
			}
			m := modules[from.Path]
			m.packages = append(m.packages, path.Clean("."+strings.TrimPrefix(listed.ImportPath, from.Path)))
		}
	}
	return slices.SortedFunc(maps.Values(modules), func(a, b *module) int {
		return strings.Compare(a.path, b.path)
	}), nil
}

// readTexts reads the licences and notices in the folders of the linked packages and above them, and
// those that match further patterns.
func (m *module) readTexts(patterns []string) error {
	legal := regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying|copyright|notice|patents)`)
	folders := map[string]bool{".": true}
	for _, folder := range m.packages {
		for ; folder != "."; folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	var names []string
	for folder := range folders {
		entries, err := fs.ReadDir(m.folder, folder)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if !entry.IsDir() && legal.MatchString(entry.Name()) && path.Ext(entry.Name()) != ".go" {
				names = append(names, path.Join(folder, entry.Name()))
			}
		}
	}
	for _, pattern := range patterns {
		matches, _ := fs.Glob(m.folder, pattern) // a bad pattern matches nothing
		if len(matches) == 0 {
			return fmt.Errorf("%s has no file %s; correct its line in %s", m.path, pattern, registerPath)
		}
		names = append(names, matches...)
	}
	slices.Sort(names)
	m.texts = nil
	for _, name := range slices.Compact(names) {
		content, err := fs.ReadFile(m.folder, name)
		if err != nil {
			return err
		}
		m.texts = append(m.texts, file{name: name, content: content})
	}
	return nil
}

// digest changes when any of the module's texts does.
func (m *module) digest() string {
	const digestBytes = 6 // it only has to show a change, and is typed into the register by hand
	sum := sha256.New()
	for _, text := range m.texts {
		sum.Write(text.content)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:digestBytes])
}
