// Package tabletest saves the tables that tests of the readers need, and checks what is read or refused.
package tabletest

import (
	"archive/zip"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "modernc.org/sqlite" // the driver of SQLite

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/typed"
)

// Saved writes each content to a file, and returns the path of the only one or else of their folder.
func Saved(t *testing.T, contents ...string) string {
	t.Helper()
	folder := t.TempDir()
	for i, content := range contents {
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("f%d.csv", i)), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if len(contents) == 1 {
		return filepath.Join(folder, "f0.csv")
	}
	return folder
}

// Refused fails the test unless err is an input error that holds each of the wanted texts.
func Refused(t *testing.T, err error, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}

// Lines is a typed.Sink that keeps the names and each row as a line, with bars between the cells.
type Lines []string

// Columns keeps the names.
func (l *Lines) Columns(names []string) error {
	*l = append(*l, strings.Join(names, "|"))
	return nil
}

// Row keeps a row.
func (l *Lines) Row(cells []typed.Cell) error {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = cell.Text
	}
	return l.Columns(texts)
}

// String puts slashes between the lines.
func (l Lines) String() string { return strings.Join(l, " / ") }

// Zipped returns an archive of some files, each given by its name and then its content.
func Zipped(namesAndContents ...string) string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for pair := range slices.Chunk(namesAndContents, 2) {
		member, _ := archive.Create(pair[0]) // writing to memory does not fail
		_, _ = io.WriteString(member, pair[1])
	}
	_ = archive.Close()
	return file.String()
}

// SQLite returns the path of a new database, in which some statements have run.
func SQLite(t testing.TB, statements string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shop.db")
	db, err := sql.Open("sqlite", path)
	if err == nil {
		_, err = db.Exec(statements)
		err = errors.Join(err, db.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}
