// Package parquetfile owns the reading of Parquet files as tables. A file that is damaged anywhere in what is read is
// refused as a whole.
package parquetfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/typed"
)

const mark, encryptedMark = "PAR1", "PARE"

// Is reports whether content is that of a Parquet file, which may be cut short, and not a text that starts with PARENT.
func Is(content []byte) bool {
	isMarked := bytes.HasPrefix(content, []byte(mark)) || bytes.HasPrefix(content, []byte(encryptedMark))
	const firstPage = "\x15" // the first byte of a page's header
	return isMarked && (bytes.HasPrefix(content[len(mark):], []byte(firstPage)) ||
		bytes.HasSuffix(content, append([]byte{0}, content[:len(mark)]...)))
}

// Limits are the most that a file may expand to.
type Limits struct {
	Cells     int64
	PageBytes int64
	Refusal   error // for a file that is beyond them
}

// Read gives a file's table to a sink, and returns notes on how it was read.
func Read(ctx context.Context, path string, content []byte, limits Limits, to typed.Sink) (notes []string, err error) {
	if bytes.HasPrefix(content, []byte(encryptedMark)) {
		return nil, fault.At(path, "is an encrypted Parquet file; export it without encryption")
	}
	// The library trusts some of the offsets in a file, also in its assembly.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil && !fault.IsInput(err) && ctx.Err() == nil {
			err = fault.At(path, "is damaged, and cannot be read as Parquet (%v); export it again", err)
		}
	}()
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)),
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	columns, notes := columnsOf(file)
	if len(columns) == 0 {
		return nil, fault.At(path, "has no column of plain values; export a table without lists or maps")
	}
	if err := checkSizes(file.Metadata(), content, columns, limits); err != nil {
		return nil, err
	}
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.name
	}
	if err := to.Columns(names); err != nil {
		return nil, err
	}
	for _, group := range file.RowGroups() {
		if err := readGroup(ctx, group, columns, to); err != nil {
			return nil, err
		}
	}
	return notes, nil
}

// readGroup turns the columns of a group into rows, a block at a time.
func readGroup(ctx context.Context, group parquet.RowGroup, columns []column, to typed.Sink) error {
	const blockCells = 1 << 16
	width := len(columns)
	readers := make([]parquet.ColumnChunkValueReader, width)
	for i, c := range columns {
		readers[i] = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.leaf])
		defer func() { _ = readers[i].Close() }()
	}
	values := make([]parquet.Value, min(group.NumRows(), int64(max(1, blockCells/width))))
	block := make([]typed.Cell, len(values)*width)
	for left := group.NumRows(); left > 0; left -= int64(len(values)) {
		values = values[:min(left, int64(len(values)))]
		for i, c := range columns {
			if err := c.read(readers[i], values, block[i:], width); err != nil {
				return err
			}
		}
		for cells := range slices.Chunk(block[:len(values)*width], width) {
			if err := to.Row(cells); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// read fills the first column of a block with as many rows as the buffer holds.
func (c column) read(from parquet.ValueReader, buffer []parquet.Value, block []typed.Cell, width int) error {
	for row := 0; row < len(buffer); {
		count, err := from.ReadValues(buffer[row:]) // which are valid only until the next read
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if count == 0 {
			return fmt.Errorf("column %q has too few values", c.name)
		}
		for end := row + count; row < end; row++ {
			block[row*width] = c.cellOf(buffer[row])
		}
	}
	return nil
}
