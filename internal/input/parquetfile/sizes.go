package parquetfile

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// checkSizes refuses a file by what its footer and the headers of its pages announce, since the library sets memory
// aside for whatever they say.
func checkSizes(file *format.FileMetaData, content []byte, columns []column, limits Limits) error {
	var rows int64
	for _, group := range file.RowGroups {
		if group.NumRows < 0 {
			return errors.New("a count of rows is negative")
		}
		if group.NumRows > limits.Cells/int64(len(columns))-rows {
			return limits.Refusal
		}
		rows += group.NumRows
		for _, c := range columns {
			size, err := unpackedSize(&group.Columns[c.leaf].MetaData, content, group.NumRows)
			if err != nil {
				return err
			}
			limits.PageBytes -= size
			if limits.PageBytes < 0 {
				return limits.Refusal
			}
		}
	}
	if rows < file.NumRows {
		return errors.New("it has fewer rows than its footer says")
	}
	return nil
}

// unpackedSize returns the size of the pages of a column that has so many rows.
func unpackedSize(chunk *format.ColumnMetaData, content []byte, rows int64) (size int64, _ error) {
	start := cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
	if start < 0 || start > int64(len(content)) {
		return 0, errors.New("a column lies outside the file")
	}
	pages := bytes.NewReader(content[start:])
	decoder := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(pages))
	for rows > 0 {
		var header format.PageHeader
		if err := decoder.Decode(&header); err != nil {
			return 0, err
		}
		values := int64(header.DataPageHeader.V.NumValues) + int64(header.DataPageHeaderV2.V.NumValues)
		stored := int64(header.CompressedPageSize)
		// An entry of a dictionary takes a byte at least.
		hasTooMany := values > rows || header.DictionaryPageHeader.V.NumValues > header.UncompressedPageSize
		if hasTooMany || min(values, stored, int64(header.UncompressedPageSize)) < 0 || stored > int64(pages.Len()) {
			return 0, errors.New("the sizes of a page do not fit its column")
		}
		rows -= values
		size += int64(header.UncompressedPageSize)
		_, _ = pages.Seek(stored, io.SeekCurrent) // it stays within the content
	}
	return size, nil
}
