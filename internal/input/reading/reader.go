// Package reading owns what the readers of all kinds of table share: the options, the roles that
// FindColumns are given, and the account of how a file was read.
package reading

import (
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// A Reader gives the columns of a table their roles, and keeps the account of what it understood.
type Reader struct {
	*table.Table
	Options Options
	Roles   []string   // by column; empty while it is free
	Words   [][]string // of each header
	content []*content // by column, once it is sampled
	Account Account
}

const ignored = "ignored"

// Open reads a table of one kind: demand, items or orders.
func Open(path, kind string, options Options) (*Reader, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	t, err := table.Read(path, table.Options{Sheet: options.sheetOf(kind), Encoding: options.Encoding})
	if err != nil {
		return nil, err
	}
	r := &Reader{Table: t, Options: options, Roles: make([]string, len(t.Header)), content: make([]*content, len(t.Header))}
	for _, header := range t.Header {
		r.Words = append(r.Words, Words(WithoutBrackets(header)))
	}
	// The flag serves all the files of a command, so a name need not be in this one.
	for name := range strings.SplitSeq(options.IgnoreColumns, ",") {
		if column, err := r.FindColumn("", name); name != "" && err == nil {
			r.Roles[column] = ignored
		} else if name != "" {
			r.Notef("there is no column %q to ignore", name)
		}
	}
	return r, r.checkFormulas()
}

// checkFormulas refuses a formula without a value, unless it is in a total or a column that is ignored.
func (r *Reader) checkFormulas() error {
	for row, column := range r.Unsaved() {
		if r.Roles[column] != ignored && !IsSummary(r.Header[column]) && !r.isTotal(row, nil) {
			return fault.At(r.Place(row), "column %q has a formula without a saved value; open the workbook in a spreadsheet, recalculate and save it, or name the column with --ignore-columns", r.ColumnName(column))
		}
	}
	return nil
}

// content is what a sample of a column holds.
type content struct{ cells, numbers, dates int }

func (r *Reader) sample(column int) content {
	if r.content[column] == nil {
		c := &content{}
		for _, cell := range r.Sample(column) {
			if c.cells++; table.IsNumber(cell) || MarksStockout(cell) {
				c.numbers++
			} else if table.IsDate(cell) {
				c.dates++
			}
		}
		r.content[column] = c
	}
	return *r.content[column]
}

func (r *Reader) IsFilled(column int) bool { return r.sample(column).cells > 0 }

func (r *Reader) IsNumeric(column int) bool {
	c := r.sample(column)
	return c.cells > 0 && 2*c.numbers >= c.cells
}

func (r *Reader) IsDated(column int) bool {
	c := r.sample(column)
	return c.cells > 0 && 2*c.dates >= c.cells
}

func (r *Reader) IsText(column int) bool {
	return r.IsFilled(column) && !r.IsNumeric(column) && !r.IsDated(column)
}

// JoinedCells returns the name that some columns give a row.
func (r *Reader) JoinedCells(row int, columns []int) string {
	if len(columns) == 1 {
		return r.Cell(row, columns[0])
	}
	parts := make([]string, 0, len(columns))
	for _, column := range columns {
		if cell := r.Cell(row, column); cell != "" {
			parts = append(parts, cell)
		}
	}
	return strings.Join(parts, " / ")
}

const OverfullReason = "the row has more cells than the header; put quotes around a cell that holds the separator, or name every column"

// IsLabel reports whether a column has text that could name an item.
func (r *Reader) IsLabel(column int) bool {
	return r.IsText(column) && !r.Named(CalendarNames)(column)
}

// Repeats reports whether two rows have the same key in some columns.
func (r *Reader) Repeats(columns []int) bool {
	seen := make(map[[2]string]bool, min(r.Len(), 1<<18))
	for row := range r.Len() {
		key := [2]string{r.JoinedCells(row, columns)}
		if r.Account.Layout == RowsLayout {
			key[1] = r.File(row) // each file may have other periods of the same items
		}
		if seen[key] && key[0] != "" && !IsSummary(key[0]) {
			return true
		}
		seen[key] = true
	}
	return false
}

// LeadsWithCodes reports whether the first column, under a header of the firm's own, names the items
// better than the description that is the only other candidate.
func (r *Reader) LeadsWithCodes() bool {
	others := r.BestFor(ItemRole(), r.IsFilled)
	return len(others) == 1 && r.Named(DescriptionNames)(others[0]) && r.Roles[0] == "" && len(r.Words[0]) > 0 &&
		!r.Named("n,no,nr,index,row,line,rank,unnamed 0,"+LocationNames+","+SupplierNames)(0) && r.IsFilled(0) && !r.Repeats([]int{0})
}

// LookUp finds a name as it is written or, if only one fits, in another letter case.
func LookUp(path, name string, names []string) (int, error) {
	if name = table.Clean(name); name == "" && len(names) == 1 {
		return 0, nil
	} else if name == "" {
		return 0, fault.At(path, "has %d items, so name one; %s", len(names), fault.Suggest("", names))
	}
	var alike []int
	for i, known := range names {
		if known == name {
			return i, nil
		} else if strings.EqualFold(known, name) {
			alike = append(alike, i)
		}
	}
	if len(alike) == 1 {
		return alike[0], nil
	}
	return 0, fault.At(path, "has no item %q; %s", name, fault.Suggest(name, names))
}

// HasDates reports whether any of a sample of the column is spelled as a date.
func (r *Reader) HasDates(column int) bool { return r.sample(column).dates > 0 }
