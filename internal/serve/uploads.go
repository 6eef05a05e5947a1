package serve

import (
	"cmp"
	"context"
	"crypto/sha256"
	"embed"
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
	own, _ := os.Stat(other)
	for name, number := wanted, 2; ; number++ {
		path := filepath.Join(folder, name)
		info, err := os.Lstat(path)
		if err != nil || own != nil && info.Mode().IsRegular() && info.Size() == own.Size() &&
			hashOf(path) == hashOf(other) {
			return name
		}
		name = fmt.Sprintf("%s (%d)%s", stem, number, extension)
	}
}

// hashOf returns the path itself for a file that cannot be read, which thus equals no other.
func hashOf(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return path
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return path
	}
	return string(hash.Sum(nil))
}

// isPlainName reports whether a name is that of an ordinary file directly within a folder.
func isPlainName(name string) bool {
	return filepath.IsLocal(name) && !project.IsReserved(name) && !strings.ContainsAny(name, `/\`) &&
		!strings.ContainsFunc(name, unicode.IsControl) && len(name) <= longestName
}

// addFiles gives some uploads their places, and returns what became of them.
func (s *session) addFiles(r *http.Request) (any, error) {
	var asked struct {
		Kind  reading.Kind
		Names []string
	}
	if err := decode(r, &asked); err != nil {
		return nil, err
	}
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

// unlessCancelled returns as soon as the context ends, even if the work is in a stretch that does not look at it.
func unlessCancelled[Result any](ctx context.Context, work func() (Result, error)) (none Result, _ error) {
	var result Result
	done := make(chan error, 1)
	go func() {
		done <- withoutPanic(ctx, func(context.Context) (err error) {
			result, err = work()
			return err
		})
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// The sample is a made-up catalogue of a kitchen shop.
//
//go:embed sample
var sampleFiles embed.FS

func sampleName(kind string) string { return "sample-" + kind + ".csv" }

// loadSample stores the sample's files, and returns the form that plans them.
func (s *session) loadSample(*http.Request) (any, error) {
	filled := form{"holding-rate": "25%", "order-cost": "4", "fill-rate": "97%", "holdout": "8", "today": "2025-12-29"}
	for _, kind := range []string{"demand", "items", "stock", "open-orders"} {
		content, err := sampleFiles.Open("sample/" + kind + ".csv")
		if err != nil {
			return nil, err
		}
		filled[kind], err = s.store(sampleName(kind), content, time.Now())
		if err != nil {
			return nil, err
		}
	}
	return filled, nil
}
