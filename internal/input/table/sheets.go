package table

import (
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/workbook"
)

// A sheetShape is what a sheet starts with.
type sheetShape int

const (
	almostEmpty sheetShape = iota
	oneColumn              // which may be a note
	severalColumns
)

func sheetNames(book *workbook.Book) []string {
	names := make([]string, len(book.Sheets))
	for i, entry := range book.Sheets {
		names[i] = entry.Name
	}
	return names
}

// hasNamedSheets is false for a single page of HTML, which a user does not know as a sheet.
func hasNamedSheets(book *workbook.Book) bool { return book.Format != "HTML" || len(book.Sheets) > 1 }

// chooseSheet returns the sheet that is asked for, or the only visible one that holds a table.
func chooseSheet(path string, book *workbook.Book, wanted string) (workbook.SheetEntry, error) {
	if wanted != "" && hasNamedSheets(book) {
		return sheetNamed(path, book, wanted)
	}
	if len(book.Sheets) == 1 {
		return book.Sheets[0], nil
	}
	var best workbook.SheetEntry
	var visible [severalColumns + 1][]string // by shape
	var hidden []string
	bestShape := almostEmpty
	for _, entry := range book.Sheets {
		sheet, err := book.Peek(entry, lookahead)
		if err != nil {
			return best, err
		}
		shape := shapeOf(sheet)
		if entry.IsHidden && shape == severalColumns {
			hidden = append(hidden, entry.Name)
		}
		if entry.IsHidden {
			continue
		}
		visible[shape] = append(visible[shape], entry.Name)
		if shape >= bestShape {
			best = entry
			bestShape = shape
		}
	}
	candidates := visible[bestShape]
	switch {
	case bestShape < severalColumns && hidden != nil:
		return best, question.About(path, "has tables only in hidden sheets (%s)", strings.Join(hidden, ", ")).
			Offer(question.Supply("sheet", hidden...).Worded("choose a sheet with %s"))
	case len(candidates) == 1:
		return best, nil
	case bestShape == almostEmpty:
		return best, fault.At(path, "has no visible sheet with a table in it")
	}
	return best, question.About(path, "has several sheets with a table (%s)", strings.Join(candidates, ", ")).
		Offer(question.Supply("sheet", candidates...).Worded("choose one with %s, or one for each kind of table, " +
			"as in --sheet demand=1,items=2,orders=3"))
}

func sheetNamed(path string, book *workbook.Book, wanted string) (workbook.SheetEntry, error) {
	for _, entry := range book.Sheets {
		if strings.EqualFold(strings.TrimSpace(entry.Name), wanted) {
			return entry, nil
		}
	}
	if number, err := strconv.Atoi(wanted); err == nil && number >= 1 && number <= len(book.Sheets) {
		return book.Sheets[number-1], nil
	}
	return workbook.SheetEntry{}, fault.At(path, "has no sheet %q; %s", wanted, fault.Suggest(wanted, sheetNames(book)))
}

// shapeOf judges a sheet by its first rows. Two are enough for a table: a header and one row below it.
func shapeOf(sheet *workbook.Sheet) sheetShape {
	wideRows := 0
	for _, row := range sheet.Rows[:min(len(sheet.Rows), lookahead)] {
		if len(row.Cells) > 1 {
			wideRows++
		}
	}
	switch {
	case wideRows > 1:
		return severalColumns
	case len(sheet.Rows) > 1:
		return oneColumn
	}
	return almostEmpty
}
