package main

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// readDocuments returns what every archive holds besides the programs and the notices.
func readDocuments(root string) (documents []file, _ error) {
	names, err := sourceFiles(root, "LICENSE", "README.md", "CONTRIBUTING.md", "docs", "examples")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if strings.HasPrefix(name, "docs/generate/") {
			continue
		}
		content, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			return nil, err
		}
		mode := fs.FileMode(0o644)
		if bytes.HasPrefix(content, []byte("#!")) { // not every file system keeps the executable bit
			mode = 0o755
		}
		documents = append(documents, file{name, mode, content})
	}
	return documents, nil
}

// sourceFiles lists the files under some paths. In a checkout those are the ones that Git tracks, so
// that nobody's own data is shipped by accident. Elsewhere they are all but the hidden and the built.
func sourceFiles(root string, paths ...string) (names []string, _ error) {
	if _, err := os.Stat(filepath.Join(root, ".git")); err == nil {
		command := exec.Command("git", append([]string{"ls-files", "-z", "--"}, paths...)...)
		command.Dir = root
		tracked, err := output(command)
		return strings.FieldsFunc(string(tracked), func(r rune) bool { return r == 0 }), err
	}
	for _, path := range paths {
		err := fs.WalkDir(os.DirFS(root), path, func(name string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			stray := strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__" ||
				strings.HasPrefix(name, "examples/go-plugin/restock-plugin-")
			switch {
			case stray && entry.IsDir():
				return fs.SkipDir
			case !stray && !entry.IsDir():
				names = append(names, name)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return names, nil
}
