package workbook

import (
	"cmp"
	"context"
	"encoding/xml"
	"strings"
)

// An odsReader reads the sheets of an OpenDocument spreadsheet, which are all in one XML document.
type odsReader struct {
	ctx          context.Context
	decoder      *xml.Decoder
	book         *Book
	hiddenStyles map[string]bool
	style        string // the name of the style that is being defined

	sheet        *Sheet
	line, column int
	rowRepeats   int // a row that stands for several equal ones is entered so many times
	rowIsHidden  bool
}

func openODS(members archive) (book *Book, err error) {
	var manifest struct {
		Encrypted []struct{} `xml:"file-entry>encryption-data"`
	}
	if members.unmarshal("meta-inf/manifest.xml", &manifest) == nil && manifest.Encrypted != nil {
		return nil, errPassword
	}
	err = members.parse("content.xml", func(decoder *xml.Decoder) (err error) {
		book, err = readODS(members.ctx, decoder)
		return err
	})
	return book, err
}

func readODS(ctx context.Context, decoder *xml.Decoder) (*Book, error) {
	o := &odsReader{ctx: ctx, decoder: decoder, book: &Book{Format: "ods"}, sheet: &Sheet{}}
	o.hiddenStyles = map[string]bool{}
	err := eachElement(decoder, o.visit)
	o.sheet.sort()
	return o.book, err
}

func (o *odsReader) visit(start xml.StartElement) error {
	switch start.Name.Local {
	case "style":
		o.style = attribute(start, "name")
	case "table-properties":
		o.hiddenStyles[o.style] = attribute(start, "display") == "false"
	case "null-date":
		o.book.Uses1904 = strings.HasPrefix(attribute(start, "date-value"), "1904")
	case "dde-links", "tracked-changes", "shapes":
		return o.decoder.Skip() // these have tables and cells that belong to no sheet
	case "table":
		isHidden := o.hiddenStyles[attribute(start, "style-name")]
		o.sheet = o.book.startSheet(attribute(start, "name"), isHidden, o.sheet)
		o.line = 1
		o.rowRepeats = 0
	case "table-row":
		o.line += o.rowRepeats
		o.column = 0
		o.rowRepeats = countOr(attribute(start, "number-rows-repeated"), 1)
		o.rowIsHidden = attribute(start, "visibility") != "" && attribute(start, "visibility") != "visible"
	case "table-cell", "covered-table-cell":
		return o.readCell(start)
	}
	return nil
}

func (o *odsReader) readCell(start xml.StartElement) error {
	shown, err := o.shownText()
	if err != nil {
		return err
	}
	cell := odsValue(start, shown)
	first := o.column
	repeats := countOr(attribute(start, "number-columns-repeated"), 1)
	o.column += repeats
	o.sheet.merge(first, o.line, o.line+countOr(attribute(start, "number-rows-spanned"), 1)-1)
	if cell == (Cell{}) || start.Name.Local != "table-cell" {
		return nil
	}
	if o.rowRepeats*repeats > maxCells-o.sheet.cells {
		return errManyCells
	}
	o.sheet.HasHiddenRows = o.sheet.HasHiddenRows || o.rowIsHidden
	for line := o.line; line < o.line+o.rowRepeats; line++ {
		for column := first; column < o.column; column++ {
			if err := cmp.Or(o.ctx.Err(), o.sheet.add(line, column, cell)); err != nil {
				return err
			}
		}
	}
	return nil
}

// shownText reads the paragraphs of a cell, without its comment and drawings.
func (o *odsReader) shownText() (string, error) {
	const longestGap = 1000 // spaces, which the file gives as a count
	var text []byte
	err := eachWithin(o.decoder, func(token xml.Token, inside string) {
		switch token := token.(type) {
		case xml.CharData:
			if inside != "" {
				text = append(text, token...)
			}
		case xml.StartElement:
			switch token.Name.Local {
			case "s":
				text = append(text, strings.Repeat(" ", min(countOr(attribute(token, "c"), 1), longestGap))...)
			case "p", "tab", "line-break":
				text = append(text, ' ')
			}
		}
	}, "annotation", "frame", "custom-shape")
	return strings.TrimSpace(string(text)), err
}

func odsValue(start xml.StartElement, shown string) Cell {
	value := attribute(start, "value")
	switch attribute(start, "value-type") {
	case "float", "currency":
		// The zeros that a format puts before a code are only in what is shown.
		var format numberFormat
		if strings.HasPrefix(shown, "0") && strings.Trim(shown, "0123456789") == "" {
			format.digits = len(shown)
		}
		return format.cellOfDigits(value, false)
	case "percentage":
		return numberFormat{isPercent: true}.cellOfDigits(value, false)
	case "date":
		return isoDateCell(attribute(start, "date-value"))
	case "boolean":
		return booleanCell(isTrue(attribute(start, "boolean-value")))
	case "":
		if shown == "" && attribute(start, "formula") != "" && !hasEmptyResult(start) {
			return Cell{Kind: Unsaved}
		}
	}
	return Cell{Text: cmp.Or(shown, attribute(start, "string-value"))}
}

// hasEmptyResult reports whether a formula without a value can give an empty text. LibreOffice saves that result
// just as a program saves a formula that it cannot calculate.
func hasEmptyResult(start xml.StartElement) bool {
	return strings.Contains(attribute(start, "formula"), `""`)
}
