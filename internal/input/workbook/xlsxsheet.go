package workbook

import (
	"encoding/xml"
	"io"
	"strconv"
	"strings"
)

// An xlsxSheet is a sheet while it is read. It keeps the current line and column, because a file may leave out
// the position of a row or a cell that follows the one before.
type xlsxSheet struct {
	*xlsxBook
	Sheet
	line, column int
	rowIsHidden  bool

	// A program that cannot calculate may save 0 for each formula. That is recognised only if all are 0.
	zeroFormulas []position
	hasResults   bool
}

type position struct {
	line   int
	column int32
}

func (x *xlsxBook) readSheet(decoder *xml.Decoder, enoughRows int) (*Sheet, error) {
	s := &xlsxSheet{xlsxBook: x}
	err := eachElement(decoder, func(start xml.StartElement) error {
		switch start.Name.Local {
		case "row":
			if len(s.Rows) >= enoughRows {
				return io.EOF
			}
			s.line = countOr(attribute(start, "r"), s.line+1)
			s.column = -1
			s.rowIsHidden = isTrue(attribute(start, "hidden"))
		case "c":
			return s.readCell(decoder, start)
		case "mergeCell":
			first, last, _ := strings.Cut(attribute(start, "ref"), ":")
			column, firstLine := parseReference(first)
			_, lastLine := parseReference(last)
			s.merge(column, firstLine, lastLine)
		}
		return nil
	})
	s.sort()
	if x.asksToCalculate && !s.hasResults {
		s.markUnsaved(s.zeroFormulas)
	}
	return &s.Sheet, err
}

// parseReference reads a cell's name, such as B7, as column 1 and line 7. The column is -1 if it has none.
func parseReference(name string) (column, line int) {
	const letters = 'Z' - 'A' + 1
	digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range name[:len(name)-len(digits)] {
		column = min(letters*column+int(letter-'A')+1, maxColumns+1)
	}
	return column - 1, countOr(digits, 0)
}

func (s *xlsxSheet) readCell(decoder *xml.Decoder, start xml.StartElement) error {
	s.column++
	if named, _ := parseReference(attribute(start, "r")); named >= 0 {
		s.column = named
	}
	var content []byte
	var hasFormula, hasValue bool
	err := eachWithin(decoder, func(token xml.Token, inside string) {
		hasFormula = hasFormula || inside == "f"
		hasValue = hasValue || inside == "v" || inside == "t"
		if data, ok := token.(xml.CharData); ok && (inside == "v" || inside == "t") {
			content = append(content, data...)
		}
	}, phoneticRun)
	if err != nil {
		return err
	}
	kind := attribute(start, "t")
	cell, err := s.valueOf(kind, string(content), formatAt(s.formats, countOr(attribute(start, "s"), 0)))
	switch isEmptyText := hasValue && (kind == "str" || kind == "inlineStr"); {
	case err != nil:
		return err
	case !hasFormula:
	case len(content) == 0 && !isEmptyText:
		cell.Kind = Unsaved
	case string(content) == "0":
		s.zeroFormulas = append(s.zeroFormulas, position{s.line, int32(s.column)})
	default:
		s.hasResults = true
	}
	s.HasHiddenRows = s.HasHiddenRows || s.rowIsHidden && cell.Text != ""
	return s.add(s.line, s.column, cell)
}

func (s *xlsxSheet) valueOf(kind, content string, format numberFormat) (Cell, error) {
	switch {
	case content == "":
		return Cell{}, nil
	case kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(content))
		if err != nil {
			index = -1 // which no text has
		}
		return sharedTextCell(s.strings, index, s.line)
	case kind == "b":
		return booleanCell(isTrue(content)), nil
	case kind == "d":
		return isoDateCell(content), nil
	case kind == "" || kind == "n":
		return format.cellOfDigits(strings.TrimSpace(content), s.uses1904), nil
	}
	return Cell{Text: unescape(content)}, nil
}

func (s *xlsxSheet) markUnsaved(positions []position) {
	isUnsaved := map[position]bool{}
	for _, at := range positions {
		isUnsaved[at] = true
	}
	for _, row := range s.Rows {
		for i, cell := range row.Cells {
			if isUnsaved[position{row.Line, cell.Column}] {
				row.Cells[i] = Cell{Column: cell.Column, Kind: Unsaved}
			}
		}
	}
}
