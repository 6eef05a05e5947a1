package table

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A tally counts the cells that can be read with only one of the decimal marks. Its doubt is the first cell
// that has two meanings, such as 1,234.
type tally struct {
	points, commas int
	doubt          string
	doubtAt        position
}

func (t *Table) tally(columns []int, rows int) (v tally) {
	for row := range min(rows, t.Len()) {
		for _, column := range columns {
			cell := t.Cell(row, column)
			if len(cell) < len("0,5") || !strings.ContainsAny(cell, ".,") {
				continue
			}
			number, _ := spelling.SplitUnit(cell)
			switch r := spelling.ReadNumber(number); {
			case r.WithPoint && !r.WithComma:
				v.points++
			case r.WithComma && !r.WithPoint:
				v.commas++
			case r.IsAmbiguous() && v.doubt == "" && !t.stored[cell]:
				v.doubt = number
				v.doubtAt = position{row, column}
			}
		}
	}
	return v
}

// Numbers settles the decimal mark of some columns: the one that is given ("point", "comma" or empty),
// or the one that their cells show, or failing that the other columns.
func (t *Table) Numbers(columns []int, decimal string) (spelling.Numbers, error) {
	if decimal != "" {
		return spelling.Numbers{Comma: decimal == "comma", Stored: t.stored}, nil
	}
	own := t.tally(columns, t.Len())
	evidence := own
	if own.doubt != "" && own.points+own.commas == 0 {
		const enoughRows = 10_000
		all := make([]int, len(t.Header))
		for column := range all {
			all[column] = column
		}
		evidence = t.tally(all, enoughRows)
	}
	switch {
	case evidence.commas > spelling.Overwhelming*evidence.points:
		t.Notef("numbers have a decimal comma")
		return spelling.Numbers{Comma: true, Stored: t.stored}, nil
	case own.doubt == "" || evidence.points > spelling.Overwhelming*evidence.commas:
		return spelling.Numbers{}, nil
	case evidence.commas == 0 && strings.Contains(own.doubt, ".") && t.separatorAt(own.doubtAt.row) == ',':
		// Where commas part the cells, they are not the decimal mark.
		t.Hint(t.AskAt(own.doubtAt.row, "%s has a decimal point", own.doubt).
			Offer(question.Choose("decimal", "comma").Worded("%s reads it as thousands")))
		return spelling.Numbers{}, nil
	}
	r := spelling.ReadNumber(own.doubt)
	answers := []question.Answer{
		question.Choose("decimal", "point").If("it is %v", r.Point),
		question.Choose("decimal", "comma").If("it is %v", r.Comma),
	}
	if strings.Contains(own.doubt, ".") {
		slices.Reverse(answers) // a mark before three digits more often sets off thousands
	}
	q := t.AskAt(own.doubtAt.row, "%q in column %q is ambiguous", own.doubt, t.Header[own.doubtAt.column])
	return spelling.Numbers{}, q.Offer(answers...)
}

func (t *Table) separatorAt(row int) byte { return t.parts[t.rows[row].part].separator }
