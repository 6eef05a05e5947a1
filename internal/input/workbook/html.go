package workbook

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
)

// bookOfPages makes a sheet of each page of HTML that has a table.
func bookOfPages(ctx context.Context, pages ...string) (*Book, error) {
	book := &Book{Format: "HTML"}
	book.Uses1904 = slices.ContainsFunc(pages, func(page string) bool { return strings.Contains(page, "<x:Date1904") })
	for _, page := range pages {
		sheet, err := readHTML(ctx, page, book.Uses1904)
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
	line int
}

func readHTML(ctx context.Context, page string, uses1904 bool) (*Sheet, error) {
	tables, err := parseTables(ctx, page, uses1904)
	if err != nil {
		return nil, err
	}
	s := &htmlSheet{}
	return &s.Sheet, s.addTables(tables)
}

func (s *htmlSheet) addTables(tables []*htmlTable) error {
	for _, table := range tables {
		var takenUntil []int // by column, the first row that no cell from a row above reaches
		for row, cells := range table.rows {
			var inner []*htmlTable
			for _, cell := range cells {
				inner = append(inner, cell.tables...)
			}
			s.line++
			column := 0
			for _, cell := range cells {
				for column < len(takenUntil) && takenUntil[column] > row {
					column++
				}
				if inner == nil { // a name must not run into the rows of a table that it only stands beside
					s.merge(column, s.line, s.line+cell.rows-1)
				}
				if cell.rows > 1 {
					takenUntil = withTaken(takenUntil, column, column+cell.columns, row+cell.rows)
				}
				if err := s.add(s.line, column, cmp.Or(cell.value, Cell{Text: cell.shown})); err != nil {
					return err
				}
				column += cell.columns
			}
			table.rows[row] = nil // so that the page's cells and the sheet's are not both in memory as a whole
			if err := s.addTables(inner); err != nil {
				return err
			}
		}
		s.line++ // an empty line parts the tables
	}
	return nil
}

// withTaken marks some columns as taken until a row.
func withTaken(takenUntil []int, first, end, row int) []int {
	end = min(end, maxColumns)
	takenUntil = append(takenUntil, make([]int, max(0, end-len(takenUntil)))...)
	for column := first; column < end; column++ {
		takenUntil[column] = row
	}
	return takenUntil
}
