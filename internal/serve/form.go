package serve

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/internal/run/project"
)

// A form is what the user has typed for some settings, by their names. A setting that repeats has a value a line.
type form map[string]string

// isOnPage reports whether the page can give a setting. The others could name any file.
func isOnPage(setting settings.Setting) bool { return setting.Title != "" || readsTables(setting) }

func readsTables(setting settings.Setting) bool {
	return setting.Group == settings.Files || setting.Group == settings.Reading
}

func isAny(settings.Setting) bool { return true }

// formOf returns the part of a project's file that the page shows.
func formOf(file *project.File) form {
	f := form{}
	for _, setting := range new(settings.Settings).Where(isOnPage) {
		if texts := file.Values[setting.Name]; len(texts) > 0 {
			f[setting.Name] = strings.Join(texts, "\n")
		}
	}
	return f
}

// pathsOf returns the tables that a project's file names.
func pathsOf(file *project.File) (paths []string) {
	for _, setting := range new(settings.Settings).Where(isOnPage) {
		if setting.IsPath() {
			paths = append(paths, file.Values[setting.Name]...)
		}
	}
	return paths
}

// applyTo changes those of a file's settings that the form has. It refuses whatever could name a file that the project
// does not have yet, unless that is an upload.
func (f form) applyTo(file *project.File, uploaded []string) error {
	known := pathsOf(file)
	for _, setting := range new(settings.Settings).Where(isOnPage) {
		text, isGiven := f[setting.Name]
		if !isGiven {
			continue
		}
		if !readsTables(setting) { // a file's name or a header may end in a space
			text = strings.TrimSpace(text)
		}
		texts := table.Sources(text)
		for _, text := range texts {
			kind, _ := reading.SplitKind(text) // a path with a prefix is not the upload of that name
			isUpload := kind == "" && slices.Contains(uploaded, text)
			switch {
			case setting.IsPath() && !isUpload && !slices.Contains(known, text):
				return fault.At(table.NameOf(text), "has not been uploaded; add the file first")
			case !readsTables(setting) && strings.Contains(text, "{"): // such as {history: FILE}
				return fault.At(titleOf(setting.Name, ""), "is %q; on the page it must be a plain figure or name", text)
			}
		}
		file.Set(setting.Name, texts...)
	}
	return nil
}

// titleOf returns what the page calls a setting, with the value that is meant, if any.
func titleOf(name, value string) string {
	for _, setting := range new(settings.Settings).All() {
		if setting.Name == name && setting.Title != "" {
			name = setting.Title
		}
	}
	return "“" + strings.TrimSuffix(name+": "+value, ": ") + "”"
}
