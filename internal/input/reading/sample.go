package reading

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/table"
)

// A sample counts the kinds of cell in a sample of a column.
type sample struct{ cells, numbers, dates, wholeNumbers int }

func (r *Reader) sample(column int) sample {
	if r.samples[column] != nil {
		return *r.samples[column]
	}
	s := &sample{}
	for _, cell := range r.Sample(column) {
		s.cells++
		number, isNumber := table.Numbers{}.Parse(cell)
		switch {
		case isNumber && number == math.Trunc(number):
			s.numbers++
			s.wholeNumbers++
		case isNumber || MarksStockout(cell) || r.Kind == InStock && isYesOrNo(cell):
			s.numbers++
		case table.IsDate(cell):
			s.dates++
		}
	}
	r.samples[column] = s
	return *s
}

func isYesOrNo(cell string) bool {
	_, ok := ParseYesNo(cell)
	return ok
}

// IsFilled reports whether a column has any value.
func (r *Reader) IsFilled(column int) bool { return r.sample(column).cells > 0 }

// IsNumeric reports whether at least half of a column's values are numbers. In a table of in-stock flags,
// yes and no count as numbers.
func (r *Reader) IsNumeric(column int) bool {
	s := r.sample(column)
	return s.cells > 0 && 2*s.numbers >= s.cells
}

// IsWhole reports whether a column is numeric, and all its numbers are whole.
func (r *Reader) IsWhole(column int) bool {
	s := r.sample(column)
	return r.IsNumeric(column) && s.wholeNumbers == s.numbers
}

// SampleNumbers returns the cells of a column's sample that are numbers, without footers and the like.
func (r *Reader) SampleNumbers(column int) []string {
	return slices.DeleteFunc(r.Sample(column), func(cell string) bool { return !table.IsNumber(cell) })
}

// IsDated reports whether at least half of a column's values are spelled as dates.
func (r *Reader) IsDated(column int) bool {
	s := r.sample(column)
	return s.cells > 0 && 2*s.dates >= s.cells
}

// HasDates reports whether any of a column's values is spelled as a date.
func (r *Reader) HasDates(column int) bool { return r.sample(column).dates > 0 }

// IsText reports whether a column has values, and they are mostly neither numbers nor dates.
func (r *Reader) IsText(column int) bool {
	return r.IsFilled(column) && !r.IsNumeric(column) && !r.IsDated(column)
}

// IsLabel reports whether a column has text that could name an item.
func (r *Reader) IsLabel(column int) bool {
	return r.IsText(column) && !r.Named("calendar headers")(column)
}

// CouldBeCode reports whether a column has text or whole numbers that could name an item or a place.
func (r *Reader) CouldBeCode(column int) bool {
	return (r.IsText(column) || r.IsWhole(column)) && !r.Named("calendar headers")(column) && !IsSummary(r.Header[column])
}
