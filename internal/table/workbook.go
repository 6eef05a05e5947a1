package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/core/fault"
)

// A workbook is an open xlsx file. Its sheets are streamed, unless they have one of the two things that
// excelize shows only of a sheet that is loaded whole.
type workbook struct {
	*excelize.File
	path            string
	merged, unsaved bool // it has merged cells; it has formulas without a saved value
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
	w.survey()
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

func (w *workbook) survey() {
	unsaved := regexp.MustCompile(`</f>(</c>|<v ?/>|<v></v>)`)
	w.Pkg.Range(func(name, value any) bool {
		if content, ok := value.([]byte); ok && strings.Contains(fmt.Sprint(name), "worksheets/") {
			w.merged = w.merged || bytes.Contains(content, []byte("mergeCell "))
			w.unsaved = w.unsaved || unsaved.Match(content)
		}
		return true
	})
}

func (w *workbook) read(sheet string) (*grid, error) {
	g := newGrid(w.path)
	g.format = fmt.Sprintf("xlsx, sheet %q", sheet)
	if others := slices.DeleteFunc(w.GetSheetList(), func(name string) bool { return name == sheet }); len(others) > 0 {
		g.notes = append(g.notes, "sheets that are not read: "+strings.Join(others, ", "))
	}
	spans, err := w.rowSpans(sheet)
	if err != nil {
		return nil, damaged(w.path, err)
	}
	rows, err := w.Rows(sheet)
	if err != nil {
		return nil, damaged(w.path, err)
	}
	defer func() { _ = rows.Close() }()
	above := map[int]rowSpan{} // by column
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns()
		if err != nil {
			return nil, damaged(w.path, err)
		}
		for column, cell := range cells {
			if last, ok := spans[[2]int{column + 1, line}]; ok && !IsNumber(cell) || ok && column == 0 {
				above[column] = rowSpan{cell, last}
			} else if span := above[column]; cell == "" && line <= span.last {
				cells[column] = span.text
			} else if cell == "" && w.unsaved && w.lacksValue(sheet, column+1, line) {
				return nil, fault.At(fmt.Sprintf("%s:%d", w.path, line), "column %d has a formula without a saved value; open the workbook in a spreadsheet and save it again", column+1)
			}
		}
		if err := g.addRow(line, cells); err != nil {
			return nil, err
		}
	}
	if err := rows.Error(); err != nil {
		return nil, damaged(w.path, err)
	}
	return g, nil
}

// A rowSpan is a name that is merged downwards, and so holds for each row down to the last. A quantity
// is never repeated in this way.
type rowSpan struct {
	text string
	last int
}

// rowSpans returns the last row of each merged cell, by its first column and row.
func (w *workbook) rowSpans(sheet string) (map[[2]int]int, error) {
	if !w.merged {
		return nil, nil
	}
	merges, err := w.GetMergeCells(sheet, true)
	spans := map[[2]int]int{}
	for _, merge := range merges {
		column, first, _ := excelize.CellNameToCoordinates(merge.GetStartAxis())
		if _, last, _ := excelize.CellNameToCoordinates(merge.GetEndAxis()); last > first {
			spans[[2]int{column, first}] = last
		}
	}
	return spans, err
}

// lacksValue tells a formula that was never calculated from one whose result is empty text.
func (w *workbook) lacksValue(sheet string, column, row int) bool {
	name, _ := excelize.CoordinatesToCellName(column, row)
	formula, _ := w.GetCellFormula(sheet, name)
	return formula != "" && !strings.Contains(formula, `""`)
}
