package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strconv"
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

// plainFormats rewrites the number formats in memory, so that a cell reads as its value and not as it
// is shown: dates in ISO form, numbers unrounded. Percent signs and the leading zeros of codes stay.
func (w *workbook) plainFormats() error {
	if w.Styles == nil || w.Styles.CellXfs == nil {
		return nil
	}
	// The formats are added as XML because NewStyle fails on the sparse style sheets of some exporters.
	const asText, asDate, asPercent = 49, 60001, 60002
	added := fmt.Sprintf(`<styleSheet xmlns=%q><numFmts><numFmt numFmtId="%d" formatCode="yyyy-mm-dd"/>`+
		`<numFmt numFmtId="%d" formatCode="0.0000%%"/></numFmts></styleSheet>`, excelize.NameSpaceSpreadSheet.Value, asDate, asPercent)
	if err := xml.Unmarshal([]byte(added), w.Styles); err != nil {
		return err
	}
	custom := map[int]string{}
	for _, format := range w.Styles.NumFmts.NumFmt {
		custom[format.NumFmtID] = format.FormatCode
	}
	literals := regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general)`)
	for i, style := range w.Styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		id, format := *style.NumFmtID, asText
		code := strings.ToLower(literals.ReplaceAllString(custom[id], ""))
		switch {
		case strings.ContainsAny(code, "yd") || strings.Contains(code, "mmm"),
			code == "" && (id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58):
			format = asDate
		case strings.Contains(code, "%") || id == 9 || id == 10:
			format = asPercent
		case len(code) > 1 && strings.Trim(code, "0") == "":
			continue
		}
		w.Styles.CellXfs.Xf[i].NumFmtID = &format
	}
	return nil
}

// choose returns the sheet that is asked for, or the only visible one that holds a table.
func (w *workbook) choose(wanted string) (string, error) {
	names := w.GetSheetList()
	if wanted != "" {
		if at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), wanted) }); at >= 0 {
			return names[at], nil
		}
		if number, err := strconv.Atoi(wanted); err == nil && number >= 1 && number <= len(names) {
			return names[number-1], nil
		}
		return "", fault.At(w.path, "has no sheet %q; %s", wanted, fault.Suggest(wanted, names))
	}
	var best []string
	bestWidth := 0
	for _, name := range names {
		if visible, _ := w.GetSheetVisible(name); !visible && len(names) > 1 {
			continue
		}
		if width := w.tableWidth(name); width > bestWidth {
			best, bestWidth = []string{name}, width
		} else if width == bestWidth {
			best = append(best, name)
		}
	}
	if len(best) == 0 || bestWidth == 0 && len(best) > 1 {
		return "", fault.At(w.path, "has no visible sheet with a table in it")
	} else if len(best) > 1 {
		return "", fault.At(w.path, "has several sheets with a table (%s); choose one with --sheet", strings.Join(best, ", "))
	}
	return best[0], nil
}

// tableWidth returns 2 for a sheet that starts with a table of several columns, 1 for a single column,
// which may be a note, and 0 for less.
func (w *workbook) tableWidth(sheet string) int {
	rows, err := w.Rows(sheet)
	if err != nil {
		return 0
	}
	defer func() { _ = rows.Close() }()
	filled, wide := 0, 0
	for filled < lookahead && wide < 2 && rows.Next() {
		cells, _ := rows.Columns(excelize.Options{RawCellValue: true})
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
		filled, wide = filled+min(len(cells), 1), wide+min(len(cells)/2, 1)
	}
	if wide == 2 {
		return 2
	}
	return min(filled/2, 1)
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
