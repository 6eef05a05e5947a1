package project

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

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

// Stamps returns, for each setting that names files, a text that changes whenever one of them does.
func (p *Project) Stamps(file *File) map[string]string {
	stamps := map[string]string{}
	for _, setting := range new(settings.Settings).Where(settings.Setting.IsPath) {
		var marks strings.Builder
		for _, info := range p.filesOf(file, setting.Name) {
			fmt.Fprintln(&marks, info.Name(), info.Size(), info.ModTime().UnixNano())
		}
		if marks.Len() > 0 {
			stamps[setting.Name] = digest(marks.String())
		}
	}
	return stamps
}

// filesOf returns the files that a setting names, with those of a folder in its place.
func (p *Project) filesOf(file *File, name string) (files []os.FileInfo) {
	for _, text := range file.Values[name] {
		_, path := reading.SplitKind(text)
		paths := []string{p.locate(path)}
		entries, _ := os.ReadDir(paths[0])
		for _, entry := range entries {
			paths = append(paths, filepath.Join(paths[0], entry.Name()))
		}
		for _, path := range paths {
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !IsReserved(info.Name()) {
				files = append(files, info)
			}
		}
	}
	return files
}

// savedAt returns when the newest file of a setting was written, or zero if it has none.
func (p *Project) savedAt(file *File, name string) (latest time.Time) {
	for _, info := range p.filesOf(file, name) {
		if info.ModTime().After(latest) {
			latest = info.ModTime()
		}
	}
	return latest
}

// Inputs returns a text that changes with all that a plan uses of a project's file, and of the files that it names.
func (p *Project) Inputs(file *File) string { return digest(file.Values, file.Kept, p.Stamps(file)) }

func digest(values ...any) string {
	text, _ := json.Marshal(values) // they are plain values
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}
