package workbook

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/restock-sim/restock/internal/input/textfile"
)

// bookOfPages makes a sheet of each page of HTML that has a table.
func bookOfPages(ctx context.Context, pages ...string) (*Book, error) {
	book := &Book{Format: "HTML"}
	for _, page := range pages {
		sheet, err := readHTML(ctx, page)
		if err != nil {
			return nil, err
		}
		if len(sheet.Rows) > 0 {
			book.Sheets = append(book.Sheets, alreadyRead(strconv.Itoa(len(book.Sheets)+1), false, sheet))
		}
	}
	if book.Sheets == nil {
		return nil, errNoTable
	}
	return book, nil
}

// An htmlSheet is the rows of all the tables of a page, one below the other, as a spreadsheet shows them. A
// report often has its title in one table, and a table for each printed page.
type htmlSheet struct {
	Sheet
	parseFormat  func(code string) numberFormat
	line, column int
	takenUntil   map[int]int // by column, the last line of a cell from a row above
	openTables   int

	isInCell bool
	span     int // of the open cell, in columns
	text     []byte
	value    Cell // what the attributes of the open cell give as its value, if anything
}

func readHTML(ctx context.Context, page string) (*Sheet, error) {
	s := &htmlSheet{parseFormat: formatParser(), takenUntil: map[int]int{}}
	tokens := html.NewTokenizer(textfile.Until(ctx, strings.NewReader(page)))
	isInScript := false
	for tokens.Next() != html.ErrorToken { // the end of the page, or of the context
		token := tokens.Token()
		if token.Type == html.TextToken && s.isInCell && !isInScript {
			s.text = append(s.text, token.Data...)
		}
		isInScript = token.Type == html.StartTagToken && (token.Data == "script" || token.Data == "style")
		if token.Type == html.TextToken || token.Type == html.CommentToken {
			continue
		}
		if err := s.readTag(token); err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.openTables > 0 && len(s.Rows) > 0 && !strings.Contains(strings.ToLower(page), "</body") {
		return nil, damage("it ends in the middle of a table")
	}
	return &s.Sheet, s.closeCell()
}

func (s *htmlSheet) readTag(tag html.Token) error {
	switch tag.Data {
	case "br", "p", "div":
		s.text = append(s.text, ' ')
		return nil
	case "table", "tr", "td", "th":
	default:
		return nil
	}
	err := s.closeCell() // HTML lets a cell's end tag be left out
	switch isEnd := tag.Type == html.EndTagToken; {
	case tag.Data == "table" && isEnd:
		s.openTables--
		s.line++ // an empty line parts the tables
		clear(s.takenUntil)
	case isEnd:
	case tag.Data == "table":
		s.openTables++
	case tag.Data == "tr":
		s.line++
		s.column = 0
	default:
		s.openCell(tag)
	}
	return err
}

func (s *htmlSheet) openCell(tag html.Token) {
	attributes := map[string]string{}
	for _, own := range tag.Attr {
		attributes[own.Key] = own.Val
	}
	s.line = max(s.line, 1)
	for s.takenUntil[s.column] >= s.line {
		s.column++
	}
	s.isInCell = true
	s.text = s.text[:0]
	s.span = max(1, min(countOr(attributes["colspan"], 1), maxColumns))
	if lastLine := s.line + countOr(attributes["rowspan"], 1) - 1; lastLine > s.line {
		s.merge(s.column, s.line, lastLine)
		for column := s.column; column < min(s.column+s.span, maxColumns); column++ {
			s.takenUntil[column] = lastLine
		}
	}
	// LibreOffice keeps the unrounded number, and its format after two codes of languages. It does not say from
	// which day it counts dates, so those are read as they are shown.
	const formatField = 2
	var format numberFormat
	if fields := strings.SplitN(attributes["sdnum"], ";", formatField+1); len(fields) > formatField {
		format = s.parseFormat(fields[formatField])
	}
	s.value = Cell{}
	if digits := attributes["sdval"]; digits != "" && !format.isDate && !format.isTime {
		s.value = format.cellOfDigits(strings.Replace(digits, ",", ".", 1), false)
	}
}

func (s *htmlSheet) closeCell() error {
	if !s.isInCell {
		return nil
	}
	s.isInCell = false
	cell := cmp.Or(s.value, Cell{Text: strings.Join(strings.Fields(string(s.text)), " ")})
	err := s.add(s.line, s.column, cell)
	s.column += s.span
	return err
}
