package table

import (
	"context"
	"os"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/parquetfile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/textfile"
	"github.com/restock-sim/restock/internal/input/workbook"
)

// A loader turns the files and databases of one table into grids, within the limits that hold for them all.
type loader struct {
	ctx      context.Context
	path     string // of the table
	options  Options
	unpacker packed.Unpacker

	grids       []*grid
	cells, size int
}

// keep adds a grid, unless its reading has failed.
func (l *loader) keep(g *grid, err error) error {
	if err != nil {
		return err
	}
	l.grids = append(l.grids, g)
	l.cells += len(g.ends)
	l.size += len(g.text)
	switch {
	case l.cells > maxCells || l.size > maxBytes:
		return tooManyCells(l.path)
	case len(l.grids) > maxFiles:
		return tooManyFiles(l.path)
	}
	return nil
}

// load reads a file or a database.
func (l *loader) load(source string) error {
	located := l.options.Folder.Locate(source)
	if _, err := os.Stat(located); err != nil && IsServer(source) {
		return l.query(database.OpenServer(l.ctx, source))
	}
	if database.IsSQLiteFile(located) {
		return l.query(database.OpenFile(l.ctx, source, located))
	}
	content, err := l.options.Folder.ReadBytes(l.ctx, source, maxBytes)
	if err != nil {
		return err
	}
	return l.decode(file{source, content, l.options.Sheet, 0})
}

func (l *loader) query(source *database.Source, err error) error {
	if err != nil {
		return err
	}
	defer source.Close()
	result := newTypedGrid(source.Name, source.System+", a query")
	result.isQueried = true
	err = source.Query(l.ctx, l.options.Query, l.options.QueryPrefix, result)
	return l.keep(result.end(), err)
}

// A file is on the disk, or in another file.
type file struct {
	path    string
	content []byte
	sheet   string
	depth   int // the number of packings around it
}

// decode tells a file's format by its content, and not by its name.
func (l *loader) decode(f file) error {
	switch {
	case packed.IsGzip(f.content):
		return l.gunzip(f)
	case parquetfile.Is(f.content):
		return l.keep(gridOfParquet(l.ctx, f.path, f.content))
	case database.IsSQLite(f.content):
		return fault.At(f.path, "is an SQLite database, which must be a file of its own; unpack or save it first")
	}
	if err := packed.RefuseOthers(f.path, f.content); err != nil {
		return err
	}
	book, err := workbook.Open(l.ctx, f.path, f.content, l.options.Encoding)
	switch {
	case err != nil:
		return err
	case book != nil:
		return l.keep(gridOfBook(l.ctx, f, book))
	case packed.IsZip(f.content):
		return l.unzip(f)
	}
	text, encoding, err := textfile.DecodeAs(f.path, f.content, l.options.Encoding)
	if err != nil {
		return err
	}
	if encoding == textfile.Assumed && !textfile.LooksWestern(f.content) {
		return askForEncoding(f.path)
	}
	return l.keep(parseDelimited(l.ctx, f.path, text, encoding))
}

func askForEncoding(path string) *question.Question {
	usual := []string{"windows-1251", "gbk", "shift_jis", "euc-kr"}
	return question.About(path, "is not UTF-8, and its letters do not look like Windows-1252").
		MendBy("save it as UTF-8").
		Offer(question.Supply("encoding", usual...).Worded("give %s, such as " + strings.Join(usual, ", ")))
}
