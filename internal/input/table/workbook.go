package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/core/fault"
)

// A workbook is an open xlsx file.
type workbook struct {
	*excelize.File
	path string
}

func parseWorkbook(path string, content []byte, sheet string) (g *grid, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts some of the indexes in a file
			g, err = nil, damaged(path, cause)
		}
	}()
	if err := checkArchive(path, content); err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped})
	if err != nil {
		return nil, damaged(path, err)
	}
	defer func() { _ = file.Close() }()
	w := &workbook{File: file, path: path}
	if err := w.plainFormats(); err != nil {
		return nil, damaged(path, err)
	}
	if sheet, err = w.choose(sheet); err != nil {
		return nil, err
	}
	return w.read(sheet)
}

func damaged(path string, cause any) error {
	return fault.At(path, "cannot be read as a workbook (%v); open it in a spreadsheet and save as .xlsx", cause)
}

func checkArchive(path string, content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return damaged(path, err)
	}
	size, isWorkbook := uint64(0), false
	for _, member := range archive.File {
		if size += min(member.UncompressedSize64, maxUnzipped+1); size > maxUnzipped {
			return fault.At(path, "unpacks to more than the limit of %d MiB; save the sheet as CSV", maxUnzipped>>20)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(member.Name), "workbook.xml")
	}
	if !isWorkbook {
		return fault.At(path, "is an archive but not an xlsx workbook; unpack it or, if it is a spreadsheet, save as .xlsx")
	}
	return nil
}

func (w *workbook) read(sheet string) (*grid, error) {
	g := newGrid(w.path)
	g.format, g.stored = fmt.Sprintf("xlsx, sheet %q", sheet), map[string]bool{}
	if others := slices.DeleteFunc(w.GetSheetList(), func(name string) bool { return name == sheet }); len(others) > 0 {
		g.notes = append(g.notes, "sheets that are not read: "+strings.Join(others, ", "))
	}
	s, err := w.survey(sheet)
	if err != nil {
		return nil, damaged(w.path, err)
	}
	rows, err := w.Rows(sheet)
	if err != nil {
		return nil, damaged(w.path, err)
	}
	defer func() { _ = rows.Close() }()
	hasHidden := false
	for line := 1; rows.Next(); line++ {
		isHidden := rows.GetRowOpts().Hidden
		cells, err := rows.Columns()
		if err != nil {
			return nil, damaged(w.path, err)
		}
		hasHidden = hasHidden || isHidden && len(cells) > 0
		for _, column := range s.unsaved[line] {
			// A number stands in, so that the row keeps its kind while the header is looked for.
			cells = withCell(cells, column, "0")
			g.unsaved = append(g.unsaved, position{g.len(), column})
		}
		for _, cell := range cells {
			if strings.Contains(cell, ".") && readNumber(cell).isAmbiguous() && !s.typed[strings.TrimPrefix(cell, "-")] {
				g.stored[cell] = true
			}
		}
		if err := g.addRow(line, s.merges.fill(line, cells)); err != nil {
			return nil, err
		}
	}
	if err := rows.Error(); err != nil {
		return nil, damaged(w.path, err)
	}
	if hasHidden {
		g.notes = append(g.notes, "rows that are hidden or filtered out are read like the others")
	}
	return g, nil
}

// withCell sets a cell, which may lie beyond the row's last.
func withCell(cells []string, column int, text string) []string {
	cells = append(cells, make([]string, max(0, column+1-len(cells)))...)
	cells[column] = text
	return cells
}

// merges repeats a name that is merged downwards in each of its rows. A quantity is never repeated.
type merges struct {
	starting map[int][]merge // by first line
	open     []merge
}

type merge struct {
	column, lastLine int
	text             string
}

// fill must be given the lines in their order.
func (m *merges) fill(line int, cells []string) []string {
	m.open = slices.DeleteFunc(m.open, func(above merge) bool { return above.lastLine < line })
	if len(cells) == 0 {
		return cells
	}
	for _, above := range m.open {
		if above.column >= len(cells) || cells[above.column] == "" {
			cells = withCell(cells, above.column, above.text)
		}
	}
	for _, own := range m.starting[line] {
		if own.column < len(cells) && (own.column == 0 || !isQuantity(cells[own.column])) {
			own.text = cells[own.column]
			m.open = append(m.open, own)
		}
	}
	return cells
}

// isQuantity reports whether a cell is a number, and not a code with leading zeros.
func isQuantity(cell string) bool {
	return IsNumber(cell) && (len(cell) < 2 || cell[0] != '0' || !isDigit(cell[1]))
}
