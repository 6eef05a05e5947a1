package table

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A survey is what excelize does not tell of a sheet that it streams. Asked cell by cell, it loads the
// whole sheet into memory.
type survey struct {
	merges  merges
	unsaved map[int][]int   // by line, the columns of the formulas that were never calculated
	typed   map[string]bool // numbers such as 1.234 that are in a cell of text
}

func (w *workbook) survey(sheet string) (*survey, error) {
	content, err := w.sheetXML(sheet)
	if err != nil {
		return nil, err
	}
	s := &survey{merges: merges{starting: map[int][]merge{}}, unsaved: map[int][]int{}, typed: map[string]bool{}}
	s.findTyped(w.part("sharedStrings.xml"))
	if bytes.Contains(content, []byte("inlineStr")) {
		s.findTyped(content)
	}
	if at := bytes.Index(content, []byte("mergeCells")); at >= 0 {
		s.findMerges(content[at:])
	}
	if !bytes.Contains(content, []byte("f>")) {
		return s, nil // it has no formula
	}
	calculation, err := w.GetCalcProps()
	if err != nil {
		return nil, err
	}
	return s, s.findUnsaved(content, calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad)
}

// part returns the member of the archive whose path ends so, in any letter case.
func (w *workbook) part(ending string) []byte {
	for name, value := range w.Pkg.Range {
		if content, ok := value.([]byte); ok && strings.HasSuffix(strings.ToLower(fmt.Sprint("/", name)), strings.ToLower("/"+ending)) {
			return content
		}
	}
	return nil
}

func (w *workbook) sheetXML(sheet string) ([]byte, error) {
	var relations struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.Unmarshal(w.part("workbook.xml.rels"), &relations); err != nil {
		return nil, err
	}
	for _, entry := range w.WorkBook.Sheets.Sheet {
		for _, relation := range relations.Relationship {
			if entry.Name == sheet && entry.ID == relation.ID {
				return w.part(path.Clean("/" + strings.ReplaceAll(relation.Target, `\`, "/"))[1:]), nil
			}
		}
	}
	return nil, fmt.Errorf("sheet %q is missing", sheet)
}

func (s *survey) findTyped(content []byte) {
	for _, match := range regexp.MustCompile(`>[^<\d]*(\d{1,3}\.\d{3})[^<\d]*</(?:\w+:)?t>`).FindAllSubmatch(content, -1) {
		s.typed[string(match[1])] = true
	}
}

func (s *survey) findMerges(content []byte) {
	for _, match := range regexp.MustCompile(`mergeCell\s+ref=["'](\w+):(\w+)`).FindAllSubmatch(content, -1) {
		column, first, err := excelize.CellNameToCoordinates(string(match[1]))
		if _, last, _ := excelize.CellNameToCoordinates(string(match[2])); err == nil && last > first {
			s.merges.starting[first] = append(s.merges.starting[first], merge{column: column - 1, lastLine: last})
		}
	}
}

// findUnsaved finds the formulas without a value. A library that cannot calculate may also save 0 for each
// of them, and ask the spreadsheet to calculate when it opens the file.
func (s *survey) findUnsaved(content []byte, asksToCalculate bool) error {
	zeros, allZero := map[int][]int{}, asksToCalculate
	decoder := xml.NewDecoder(bytes.NewReader(content))
	for line := 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "row" {
			continue
		}
		var row sheetRow
		if err := decoder.DecodeElement(&row, &start); err != nil {
			return err
		}
		line = cmp.Or(row.Line, line+1)
		column := 0
		for _, cell := range row.Cells {
			named, _, _ := excelize.CellNameToCoordinates(cell.Name)
			switch column = max(named, column+1); {
			case cell.Formula == nil:
			case cell.lacksValue():
				s.unsaved[line] = append(s.unsaved[line], column-1)
			case allZero && cell.Value != nil && *cell.Value == "0":
				zeros[line] = append(zeros[line], column-1)
			default:
				allZero = false
			}
		}
	}
	if allZero {
		for line, columns := range zeros {
			s.unsaved[line] = append(s.unsaved[line], columns...)
		}
	}
	return nil
}

// A sheetRow is a row as the file has it. Rows and cells that follow one another need no number or name.
type sheetRow struct {
	Line  int         `xml:"r,attr"`
	Cells []sheetCell `xml:"c"`
}

type sheetCell struct {
	Name    string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
}

// lacksValue tells a formula that was never calculated from one whose result is empty text.
func (c sheetCell) lacksValue() bool {
	return c.Type != "inlineStr" && (c.Value == nil || *c.Value == "" && c.Type != "str")
}
