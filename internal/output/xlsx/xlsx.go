// Package xlsx owns the writing of workbooks: their styles, their sums and how they print. Text is typed as text, and
// so never evaluated.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// Excel's limits for one sheet.
const (
	MostRows  = excelize.TotalRows
	mostPages = 1026
)

// A Book is written sheet by sheet, and keeps its first error. It opens on its first sheet.
type Book struct {
	file   *excelize.File
	sheets []*Sheet
	err    error

	bold, wrapped, percent, left, right, price, amount, total int // styles
}

// NewBook returns a book without sheets. Write it, to free its temporary files.
func NewBook() *Book {
	b := &Book{file: excelize.NewFile()}
	style := func(style excelize.Style) int {
		id, err := b.file.NewStyle(&style)
		b.note(err)
		return id
	}
	const moneyFormat = 4 // the built-in #,##0.00
	bold := &excelize.Font{Bold: true}
	rule := []excelize.Border{{Type: "bottom", Style: 1, Color: "000000"}}
	b.bold = style(excelize.Style{Font: bold})
	b.wrapped = style(excelize.Style{Alignment: &excelize.Alignment{WrapText: true}})
	b.percent = style(excelize.Style{CustomNumFmt: new("0.0%")})
	b.left = style(excelize.Style{Font: bold, Border: rule})
	b.right = style(excelize.Style{Font: bold, Border: rule, Alignment: &excelize.Alignment{Horizontal: "right"}})
	b.price = style(excelize.Style{CustomNumFmt: new("#,##0.00###")})
	b.amount = style(excelize.Style{NumFmt: moneyFormat})
	b.total = style(excelize.Style{NumFmt: moneyFormat, Font: bold})
	return b
}

func (b *Book) note(err error) { b.err = cmp.Or(b.err, err) }

// A Layout is how a sheet is shown.
type Layout struct {
	Columns   []Column
	Headings  int  // the row that stays in view
	IsPrinted bool // it prints one page wide, with its headings on each page
}

// A Column is as wide as so many characters. The heading of figures stands to the right.
type Column struct {
	Name     string
	Width    float64
	IsFigure bool
}

// A Sheet is written row by row.
type Sheet struct {
	Rows    int
	columns []Column
	breaks  int
	book    *Book
	writer  *excelize.StreamWriter
}

// Sheet starts a sheet.
func (b *Book) Sheet(name string, layout Layout) *Sheet {
	if len(b.sheets) == 0 {
		b.note(b.file.SetSheetName("Sheet1", name))
	}
	_, err := b.file.NewSheet(name)
	b.note(err)
	if layout.IsPrinted {
		const a4 = 9
		b.note(b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
		oneWide := &excelize.PageLayoutOptions{Size: new(a4), FitToWidth: new(1), FitToHeight: new(0)}
		b.note(b.file.SetPageLayout(name, oneWide))
		b.note(b.file.SetDefinedName(&excelize.DefinedName{
			Name: "_xlnm.Print_Titles", Scope: name, RefersTo: fmt.Sprintf("'%s'!$%d:$%[2]d", name, layout.Headings),
		}))
	}
	s := &Sheet{columns: layout.Columns, book: b}
	b.sheets = append(b.sheets, s)
	s.writer, err = b.file.NewStreamWriter(name)
	b.note(err)
	if b.err != nil {
		return s
	}
	for i, column := range layout.Columns {
		b.note(s.writer.SetColWidth(i+1, i+1, column.Width))
	}
	b.note(s.writer.SetPanes(&excelize.Panes{
		Freeze: true, YSplit: layout.Headings, TopLeftCell: "A" + strconv.Itoa(layout.Headings+1),
		ActivePane: "bottomLeft",
	}))
	return s
}

// Add appends a row.
func (s *Sheet) Add(cells ...any) {
	s.Rows++
	if s.book.err == nil {
		s.book.note(s.writer.SetRow("A"+strconv.Itoa(s.Rows), cells))
	}
}

// BreakPage makes the next row the first of a page, unless the sheet has all the pages that it can.
func (s *Sheet) BreakPage() {
	s.breaks++
	if s.book.err == nil && s.breaks < mostPages {
		s.book.note(s.writer.InsertPageBreak("A" + strconv.Itoa(s.Rows+1)))
	}
}

// AddHeadings appends the row of the columns' names.
func (s *Sheet) AddHeadings() {
	var cells []any
	for _, column := range s.columns {
		style := s.book.left
		if column.IsFigure {
			style = s.book.right
		}
		cells = append(cells, excelize.Cell{StyleID: style, Value: column.Name})
	}
	s.Add(cells...)
}

// Bold returns a cell of bold text.
func (b *Book) Bold(text string) any { return excelize.Cell{StyleID: b.bold, Value: text} }

// Wrapped returns a cell whose text may take several lines.
func (b *Book) Wrapped(text string) any { return excelize.Cell{StyleID: b.wrapped, Value: text} }

// Percent returns the cell of a share.
func (b *Book) Percent(share float64) any { return excelize.Cell{StyleID: b.percent, Value: share} }

// Price returns the cell of a unit's price, which is empty without one.
func (b *Book) Price(price *float64) any {
	if price == nil {
		return nil
	}
	return excelize.Cell{StyleID: b.price, Value: *price}
}

// Amount returns the cell that multiplies two of a row's columns. It also holds the value, for programs that do not
// compute.
func (b *Book) Amount(value *float64, quantity, price rune, row int) any {
	if value == nil {
		return nil
	}
	formula := fmt.Sprintf("%c%d*%c%[2]d", quantity, row, price)
	return excelize.Cell{StyleID: b.amount, Value: *value, Formula: formula}
}

// Total returns the cell that sums some rows of a column.
func (b *Book) Total(value float64, column rune, first, last int) any {
	formula := fmt.Sprintf("SUM(%c%d:%[1]c%[3]d)", column, first, last)
	return excelize.Cell{StyleID: b.total, Value: value, Formula: formula}
}

// Write writes the book's parts in the order of their names. The library takes its sheets from a map, so the same
// cells would not always give the same bytes.
func (b *Book) Write(w io.Writer) error {
	defer func() { _ = b.file.Close() }()
	for _, s := range b.sheets {
		if b.err == nil {
			b.note(s.writer.Flush())
		}
	}
	content, err := b.file.WriteToBuffer()
	if err := cmp.Or(b.err, err); err != nil {
		return err
	}
	parts, err := zip.NewReader(bytes.NewReader(content.Bytes()), int64(content.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(parts.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	archive := zip.NewWriter(w)
	for _, part := range parts.File {
		if err := archive.Copy(part); err != nil {
			return err
		}
	}
	return archive.Close()
}
