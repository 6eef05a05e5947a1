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

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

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
