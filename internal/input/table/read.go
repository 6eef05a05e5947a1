package table

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// The limits on what is read. They hold for a folder as a whole.
const (
	maxBytes    = 1 << 30
	maxUnzipped = 1 << 30
	maxCells    = 200_000_000
	maxColumns  = 250_000
	maxFiles    = 10_000
)

// Options settle what a file does not say of itself. Each is passed over for files that it cannot apply to.
type Options struct {
	Sheet    string // a name or a number; needed if a workbook has several with a table
	Encoding string // of text that is neither Unicode nor Windows-1252

	MayHaveNoRows bool // a header alone is not an error
}

// Read reads a file, or every table in a folder.
func Read(path string, options Options) (*Table, error) {
	paths, notes, err := filesOf(path)
	if err != nil {
		return nil, err
	}
	t := &Table{Path: path, Files: paths, stored: map[string]bool{}}
	t.note(notes...)
	cells, size := 0, 0
	for _, file := range paths {
		content, err := textfile.ReadBytes(file, maxBytes)
		if err != nil {
			return nil, err
		}
		g, err := parse(file, content, options)
		if err != nil {
			return nil, err
		}
		if cells, size = cells+len(g.ends), size+len(g.text); cells > maxCells || size > maxBytes {
			return nil, tooManyCells(path)
		}
		if err := t.add(g); err != nil {
			return nil, err
		}
	}
	if t.Len() == 0 && t.Header == nil {
		return nil, fault.At(path, "is empty; it needs a header and rows below it")
	} else if t.Len() == 0 && !options.MayHaveNoRows {
		return nil, fault.At(path, "has a header but no rows below it")
	}
	return t, nil
}

func tooManyCells(path string) error {
	return fault.At(path, "is larger than the limit of %d million cells or %d MiB of text; split it by item", maxCells/1_000_000, maxBytes>>20)
}

func filesOf(path string) (files, notes []string, err error) {
	if info, _ := os.Stat(path); info == nil || !info.IsDir() {
		return []string{path}, nil, nil // if it is missing, reading it says so
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, nil, fault.At(path, "cannot be read: %v", err)
	}
	var tables, texts []string
	var size int64
	for _, entry := range entries {
		file := filepath.Join(path, entry.Name())
		info, err := os.Stat(file)
		if err != nil || !info.Mode().IsRegular() || strings.ContainsAny(entry.Name()[:1], ".~") {
			continue // a name that starts so is hidden, or a spreadsheet's lock
		}
		switch strings.ToLower(filepath.Ext(file)) {
		case ".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods":
			tables, size = append(tables, file), size+info.Size()
		case ".txt":
			texts = append(texts, file)
		}
	}
	if tables == nil {
		tables = texts
	} else if texts != nil {
		notes = []string{fmt.Sprintf("beside other tables, .txt files are not read: %d, the first %s", len(texts), texts[0])}
	}
	switch {
	case len(tables) == 0:
		return nil, nil, fault.At(path, "is a folder with no .csv, .tsv, .txt or .xlsx file in it")
	case len(tables) > maxFiles || size > maxBytes:
		return nil, nil, fault.At(path, "holds more than the limit of %d files or %d MiB; split it", maxFiles, maxBytes>>20)
	}
	return tables, notes, nil
}

// parse goes by the content, because exports are often named .xls whatever they hold.
func parse(path string, content []byte, options Options) (*grid, error) {
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		return parseWorkbook(path, content, options.Sheet)
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")):
		return nil, fault.At(path, "is a legacy .xls workbook, or has a password; save as .xlsx, without a password")
	case bytes.HasPrefix(content, []byte("\x1f\x8b")):
		return nil, fault.At(path, "is compressed; unpack it first")
	}
	text, encoding, err := textfile.DecodeAs(path, content, options.Encoding)
	if err != nil {
		return nil, err
	}
	if encoding == textfile.Assumed && !looksWestern(content) {
		return nil, fault.At(path, "is not UTF-8, and its letters do not look like Windows-1252; save it as UTF-8, or give --encoding, such as windows-1251, gbk, shift_jis or euc-kr")
	}
	if start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 100)])); strings.HasPrefix(start, "<?xml") ||
		strings.HasPrefix(start, "<html") || strings.HasPrefix(start, "<!doctype") || strings.HasPrefix(start, "<table") {
		return nil, fault.At(path, "is HTML or XML; open it in a spreadsheet and save as .xlsx or .csv")
	}
	return parseDelimited(path, text, encoding)
}

// looksWestern reports whether the bytes beyond ASCII mostly stand alone or in pairs, as accents do. In
// other scripts they make whole words.
func looksWestern(content []byte) bool {
	all, inWords, run := 0, 0, 0
	for _, c := range content {
		if c < 0x80 {
			run = 0
			continue
		}
		if all, run = all+1, run+1; run > 2 {
			inWords++
		}
	}
	return inWords < 2 || 5*inWords < all
}

// add appends the rows of a file.
func (t *Table) add(g *grid) error {
	if g.len() == 0 {
		t.note(g.path + " is empty")
		return nil
	}
	h := findHeader(g)
	if len(h.names) > maxColumns {
		return fault.At(g.path, "has %d columns, and the limit is %d", len(h.names), maxColumns)
	}
	if len(h.names) == 1 && h.end < g.len() && isUnsplit(h.names[0], g.cell(h.end, 0)) {
		return fault.At(fmt.Sprintf("%s:%d", g.path, g.lines[h.end]), "the whole row is one cell, because it is in quotes or only spaces part it; split the column in a spreadsheet (Text to Columns) and save it again")
	}
	columns, err := t.match(g.path, h.names)
	if err != nil {
		return err
	}
	if !slices.Contains(t.Formats, g.format) {
		t.Formats = append(t.Formats, g.format)
	}
	t.note(g.notes...)
	t.note(h.notes()...)
	if twin := slices.IndexFunc(t.parts, func(p part) bool { return p.text == g.text }); twin >= 0 && g.len() > h.end {
		t.note(fmt.Sprintf("%s has the same rows as %s, and both are counted; remove it if it is a copy", g.path, t.parts[twin].path))
	}
	maps.Copy(t.stored, g.stored)
	unsaved := map[int][]int{}
	for _, at := range g.unsaved {
		if at.row >= h.start && at.row < h.end {
			return fault.At(fmt.Sprintf("%s:%d", g.path, g.lines[at.row]), "the header has a formula without a saved value; open the workbook in a spreadsheet and save it again")
		} else if column := slices.Index(columns, at.column); column >= 0 {
			unsaved[at.row] = append(unsaved[at.row], column)
		}
	}
	t.parts = append(t.parts, part{grid: g, width: len(h.names), columns: columns})
	t.rows = slices.Grow(t.rows, g.len()-h.end)
	for row := h.end; row < g.len(); row++ {
		if h.end > h.start && g.same(row, h.end-1) {
			t.note("repeats of the header are passed over")
			continue
		}
		for _, column := range unsaved[row] {
			t.unsaved = append(t.unsaved, position{t.Len(), column})
		}
		t.rows = append(t.rows, rowRef{int32(len(t.parts) - 1), int32(row)})
	}
	return nil
}

// match finds the table's columns among a file's, and adds those that are new.
func (t *Table) match(path string, names []string) ([]int, error) {
	known := map[string][]int{}
	for column, name := range t.Header {
		known[strings.ToLower(name)] = append(known[strings.ToLower(name)], column)
	}
	before, shared := len(t.Header), 0
	columns := slices.Repeat([]int{-1}, before)
	for own, name := range names {
		if free := known[strings.ToLower(name)]; len(free) > 0 {
			columns[free[0]], known[strings.ToLower(name)] = own, free[1:]
			shared++
		} else {
			t.Header, columns = append(t.Header, name), append(columns, own)
		}
	}
	if before > 0 && shared == 0 {
		return nil, fault.At(path, "has no column in common with %s; keep only tables of one kind in the folder", t.parts[0].path)
	} else if before > 0 && shared < len(t.Header) {
		t.note("the files do not all have the same columns; a missing one counts as blank")
	}
	return columns, nil
}
