// Package workbook owns the file formats of spreadsheets: xlsx, xls, ods, and the HTML and XML that programs
// save under those names. It gives each cell its value, and not its looks: dates in ISO form and numbers
// unrounded. A file that is damaged anywhere in what is read is refused as a whole.
package workbook

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
)

// The limits on what is read.
const (
	maxUnpacked = 1 << 30    // bytes, of all the members of an archive
	maxCells    = 40_000_000 // that have a value, at about 40 bytes each
)

// A Book is a file with sheets.
type Book struct {
	Format   string // such as "xlsx"
	Sheets   []SheetEntry
	Uses1904 bool // its days are counted from 1904, also in cells that have no format of a date
	// IsGarbled is set for text that declares no encoding, and whose letters do not look like those of the assumed one.
	IsGarbled bool

	path string
}

// A SheetEntry is a sheet that may not have been read yet.
type SheetEntry struct {
	Name     string
	IsHidden bool

	// read returns the sheet. It may stop early once it has enoughRows rows.
	read func(enoughRows int) (*Sheet, error)
}

// alreadyRead returns the entry of a sheet whose format cannot be read in parts.
func alreadyRead(name string, isHidden bool, sheet *Sheet) SheetEntry {
	return SheetEntry{Name: name, IsHidden: isHidden, read: func(int) (*Sheet, error) { return sheet, nil }}
}

// startSheet adds an empty sheet to a book that is read in one pass, and returns it to be filled. It sorts the
// previous sheet, which is now complete, and carries its count of cells over, because the limit is for the whole book.
func (b *Book) startSheet(name string, isHidden bool, previous *Sheet) *Sheet {
	previous.sort()
	sheet := &Sheet{cells: previous.cells}
	b.Sheets = append(b.Sheets, alreadyRead(name, isHidden, sheet))
	return sheet
}

// Open returns the book that a file's content holds, or nil if the content is not that of a workbook. It goes
// by the content, because exports are often named .xls whatever they hold. The encoding is that of HTML or XML
// which is not Unicode and declares none, or a Western one.
func Open(ctx context.Context, path string, content []byte, encoding string) (book *Book, err error) {
	defer refuse(path, &err)
	text := markup{path: path, encoding: encoding}
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")): // a zip archive
		book, err = openArchive(ctx, content)
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")): // a compound file
		book, err = openXLS(ctx, content)
	case isBareSheet(content):
		err = errTooOld
	default:
		book, err = text.open(ctx, content)
	}
	if book != nil {
		book.path = path
		book.IsGarbled = text.isGarbled
	}
	return book, err
}

// isBareSheet reports whether a file starts with the first record of a sheet of Excel 2, 3, 4 or 5.
func isBareSheet(content []byte) bool {
	starts := []string{"\x09\x00\x04\x00", "\x09\x02\x06\x00", "\x09\x04\x06\x00", "\x09\x08\x08\x00"}
	return slices.ContainsFunc(starts, func(start string) bool { return bytes.HasPrefix(content, []byte(start)) })
}

// Read returns a whole sheet.
func (b *Book) Read(entry SheetEntry) (*Sheet, error) { return b.Peek(entry, math.MaxInt) }

// Peek returns the start of a sheet: at least the given number of rows with a value, or all if it has fewer.
func (b *Book) Peek(entry SheetEntry, rows int) (sheet *Sheet, err error) {
	defer refuse(b.path, &err)
	return entry.read(rows)
}

// A refusal is a reason not to read a file that is not damaged. The message puts the file's path before it.
type refusal string

func (r refusal) Error() string { return string(r) }

const (
	errTooOld    refusal = "is a workbook of Excel 95 or older; open it in a spreadsheet and save as .xlsx"
	errPassword  refusal = "has a password; save it without one"
	errNoTable   refusal = "is HTML or XML without a table in it; open it in a spreadsheet and save as .xlsx or .csv"
	errTooLarge  refusal = "unpacks to more than the limit of 1024 MiB; save the sheet as CSV"
	errManyCells refusal = "has more than the limit of 40 million cells; save the sheet as CSV"
)

// refuse is deferred, and turns any failure but a cancellation into an input error. That includes a panic, because
// the library for compound files trusts some of the offsets in them.
func refuse(path string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	if errors.Is(*err, context.Canceled) || errors.Is(*err, context.DeadlineExceeded) {
		return
	}
	if reason, ok := errors.AsType[refusal](*err); ok {
		*err = fault.At(path, "%s", reason)
	} else if *err != nil && !fault.IsInput(*err) {
		*err = fault.At(path, "is damaged, and cannot be read as a workbook (%v); export it again, or open it in a "+
			"spreadsheet and save as .xlsx", *err)
	}
}
