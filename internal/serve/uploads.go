package serve

import (
	"embed"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/output/atomicfile"
)

const (
	// maxUploads bounds the disk that a session can fill. A plan takes seven files at most.
	maxUploads = 100
	// longestName, in bytes, leaves room for the name of a temporary file within the usual limit of 255.
	longestName = 200
)

// The uploads are the only files that the page reads.
type uploads struct {
	folder string
	names  []string
}

func (s *session) upload(r *http.Request) (any, error) {
	name := r.URL.Query().Get("name")
	if r.ContentLength > table.MaxFileBytes {
		return nil, fault.At(name, "is larger than %d GiB; split it, or leave out columns", table.MaxFileBytes>>30)
	}
	return nil, s.store(name, http.MaxBytesReader(nil, r.Body, table.MaxFileBytes))
}

// store keeps a file under its name. If it fails, an earlier file of that name stays as it was.
func (s *session) store(name string, content io.Reader) error {
	if err := checkName(name); err != nil {
		return err
	}
	_, uploads := s.inputs()
	if len(uploads.names) >= maxUploads && !slices.Contains(uploads.names, name) {
		return fault.At(name, "is one more than the %d files that the page holds; start it again", maxUploads)
	}
	err := atomicfile.Write(filepath.Join(uploads.folder, name), func(w io.Writer) error {
		_, err := io.Copy(w, content)
		return err
	})
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.uploadCount++
	if !slices.Contains(s.uploads.names, name) {
		s.uploads.names = slices.Concat(s.uploads.names, []string{name})
	}
	return nil
}

// checkName refuses a name that is not that of a new file within the folder of the uploads.
func checkName(name string) error {
	isPlain := filepath.IsLocal(name) && name != "." && !strings.ContainsAny(name, `/\`) &&
		!strings.ContainsFunc(name, unicode.IsControl) && len(name) <= longestName
	if !isPlain {
		return fault.Field("", "a file cannot be uploaded under the name %q; rename it", name)
	}
	return nil
}

// The sample is a made-up catalogue of a kitchen shop.
//
//go:embed sample
var sampleFiles embed.FS

// loadSample stores the sample's files, and returns the form that plans them.
func (s *session) loadSample(*http.Request) (any, error) {
	filled := form{"holding-rate": "25%", "order-cost": "4", "fill-rate": "97%", "holdout": "8"}
	for _, kind := range []string{"demand", "items", "stock", "open-orders"} {
		filled[kind] = "sample-" + kind + ".csv"
		content, err := sampleFiles.Open("sample/" + kind + ".csv")
		if err != nil {
			return nil, err
		}
		if err := s.store(filled[kind], content); err != nil {
			return nil, err
		}
	}
	return filled, nil
}
