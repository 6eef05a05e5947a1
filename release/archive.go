package main

import (
	"archive/tar"
	"archive/zip"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/output/atomicfile"
)

type file struct {
	name    string // with slashes
	mode    fs.FileMode
	content []byte
}

// An archive holds its files in one folder of its own name.
type archive struct {
	name  string
	date  time.Time
	files []file
}

func (a archive) write(folder string, p platform) (string, error) {
	if p.system == "windows" {
		path := filepath.Join(folder, a.name+".zip")
		return path, atomicfile.Write(path, a.writeZip)
	}
	path := filepath.Join(folder, a.name+".tar.gz")
	return path, atomicfile.Write(path, a.writeTar)
}

func (a archive) writeTar(w io.Writer) error {
	compressed := gzip.NewWriter(w)
	writer := tar.NewWriter(compressed)
	for _, f := range a.files {
		header := &tar.Header{
			Name: a.name + "/" + f.name, Mode: int64(f.mode), Size: int64(len(f.content)), ModTime: a.date,
		}
		if err := writer.WriteHeader(header); err != nil {
			return err
		}
		if _, err := writer.Write(f.content); err != nil {
			return err
		}
	}
	return cmp.Or(writer.Close(), compressed.Close())
}

func (a archive) writeZip(w io.Writer) error {
	writer := zip.NewWriter(w)
	for _, f := range a.files {
		header := &zip.FileHeader{Name: a.name + "/" + f.name, Method: zip.Deflate, Modified: a.date}
		header.SetMode(f.mode)
		entry, err := writer.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.content); err != nil {
			return err
		}
	}
	return writer.Close()
}

// writeChecksums lists every archive in the folder as sha256sum does, so that platforms can be built one
// at a time.
func writeChecksums(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	var sums []byte
	for _, entry := range entries {
		name := entry.Name()
		isArchive := strings.HasSuffix(name, ".tar.gz") || strings.HasSuffix(name, ".zip")
		if isArchive && strings.HasPrefix(name, "restock-") {
			content, err := os.ReadFile(filepath.Join(folder, name))
			if err != nil {
				return err
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), name)
		}
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums, 0o644)
}
