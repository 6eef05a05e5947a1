package workbook

import (
	"cmp"
	"encoding/xml"
	"strings"
)

// A spreadsheetML reads the XML spreadsheet of Excel 2003, which many ERPs save under the name .xls.
type spreadsheetML struct {
	decoder     *xml.Decoder
	book        *Book
	parseFormat func(code string) numberFormat
	formats     map[string]numberFormat // by style, for those that have their own
	parents     map[string]string       // by style
	style       string                  // the name of the style that is being defined

	sheet        *Sheet
	line, column int // of the next cell
	rowSpan      int // the empty rows that the current row stands for besides itself
	rowIsHidden  bool

	// A cell without a style has that of its row, its column or its table.
	rowStyle, tableStyle string
	columnStyles         []string
}

func readSpreadsheetML(decoder *xml.Decoder) (*Book, error) {
	s := &spreadsheetML{
		decoder:     decoder,
		book:        &Book{Format: "Excel XML"},
		parseFormat: formatParser(),
		formats:     map[string]numberFormat{},
		parents:     map[string]string{},
		sheet:       &Sheet{},
	}
	err := eachElement(decoder, s.visit)
	s.sheet.sort()
	return s.book, err
}

func (s *spreadsheetML) visit(start xml.StartElement) error {
	switch start.Name.Local {
	case "Date1904":
		s.book.Uses1904 = true
	case "Style":
		s.style = attribute(start, "ID")
		s.parents[s.style] = attribute(start, "Parent")
	case "NumberFormat":
		// What the format says of dates is not used. A date has a type of its own in this file, and the "d" in the
		// name of a format such as "Fixed" would be taken for a day.
		code := attribute(start, "Format")
		format := s.parseFormat(code)
		s.formats[s.style] = numberFormat{isPercent: format.isPercent || code == "Percent", digits: format.digits}
	case "Worksheet":
		s.sheet = s.book.startSheet(attribute(start, "Name"), false, s.sheet)
		s.line = 0
		s.rowSpan = 0
	case "Table":
		s.tableStyle = attribute(start, "StyleID")
		s.columnStyles = nil
	case "Column":
		s.readColumn(start)
	case "Visible":
		var state string
		err := s.decoder.DecodeElement(&state, &start)
		if count := len(s.book.Sheets); count > 0 {
			s.book.Sheets[count-1].IsHidden = strings.HasSuffix(state, "Hidden")
		}
		return err
	case "Row":
		s.line = countOr(attribute(start, "Index"), s.line+s.rowSpan+1)
		s.rowSpan = countOr(attribute(start, "Span"), 0)
		s.rowIsHidden = isTrue(attribute(start, "Hidden"))
		s.rowStyle = attribute(start, "StyleID")
		s.column = 0
	case "Cell":
		return s.readCell(start)
	}
	return nil
}

func (s *spreadsheetML) readColumn(start xml.StartElement) {
	first := countOr(attribute(start, "Index"), len(s.columnStyles)+1) - 1
	end := min(first+countOr(attribute(start, "Span"), 0)+1, maxColumns)
	for column := len(s.columnStyles); column < end; column++ {
		s.columnStyles = append(s.columnStyles, "")
		if column >= first {
			s.columnStyles[column] = attribute(start, "StyleID")
		}
	}
}

// formatOf returns the format of a cell's style, or of the nearest style that it inherits one from.
func (s *spreadsheetML) formatOf(cell xml.StartElement, column int) numberFormat {
	const mostAncestors = 16 // which also ends a circle of them
	columnStyle := ""
	if column >= 0 && column < len(s.columnStyles) {
		columnStyle = s.columnStyles[column]
	}
	style := cmp.Or(attribute(cell, "StyleID"), s.rowStyle, columnStyle, s.tableStyle)
	for range mostAncestors {
		if format, ok := s.formats[cmp.Or(style, "Default")]; ok || style == "" {
			return format
		}
		style = s.parents[style]
	}
	return numberFormat{}
}

func (s *spreadsheetML) readCell(start xml.StartElement) error {
	column := countOr(attribute(start, "Index"), s.column+1) - 1
	kind := ""
	var content []byte
	err := eachWithin(s.decoder, func(token xml.Token, inside string) {
		if element, ok := token.(xml.StartElement); ok && element.Name.Local == "Data" {
			kind = attribute(element, "Type")
		}
		if data, ok := token.(xml.CharData); ok && inside != "" {
			content = append(content, data...)
		}
	}, "Comment", "PhoneticText")
	cell := Cell{Text: strings.TrimSpace(string(content))}
	switch {
	case kind == "" && attribute(start, "Formula") != "":
		cell.Kind = Unsaved
	case kind == "Number":
		cell = s.formatOf(start, column).cellOfDigits(cell.Text, false)
	case kind == "DateTime":
		cell = isoDateCell(cell.Text)
	case kind == "Boolean":
		cell = booleanCell(isTrue(cell.Text))
	}
	s.sheet.HasHiddenRows = s.sheet.HasHiddenRows || s.rowIsHidden && cell.Text != ""
	s.column = column + countOr(attribute(start, "MergeAcross"), 0) + 1
	s.sheet.merge(column, s.line, s.line+countOr(attribute(start, "MergeDown"), 0))
	return cmp.Or(err, s.sheet.add(s.line, column, cell))
}
