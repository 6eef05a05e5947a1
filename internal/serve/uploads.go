package serve

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/project"
)

const (
	// maxUploads bounds the disk that a session can fill, and allows for a year of daily files.
	maxUploads = 400
	// longestName, in bytes, leaves room for a number within the usual limit of 255.
	longestName = 200
)

// upload stores a file, and returns the name that it has got.
func (s *session) upload(r *http.Request) (any, error) {
	name := r.URL.Query().Get("name")
	if r.ContentLength > table.MaxFileBytes {
		return nil, fault.At(name, "is larger than %d GiB; split it, or leave out columns", table.MaxFileBytes>>30)
	}
	saved := time.Now()
	if milliseconds, err := strconv.ParseInt(r.URL.Query().Get("saved"), 10, 64); err == nil {
		saved = time.UnixMilli(milliseconds)
	}
	return s.store(name, http.MaxBytesReader(nil, r.Body, table.MaxFileBytes), saved)
}

// store never replaces a file. If one of the name has another content, the new one gets a number.
func (s *session) store(name string, content io.Reader, saved time.Time) (string, error) {
	desk := s.current()
	switch kind, _ := reading.SplitKind(name); {
	case !isPlainName(name) || kind != "":
		return "", fault.Field("", "a file cannot be uploaded under the name %q; rename it", name)
	case len(desk.uploads) >= maxUploads:
		return "", fault.At(name, "is one more than the %d files that the page takes; start it again", maxUploads)
	}
	partial, err := os.CreateTemp(desk.Folder, ".restock-*")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.Remove(partial.Name()) }()
	_, err = io.Copy(partial, content)
	if err := cmp.Or(err, partial.Sync(), partial.Close(), os.Chtimes(partial.Name(), saved, saved)); err != nil {
		return "", err
	}
	s.storing.Lock()
	defer s.storing.Unlock()
	name = freeName(desk.Folder, name, partial.Name())
	if err := os.Rename(partial.Name(), filepath.Join(desk.Folder, name)); err != nil {
		return "", err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.desk.Project == desk.Project && !slices.Contains(s.desk.uploads, name) {
		s.desk.uploads = slices.Concat(s.desk.uploads, []string{name})
	}
	return name, nil
}

// freeName returns the first name such as "sales (2).csv" that no file has, or one with the same content as another.
func freeName(folder, wanted, other string) string {
	stem, extension, hasExtension := strings.Cut(wanted, ".")
	if hasExtension {
		extension = "." + extension
	}
	for name, number := wanted, 2; ; number++ {
		path := filepath.Join(folder, name)
		if info, err := os.Lstat(path); err != nil || info.Mode().IsRegular() && haveSameContent(path, other) {
			return name
		}
		name = fmt.Sprintf("%s (%d)%s", stem, number, extension)
	}
}

func haveSameContent(path, other string) bool {
	first, firstErr := os.Stat(path)
	second, secondErr := os.Stat(other)
	if firstErr != nil || secondErr != nil || first.Size() != second.Size() {
		return false
	}
	firstSum, firstErr := host.Checksum(path)
	secondSum, secondErr := host.Checksum(other)
	return firstErr == nil && secondErr == nil && firstSum == secondSum
}

// isPlainName reports whether a name is that of an ordinary file directly within a folder.
func isPlainName(name string) bool {
	return filepath.IsLocal(name) && !project.IsReserved(name) && !strings.ContainsAny(name, `/\`) &&
		!strings.ContainsFunc(name, unicode.IsControl) && len(name) <= longestName
}

type addition struct {
	Kind  reading.Kind
	Names []string
}

// addFiles gives some uploads their places, and returns what became of them.
func (s *session) addFiles(r *http.Request, asked addition) (any, error) {
	desk := s.current()
	for _, name := range asked.Names {
		if !slices.Contains(desk.uploads, name) {
			return nil, fault.At(name, "has not been uploaded; add the file first")
		}
	}
	file, err := desk.File()
	if err != nil {
		return nil, err
	}
	before := maps.Clone(file.Values)
	if slices.Equal(before["demand"], []string{sampleName("demand")}) {
		clear(file.Values) // nothing of the sample belongs in a real plan
	}
	// Reading takes long, so it is done outside the project's lock, and only what it has changed is written.
	told, err := desk.Add(r.Context(), file, asked.Kind, asked.Names...)
	if err != nil {
		return nil, err
	}
	return told, desk.Edit(r.Context(), func(latest *project.File) error {
		for _, name := range slices.Concat(slices.Collect(maps.Keys(before)), slices.Collect(maps.Keys(file.Values))) {
			if !slices.Equal(before[name], file.Values[name]) {
				latest.Set(name, file.Values[name]...)
			}
		}
		return nil
	})
}
