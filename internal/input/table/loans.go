package table

import (
	"maps"
	"slices"
)

// A loan gives a column of one file the cells of other rows, in this table or in another.
type loan struct {
	from   *Table
	column int
	rows   []int32 // of the lender, by the rows of the file; -1 for none
}

func (l *loan) cell(row int32) string {
	if l.rows[row] < 0 {
		return ""
	}
	return l.from.Cell(int(l.rows[row]), l.column)
}

// Append adds some columns of another table under new headers. RowOf gives the other's row for each of this one's, or
// -1 to leave it blank.
func (t *Table) Append(from *Table, columns []int, headers []string, rowOf []int32) {
	own := make([]int, len(columns))
	for i := range own {
		own[i] = len(t.Header) + i
	}
	t.Header = slices.Concat(t.Header, headers)
	maps.Copy(t.stored, from.stored)
	t.borrow(own, from, columns, rowOf)
}

// Refill gives each row, in some columns, the cells of the row that rowOf names.
func (t *Table) Refill(columns []int, rowOf []int32) {
	before := *t
	before.parts = slices.Clone(t.parts)
	t.borrow(columns, &before, columns, rowOf)
}

func (t *Table) borrow(own []int, from *Table, theirs []int, rowOf []int32) {
	rows := make([][]int32, len(t.parts))
	for i := range t.parts {
		p := &t.parts[i]
		rows[i] = make([]int32, p.len())
		loans := make([]*loan, len(t.Header))
		copy(loans, p.loans)
		for at, column := range own {
			loans[column] = &loan{from, theirs[at], rows[i]}
		}
		p.loans = loans
	}
	for row, ref := range t.rows {
		rows[ref.part][ref.row] = rowOf[row]
	}
}
