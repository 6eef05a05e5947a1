package serve

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// A form is what the user has typed for each setting, by its name. A setting that repeats has a value a line.
type form map[string]string

// isOnPage reports whether the page can give a setting. The others could name any file.
func isOnPage(setting settings.Setting) bool { return setting.Title != "" || readsTables(setting) }

func readsTables(setting settings.Setting) bool {
	return setting.Group == settings.Files || setting.Group == settings.Reading
}

// check refuses a form that could name any file but an upload.
func (f form) check(uploaded []string) error {
	for _, setting := range new(settings.Settings).Where(isOnPage) {
		text := f[setting.Name]
		kind, _ := reading.SplitKind(text) // a path with a prefix is not the upload of that name
		switch {
		case setting.IsPath() && text != "" && (!slices.Contains(uploaded, text) || kind != ""):
			return fault.At(table.NameOf(text), "has not been uploaded; add the file first")
		case !readsTables(setting) && strings.Contains(text, "{"): // such as {history: FILE}
			return fault.At("--"+setting.Name, "is %q; on the page it must be a plain figure or name", text)
		}
	}
	return nil
}

// settings fills the settings that pass a test, from a form that has passed its check.
func (f form) settings(folder string, passes func(settings.Setting) bool) (*settings.Settings, error) {
	s := &settings.Settings{Reading: reading.Options{Folder: folder}}
	for _, setting := range s.Where(passes) {
		texts := []string{f[setting.Name]}
		switch {
		case setting.Repeats:
			texts = strings.FieldsFunc(texts[0], func(c rune) bool { return c == '\n' })
		case !readsTables(setting): // a file's name or a header may end in a space
			texts[0] = strings.TrimSpace(texts[0])
		}
		for _, text := range texts {
			if err := setting.Set(text); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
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
