package workbook

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/packed"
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
	row          Sheet // the cells of the current row, as line 1
	room         packed.Room
}

func openODS(members archive, room packed.Room) (book *Book, err error) {
	var manifest struct {
		Encrypted []struct{} `xml:"file-entry>encryption-data"`
	}
	if members.unmarshal("meta-inf/manifest.xml", &manifest) == nil && manifest.Encrypted != nil {
		return nil, errPassword
	}
	err = members.parse("content.xml", func(decoder *xml.Decoder) (err error) {
		book, err = readODS(members.ctx, decoder, room)
		return err
	})
	return book, err
}

func readODS(ctx context.Context, decoder *xml.Decoder, room packed.Room) (*Book, error) {
	o := &odsReader{ctx: ctx, decoder: decoder, book: &Book{Format: "ods"}, sheet: &Sheet{}, room: room}
	o.hiddenStyles = map[string]bool{}
	err := cmp.Or(eachElement(decoder, o.visit), o.endRow())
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
		err := o.endRow()
		isHidden := o.hiddenStyles[attribute(start, "style-name")]
		o.sheet = o.book.startSheet(attribute(start, "name"), isHidden, o.sheet)
		o.line = 1
		o.rowRepeats = 0
		return err
	case "table-row":
		err := o.endRow()
		o.line += o.rowRepeats
		o.column = 0
		o.rowRepeats = countOr(attribute(start, "number-rows-repeated"), 1)
		o.rowIsHidden = attribute(start, "visibility") != "" && attribute(start, "visibility") != "visible"
		return err
	case "table-cell", "covered-table-cell":
		return o.readCell(start)
	}
	return nil
}

func (o *odsReader) readCell(start xml.StartElement) error {
	shown, hasText, err := o.shownText()
	if err != nil {
		return err
	}
	cell := odsValue(start, shown, hasText)
	first := o.column
	repeats := countOr(attribute(start, "number-columns-repeated"), 1)
	o.column += repeats
	o.sheet.merge(first, o.line, o.line+countOr(attribute(start, "number-rows-spanned"), 1)-1)
	if cell == (Cell{}) || start.Name.Local != "table-cell" {
		return nil
	}
	if !o.room.Take(max(1, o.rowRepeats)*repeats, cell.Text) {
		return refusal(packed.BeyondRoom)
	}
	o.sheet.HasHiddenRows = o.sheet.HasHiddenRows || o.rowIsHidden
	for column := first; column < o.column; column++ {
		if err := o.row.add(1, column, cell); err != nil {
			return err
		}
	}
	return nil
}

// endRow enters the current row as often as it is repeated. The copies share their cells.
func (o *odsReader) endRow() error {
	rows := o.row.Rows
	o.row = Sheet{}
	if rows == nil {
		return nil
	}
	o.sheet.cells += o.rowRepeats * len(rows[0].Cells)
	switch end := o.line + o.rowRepeats; {
	case o.sheet.cells > maxCells:
		return errManyCells
	case o.line < 1 || end-1 > maxLines:
		return fmt.Errorf("row %d is outside the sheet", end-1)
	}
	for i := range o.rowRepeats {
		o.sheet.Rows = append(o.sheet.Rows, Row{Line: o.line + i, Cells: rows[0].Cells})
	}
	return o.ctx.Err()
}

// shownText reads the paragraphs of a cell, and reports whether it has any. It passes over what is only attached to
// the cell: a comment, a phonetic aid, and each kind of shape (OpenDocument 1.3, part 3, chapter 10).
func (o *odsReader) shownText() (shown string, hasText bool, err error) {
	const longestGap = 1000     // spaces, which the file gives as a count
	const longestText = 1 << 15 // bytes, beyond which a gap is one space
	var text []byte
	err = eachWithin(o.decoder, func(token xml.Token, inside string) {
		switch token := token.(type) {
		case xml.CharData:
			if inside != "" {
				text = append(text, token...)
			}
		case xml.StartElement:
			switch token.Name.Local {
			case "s":
				gap := min(countOr(attribute(token, "c"), 1), longestGap, max(1, longestText-len(text)))
				text = append(text, strings.Repeat(" ", gap)...)
			case "p", "tab", "line-break":
				hasText = true
				text = append(text, ' ')
			}
		}
	}, "annotation", "ruby-text", "caption", "circle", "connector", "control", "custom-shape", "ellipse", "frame", "g",
		"line", "measure", "page-thumbnail", "path", "polygon", "polyline", "rect", "regular-polygon", "scene")
	return string(bytes.TrimSpace(text)), hasText, err
}

func odsValue(start xml.StartElement, shown string, hasText bool) Cell {
	if isODSError(start, shown) {
		return Cell{Text: cmp.Or(shown, "#VALUE!")}
	}
	value := attribute(start, "value")
	switch attribute(start, "value-type") {
	case "float", "currency":
		return paddedLike(shown).cellOfDigits(value, false)
	case "percentage":
		return numberFormat{isPercent: true}.cellOfDigits(value, false)
	case "date":
		return isoDateCell(attribute(start, "date-value"))
	case "boolean":
		return booleanCell(isTrue(attribute(start, "boolean-value")))
	case "":
		if !hasText && attribute(start, "formula") != "" && !hasEmptyResult(start) {
			return Cell{Kind: Unsaved}
		}
	}
	return Cell{Text: cmp.Or(shown, attribute(start, "string-value"))}
}

// isODSError reports whether a cell holds an error, which is saved with the value 0. LibreOffice marks it with a second
// type. Older programs only show it, as #DIV/0! or Err:502, where ### is a number in a narrow column.
func isODSError(start xml.StartElement, shown string) bool {
	isMark := func(own xml.Attr) bool { return own.Name.Local == "value-type" && own.Value == "error" }
	showsError := strings.HasPrefix(shown, "Err:") || strings.HasPrefix(shown, "#") && strings.Trim(shown, "#") != ""
	return slices.ContainsFunc(start.Attr, isMark) || showsError && attribute(start, "value") == "0"
}

// hasEmptyResult reports whether a formula without a value or a paragraph can give an empty text. Some programs save
// that result just as others save a formula that they cannot calculate.
func hasEmptyResult(start xml.StartElement) bool {
	return strings.Contains(attribute(start, "formula"), `""`)
}
