package table

import (
	"context"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// The limits on what is read. They hold for all the files of a table together.
const (
	maxBytes   = 1 << 30
	maxCells   = 200_000_000
	maxColumns = 250_000
	maxFiles   = 10_000
)

// MaxFileBytes is the size of the largest file that can be read.
const MaxFileBytes = maxBytes

// Options settle what a file does not say of itself. Each is passed over for files that it cannot apply to.
type Options struct {
	Sheet    string // a name or a number; needed if a workbook or an archive has several tables
	Encoding string // of text that is neither Unicode nor Windows-1252
	Query    string // of a database
	// QueryPrefix comes before a query that a question offers.
	QueryPrefix string

	Cache         *Cache // nil if the files are read only once
	Folder        textfile.Folder
	MayHaveNoRows bool // a header alone is not an error
}

// A Cache keeps the cells of the tables that have been read. It is for one goroutine, and never sees a file change.
type Cache struct{ grids map[cacheKey][]*grid }

// NewCache returns an empty cache.
func NewCache() *Cache { return &Cache{grids: map[cacheKey][]*grid{}} }

type cacheKey struct {
	path    string
	options Options
}

// Read reads the files, folders and databases of a path as one table.
func Read(ctx context.Context, path string, options Options) (*Table, error) {
	t := &Table{Path: NameOf(path), stored: map[string]bool{}}
	grids, err := t.load(ctx, path, options)
	if err != nil {
		return nil, err
	}
	for _, g := range grids {
		t.Files = append(t.Files, g.path)
		t.IsQueried = t.IsQueried || g.isQueried
		if err := t.add(g); err != nil {
			return nil, err
		}
	}
	switch {
	case t.Header == nil:
		return nil, fault.At(t.Path, "is empty; it needs a header and rows below it")
	case t.Len() == 0 && t.IsQueried && !options.MayHaveNoRows:
		return nil, fault.At(t.Path, "the query gives no rows")
	case t.Len() == 0 && !options.MayHaveNoRows:
		return nil, fault.At(t.Path, "has a header but no rows below it")
	}
	return t, nil
}

func tooManyCells(path string) error {
	return fault.At(path, "is larger than the limit of %d million cells or %d MiB of text; split it by item",
		maxCells/1_000_000, maxBytes>>20)
}

func (t *Table) load(ctx context.Context, path string, options Options) ([]*grid, error) {
	files, err := t.findFiles(path, options.Folder)
	if err != nil {
		return nil, err
	}
	cache := options.Cache
	key := cacheKey{path, options}
	if cache != nil && cache.grids[key] != nil {
		return cache.grids[key], nil
	}
	l := &loader{ctx: ctx, path: t.Path, options: options, unpacker: packed.Unpacker{Limit: maxBytes}}
	for _, file := range files {
		if err := l.load(file); err != nil {
			return nil, err
		}
	}
	if cache != nil {
		cache.grids[key] = l.grids
	}
	return l.grids, nil
}
