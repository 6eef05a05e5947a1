package table

import (
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// A tally counts the cells that can be read with only one of the decimal marks, and keeps the first
// that has two meanings.
type tally struct {
	points, commas int
	doubt          string
	row, column    int
}

func (t *Table) tally(columns []int, rows int) (v tally) {
	for row := range min(rows, t.Len()) {
		for _, column := range columns {
			cell := t.Cell(row, column)
			if len(cell) < 3 || !strings.ContainsAny(cell, ".,") {
				continue
			}
			number, _ := SplitUnit(cell)
			switch r := readNumber(number); {
			case r.withPoint && !r.withComma:
				v.points++
			case r.withComma && !r.withPoint:
				v.commas++
			case r.withPoint && r.point != r.comma && v.doubt == "":
				v.doubt, v.row, v.column = number, row, column
			}
		}
	}
	return v
}

// Numbers settles the decimal mark of some columns: the one that is given ("point", "comma" or empty),
// or the one that their cells show, or failing that the other columns.
func (t *Table) Numbers(columns []int, decimal string) (Numbers, error) {
	if decimal != "" {
		return Numbers{comma: decimal == "comma"}, nil
	}
	own := t.tally(columns, t.Len())
	evidence := own
	if own.doubt != "" && own.points+own.commas == 0 {
		all := make([]int, len(t.Header))
		for column := range all {
			all[column] = column
		}
		evidence = t.tally(all, 10_000)
	}
	switch {
	case evidence.commas > overwhelming*evidence.points:
		if own.doubt == "" || !t.savedWithPoints(own) || t.parts[t.rows[own.row].part].separator != 0 {
			t.note("numbers have a decimal comma")
			return Numbers{comma: true}, nil
		}
	case own.doubt == "" || evidence.points > overwhelming*evidence.commas:
		return Numbers{}, nil
	case evidence.commas == 0 && t.savedWithPoints(own):
		t.note("numbers such as " + own.doubt + " are read with a decimal point; --decimal comma reads them as thousands")
		return Numbers{}, nil
	}
	r := readNumber(own.doubt)
	return Numbers{}, fault.At(t.Place(own.row), "%q in column %q is ambiguous: it is %v with --decimal point and %v with --decimal comma; give one of the two",
		own.doubt, t.Header[own.column], r.point, r.comma)
}

// savedWithPoints reports whether a cell such as 1.234 is in a kind of file that has decimal points:
// a workbook stores its numbers so, and where commas part the cells they are not the decimal mark.
func (t *Table) savedWithPoints(v tally) bool {
	separator := t.parts[t.rows[v.row].part].separator
	return strings.Contains(v.doubt, ".") && (separator == 0 || separator == ',')
}
