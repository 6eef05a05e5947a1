package table

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/textfile"
	"github.com/restock-sim/restock/internal/input/workbook"
)

// The limits on what is read. They hold for a folder as a whole.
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
	Sheet    string // a name or a number; needed if a workbook has several with a table
	Encoding string // of text that is neither Unicode nor Windows-1252

	Folder        textfile.Folder
	MayHaveNoRows bool // a header alone is not an error
}

// Read reads a file, or every table in a folder.
func Read(ctx context.Context, path string, options Options) (*Table, error) {
	t := &Table{Path: path, stored: map[string]bool{}}
	if err := t.findFiles(options.Folder); err != nil {
		return nil, err
	}
	var cells, size int
	for _, file := range t.Files {
		g, err := readGrid(ctx, file, options)
		if err != nil {
			return nil, err
		}
		cells += len(g.ends)
		size += len(g.text)
		if cells > maxCells || size > maxBytes {
			return nil, tooManyCells(path)
		}
		if err := t.add(g); err != nil {
			return nil, err
		}
	}
	switch {
	case t.Header == nil:
		return nil, fault.At(path, "is empty; it needs a header and rows below it")
	case t.Len() == 0 && !options.MayHaveNoRows:
		return nil, fault.At(path, "has a header but no rows below it")
	}
	return t, nil
}

func tooManyCells(path string) error {
	return fault.At(path, "is larger than the limit of %d million cells or %d MiB of text; split it by item",
		maxCells/1_000_000, maxBytes>>20)
}

// findFiles lists the tables in a folder, or the one file.
func (t *Table) findFiles(folder textfile.Folder) error {
	if info, _ := os.Stat(folder.Locate(t.Path)); info == nil || !info.IsDir() {
		t.Files = []string{t.Path} // if it is missing, reading it says so
		return nil
	}
	entries, err := os.ReadDir(folder.Locate(t.Path))
	if err != nil {
		return fault.At(t.Path, "cannot be read: %v", err)
	}
	var texts []string
	var size int64
	for _, entry := range entries {
		file := filepath.Join(t.Path, entry.Name())
		info, err := os.Stat(folder.Locate(file))
		if err != nil || !info.Mode().IsRegular() || strings.ContainsAny(entry.Name()[:1], ".~") {
			continue // a name that starts with . or ~ is that of a hidden file or a spreadsheet's lock
		}
		switch strings.ToLower(filepath.Ext(file)) {
		case ".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods":
			t.Files = append(t.Files, file)
			size += info.Size()
		case ".txt":
			texts = append(texts, file)
		}
	}
	if t.Files == nil {
		t.Files = texts
	} else if texts != nil {
		t.Warnings.Add(t.Ask("beside other tables, .txt files are not read: %d, the first %s", len(texts), texts[0]))
	}
	switch {
	case len(t.Files) == 0:
		return fault.At(t.Path, "is a folder with no .csv, .tsv, .txt, .xlsx, .xls or .ods file in it")
	case len(t.Files) > maxFiles || size > maxBytes:
		return fault.At(t.Path, "holds more than the limit of %d files or %d MiB; split it", maxFiles, maxBytes>>20)
	}
	return nil
}

// readGrid reads one file. It tells the format by the content, and not by the name.
func readGrid(ctx context.Context, path string, options Options) (*grid, error) {
	content, err := options.Folder.ReadBytes(ctx, path, maxBytes)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(content, []byte("\x1f\x8b")) {
		return nil, fault.At(path, "is compressed; unpack it first")
	}
	book, err := workbook.Open(ctx, path, content, options.Encoding)
	if err != nil {
		return nil, err
	}
	if book != nil {
		return gridOfBook(ctx, path, book, options.Sheet)
	}
	text, encoding, err := textfile.DecodeAs(path, content, options.Encoding)
	if err != nil {
		return nil, err
	}
	if encoding == textfile.Assumed && !looksWestern(content) {
		usual := []string{"windows-1251", "gbk", "shift_jis", "euc-kr"}
		return nil, question.About(path, "is not UTF-8, and its letters do not look like Windows-1252").
			MendBy("save it as UTF-8").
			Offer(question.Supply("encoding", usual...).Worded("give %s, such as " + strings.Join(usual, ", ")))
	}
	return parseDelimited(ctx, path, text, encoding)
}

// looksWestern reports whether the bytes beyond ASCII mostly stand alone or in pairs, as accents do. In
// other scripts they make whole words.
func looksWestern(content []byte) bool {
	const mostInWords = 0.2 // of those bytes
	var all, inWords, run int
	for _, c := range content {
		if c < utf8.RuneSelf {
			run = 0
			continue
		}
		all++
		run++
		if run > 2 {
			inWords++
		}
	}
	return inWords < 2 || float64(inWords) < mostInWords*float64(all)
}
