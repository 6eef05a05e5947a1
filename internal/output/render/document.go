// Package render owns the forms that every result takes, and writes them: a document for the terminal, JSON and CSV.
// What a result says in them is up to planview, scenarioview, fitview and pluginview.
package render

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// A View is a result in each of its forms.
type View struct {
	Value    any        // for JSON
	Document Document   // for people; the answer comes first
	Records  [][]string // for CSV, with a header
	// Streamed stands in for Records where they are too many to hold at once.
	Streamed iter.Seq[[]string]
}

// A Document is a sequence of sections.
type Document []Section

// A Section is a heading, then paragraphs, a table, and paragraphs that comment on it. Any may be absent.
type Section struct {
	Heading string
	Text    []string
	Table   *Table
	Notes   []string
}

// A Table is rows of text. Columns of figures are aligned to the right.
type Table struct {
	Header []string // may be absent
	Rows   [][]string
	Signs  bool // it is a matrix of + and -, which a page may colour
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// DropEmptyColumns removes the columns that have nothing but their header.
func (t *Table) DropEmptyColumns() {
	for column := len(t.Header) - 1; column >= 0; column-- {
		if slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != "" }) {
			continue
		}
		t.Header = slices.Delete(t.Header, column, column+1)
		for i, row := range t.Rows {
			t.Rows[i] = slices.Delete(row, column, column+1)
		}
	}
}

// longestFigure is the length of a large estimate with its interval. A longer cell is text that starts with a number.
const longestFigure = 28

// Numeric reports whether a column holds only figures.
func (t *Table) Numeric(column int) bool {
	for _, row := range t.Rows {
		if column >= len(row) || row[column] == "" {
			continue
		}
		if !strings.ContainsAny(row[column][:1], "0123456789+-") || len(row[column]) > longestFigure {
			return false
		}
	}
	return true
}

// Formats lists the formats that Write takes.
func Formats() []string { return []string{"table", "json", "csv"} }

// Write writes the view in one of the Formats.
func (v View) Write(w io.Writer, format string) error {
	switch format {
	case "json":
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(v.Value)
	case "csv":
		if v.Streamed != nil {
			return writeRecords(w, v.Streamed)
		}
		return WriteCSV(w, v.Records)
	}
	_, err := io.WriteString(w, v.Document.String())
	return err
}

// looksLikeFormula reports whether a spreadsheet would evaluate a cell. A number or a lone sign is safe.
func looksLikeFormula(cell string) bool {
	start := strings.TrimLeft(cell, " ")
	if start == "" || !strings.ContainsAny(start[:1], "=+-@\t\r") {
		return false
	}
	_, err := strconv.ParseFloat(cell, 64)
	return err != nil && len(cell) > 1
}

// AsText returns a cell that a spreadsheet will not evaluate.
func AsText(cell string) string {
	if looksLikeFormula(cell) {
		return "'" + cell
	}
	return cell
}

// WriteCSV writes records so that a spreadsheet takes no text for a formula.
func WriteCSV(w io.Writer, records [][]string) error { return writeRecords(w, slices.Values(records)) }

func writeRecords(w io.Writer, records iter.Seq[[]string]) error {
	writer := csv.NewWriter(w)
	var cells []string
	for record := range records {
		cells = cells[:0]
		for _, cell := range record {
			cells = append(cells, AsText(cell))
		}
		if err := writer.Write(cells); err != nil {
			return err
		}
	}
	writer.Flush()
	return writer.Error()
}
