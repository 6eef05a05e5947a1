package project

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// Settings returns those of a file that pass a test. Their relative paths start in the project's folder.
func (p *Project) Settings(file *File, passes func(settings.Setting) bool) (*settings.Settings, error) {
	s := &settings.Settings{Reading: reading.Options{Folder: p.Folder}}
	for _, setting := range s.Where(passes) {
		for _, text := range file.Values[setting.Name] {
			if setting.Type == settings.ScenarioType { // which is not read as a table is
				text = withPath(text, p.locate)
			}
			if err := setting.Set(text); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// Complete gives the settings of a command line the saved values of all that is not given there. Their paths then start
// in the working directory, as those of the flags do.
func (p *Project) Complete(s *settings.Settings, file *File, isGiven func(name string) bool) error {
	for _, setting := range s.Where(func(setting settings.Setting) bool { return !isGiven(setting.Name) }) {
		for _, text := range file.Values[setting.Name] {
			if setting.IsPath() {
				text = withPath(text, p.locate)
			}
			if err := setting.Set(text); err != nil {
				return fmt.Errorf("%s: %w", filepath.Join(p.Folder, FileName), err)
			}
		}
	}
	return nil
}

// Take puts the given settings of a command line in a file. It leaves out passwords, since the file may be kept in git.
func (p *Project) Take(file *File, s *settings.Settings, isGiven func(name string) bool) {
	for _, setting := range s.Where(func(setting settings.Setting) bool { return isGiven(setting.Name) }) {
		var texts []string
		for _, text := range setting.Texts() {
			if setting.IsPath() {
				text = withPath(text, p.relative)
			}
			texts = append(texts, database.WithoutPasswords(text))
		}
		file.Set(setting.Name, texts...)
	}
}

// withPath changes the path in a setting's text, which may have a prefix, or be a server's address instead.
func withPath(text string, change func(string) string) string {
	kind, path := reading.SplitKind(text)
	if path == "" || table.IsServer(path) {
		return text
	}
	return kind.Prefix(change(path))
}

// locate follows a link to the folder first, since a path may lead out of the folder that the link stands for.
func (p *Project) locate(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	folder := p.Folder
	if target, err := filepath.EvalSymlinks(folder); err == nil {
		folder = target
	}
	return filepath.Join(folder, filepath.FromSlash(path))
}

func (p *Project) relative(path string) string {
	path = filepath.Join(resolved(filepath.Dir(path)), filepath.Base(path))
	if relative, err := filepath.Rel(resolved(p.Folder), path); err == nil {
		return filepath.ToSlash(relative)
	}
	return path // it is on another drive
}

// resolved returns a folder's absolute path without links, as far as that can be found.
func resolved(folder string) string {
	if !filepath.IsAbs(folder) {
		working, _ := os.Getwd()
		folder = working + string(filepath.Separator) + folder // Join would undo a ".." before the links are followed
	}
	if target, err := filepath.EvalSymlinks(folder); err == nil {
		return target
	}
	return filepath.Clean(folder)
}
