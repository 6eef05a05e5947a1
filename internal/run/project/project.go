// Package project owns a folder that remembers: its settings in restock.yaml, and its plans, the buyer's own quantities
// and her placed orders in a database beside that. The terminal and the page share it, even at the same time.
package project

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/run/queue"
)

// The project's own files.
const (
	FileName     = "restock.yaml"
	DatabaseName = "restock.db"
	// FontName is a TrueType font that the user may add, for orders in a script that the built-in one lacks.
	FontName = "orders.ttf"
)

// A Project is an open folder. Close it.
type Project struct {
	Folder string
	store  *queue.Store
}

// Exists reports whether a folder holds a project.
func Exists(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, FileName))
	return err == nil
}

// Open opens a project, and creates its folder and its database if need be.
func Open(ctx context.Context, folder string, log zerolog.Logger) (*Project, error) {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return nil, fault.At(folder, "cannot be a project's folder: %v", err)
	}
	store, err := queue.Open(ctx, filepath.Join(folder, DatabaseName), log)
	if err != nil {
		return nil, err
	}
	return &Project{Folder: folder, store: store}, nil
}

// Close closes the database.
func (p *Project) Close() { p.store.Close() }

// CopyTo makes a new project of one whose files all lie directly in its folder. It appears whole, or not at all.
func (p *Project) CopyTo(ctx context.Context, folder string) error {
	if _, err := os.Lstat(folder); err == nil {
		return fault.At(folder, "exists already; choose another name")
	}
	if err := os.MkdirAll(filepath.Dir(folder), 0o755); err != nil {
		return err
	}
	partial, err := os.MkdirTemp(filepath.Dir(folder), ".restock-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(partial) }()
	entries, err := os.ReadDir(p.Folder)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); name == FileName || !IsReserved(name) {
			if err := copyFile(filepath.Join(p.Folder, name), filepath.Join(partial, name)); err != nil {
				return err
			}
		}
	}
	if err := p.store.CopyTo(ctx, filepath.Join(partial, DatabaseName)); err != nil {
		return err
	}
	return os.Rename(partial, folder)
}

// IsReserved reports whether a name is that of a hidden file or of one of the project's own, such as a journal.
func IsReserved(name string) bool {
	name = strings.ToLower(name)
	return name == FileName || name == FontName || strings.HasPrefix(name, DatabaseName) || strings.HasPrefix(name, ".")
}

// copyFile keeps the file's time, which is a part of its stamp.
func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	err = atomicfile.Write(to, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
	if err != nil {
		return err
	}
	return os.Chtimes(to, time.Time{}, info.ModTime())
}
