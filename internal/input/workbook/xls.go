package workbook

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"math"
	"strings"

	"github.com/richardlehane/mscfb"
)

// The records of an xls file that matter to the values of its cells.
const (
	formulaRecord       = 0x0006
	endRecord           = 0x000A
	dateSystemRecord    = 0x0022
	passwordRecord      = 0x002F
	sheetRecord         = 0x0085
	packedNumbersRecord = 0x00BD
	richTextRecord      = 0x00D6
	styleRecord         = 0x00E0
	mergesRecord        = 0x00E5
	sharedStringsRecord = 0x00FC
	sharedTextRecord    = 0x00FD
	numberRecord        = 0x0203
	textRecord          = 0x0204
	booleanRecord       = 0x0205
	formulaTextRecord   = 0x0207
	rowRecord           = 0x0208
	packedNumberRecord  = 0x027E
	formatRecord        = 0x041E
	beginRecord         = 0x0809
)

// An xlsBook is what the sheets of an xls file share.
type xlsBook struct {
	stream   []byte
	strings  []string
	formats  []numberFormat // by style
	uses1904 bool
}

func openXLS(ctx context.Context, content []byte) (*Book, error) {
	stream, err := workbookStream(content)
	if err != nil {
		return nil, err
	}
	return readXLS(ctx, stream)
}

// readXLS reads what the sheets share, which is the first part of the stream.
func readXLS(ctx context.Context, stream []byte) (*Book, error) {
	x := &xlsBook{stream: stream}
	book := &Book{Format: "xls"}
	codes := map[int]string{}
	var formatIDs []int
	err := eachRecord(ctx, stream, func(r *record) error {
		switch r.id {
		case passwordRecord:
			return errPassword
		case dateSystemRecord:
			x.uses1904 = r.word() == 1
		case formatRecord:
			id := r.word()
			codes[id] = r.text(r.word())
		case styleRecord:
			r.skip(2) // the font
			formatIDs = append(formatIDs, r.word())
		case sharedStringsRecord:
			r.skip(8) // two counts, which some exporters get wrong
			for r.hasMore() && r.err == nil {
				x.strings = append(x.strings, r.text(r.word()))
			}
		case sheetRecord:
			if entry, hasCells := x.sheetEntry(ctx, r); hasCells {
				book.Sheets = append(book.Sheets, entry)
			}
		}
		return nil
	})
	x.formats = formatsOf(formatIDs, codes)
	book.Uses1904 = x.uses1904
	return book, err
}

// workbookStream returns the records of a workbook, which are one stream of a compound file.
func workbookStream(content []byte) ([]byte, error) {
	compound, err := mscfb.New(bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	var reason error = damage("it has no workbook in it")
	for _, member := range compound.File {
		switch name := strings.ToLower(member.Name); {
		case len(member.Path) > 0: // a part of an embedded document
		case name == "workbook" && (member.Size < 0 || member.Size > int64(len(content))):
			return nil, errCutShort
		case name == "workbook":
			stream := make([]byte, member.Size)
			_, err := io.ReadFull(member, stream)
			return stream, err
		case name == "book":
			reason = errTooOld
		case name == "encryptedpackage":
			reason = errPassword
		}
	}
	return nil, reason
}

// eachRecord visits the records of the part of a stream that begins at its start, without those of the charts
// within it.
func eachRecord(ctx context.Context, stream []byte, visit func(*record) error) error {
	const biff8 = 0x0600
	first, stream, err := nextRecord(stream)
	if err != nil {
		return err
	}
	if first.id != beginRecord {
		return damage("a sheet is not where the workbook says")
	}
	if version := first.word(); version != biff8 && version != 0 {
		return errTooOld
	}
	for depth := 1; depth > 0; {
		var r *record
		r, stream, err = nextRecord(stream)
		switch {
		case err != nil:
		case r.id == beginRecord:
			depth++
		case r.id == endRecord:
			depth--
		case depth == 1:
			err = visit(r)
			err = cmp.Or(err, r.err) // the visit sets r.err if it reads beyond the record
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// sheetEntry reads the record that announces a sheet. It is false for a chart or a sheet of macros.
func (x *xlsBook) sheetEntry(ctx context.Context, r *record) (SheetEntry, bool) {
	const hiddenBits = 0x03
	const worksheet = 0 // the kind of sheet that has cells
	offset := min(r.dword(), len(x.stream))
	entry := SheetEntry{IsHidden: r.byte()&hiddenBits != 0}
	kind := r.byte()
	entry.Name = r.text(r.byte())
	entry.read = func(int) (*Sheet, error) {
		s := &xlsSheet{xlsBook: x}
		err := eachRecord(ctx, x.stream[offset:], s.read)
		s.sort()
		return &s.Sheet, err
	}
	return entry, kind == worksheet
}

// An xlsSheet is a sheet while it is read.
type xlsSheet struct {
	*xlsBook
	Sheet
	line, column int // of the latest cell, which a record of a formula's text follows
}

func (s *xlsSheet) read(r *record) error {
	switch r.id {
	case numberRecord, packedNumberRecord, sharedTextRecord, textRecord, richTextRecord, booleanRecord, formulaRecord:
		s.line = r.word() + 1
		s.column = r.word()
		cell, err := s.cell(r, formatAt(s.formats, r.word()))
		return cmp.Or(err, s.add(s.line, s.column, cell))
	case formulaTextRecord:
		return s.add(s.line, s.column, Cell{Text: r.text(r.word())})
	case packedNumbersRecord:
		const cellSize = 6 // bytes, of a style and a number; two more after the last cell give its column
		line := r.word() + 1
		for column := r.word(); len(r.data) > cellSize; column++ {
			format := formatAt(s.formats, r.word())
			if err := s.add(line, column, format.cell(r.packedNumber(), s.uses1904)); err != nil {
				return err
			}
		}
	case rowRecord:
		const flagsAt = 12 // the offset in the record
		const isHidden = 0x20
		s.HasHiddenRows = s.HasHiddenRows || len(r.data) > flagsAt && r.data[flagsAt]&isHidden != 0
	case mergesRecord:
		for count := r.word(); count > 0 && r.err == nil; count-- {
			firstLine := r.word() + 1
			lastLine := r.word() + 1
			s.merge(r.word(), firstLine, lastLine)
			r.skip(2) // the last column
		}
	}
	return nil
}

// errorCell stands for any error in a cell but #N/A, which is a usual mark for no value.
func errorCell(code int) Cell {
	const notAvailable = 0x2A
	if code == notAvailable {
		return Cell{Text: "#N/A"}
	}
	return Cell{Text: "#ERROR!"}
}

func (s *xlsSheet) cell(r *record, format numberFormat) (Cell, error) {
	switch r.id {
	case numberRecord:
		return format.cell(math.Float64frombits(r.unsigned(8)), s.uses1904), nil
	case packedNumberRecord:
		return format.cell(r.packedNumber(), s.uses1904), nil
	case sharedTextRecord:
		return sharedTextCell(s.strings, r.dword(), s.line)
	case booleanRecord:
		value := r.byte()
		if isError := r.byte() != 0; isError {
			return errorCell(value), nil
		}
		return booleanCell(value != 0), nil
	case formulaRecord:
		return s.formulaResult(r.unsigned(8), format), nil
	}
	return Cell{Text: r.text(r.word())}, nil
}

// formulaResult reads the saved value of a formula. It is a float unless its two highest bytes are all ones;
// the lowest then gives its kind, and the third its value. A text follows in a record of its own.
func (s *xlsSheet) formulaResult(bits uint64, format numberFormat) Cell {
	const notANumber = 0xFFFF
	const booleanKind, errorKind = 1, 2
	value := int(uint8(bits >> 16))
	switch kind := uint8(bits); {
	case bits>>48 != notANumber:
		return format.cell(math.Float64frombits(bits), s.uses1904)
	case kind == booleanKind:
		return booleanCell(value != 0)
	case kind == errorKind:
		return errorCell(value)
	}
	return Cell{}
}
