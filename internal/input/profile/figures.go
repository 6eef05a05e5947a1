package profile

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// This file tells quantities from codes and money, and compares columns by their figures.

// Figures returns a column's numbers in the first rows, with 0 for any other cell. They serve to compare columns, so
// the decimal mark need not be settled.
func (c *Columns) Figures(column int) []float64 {
	const judgedRows = 2000
	values := make([]float64, min(c.Len(), judgedRows))
	for row := range values {
		values[row], _ = spelling.Numbers{}.Parse(c.Cell(row, column))
	}
	return values
}

// SumOf adds up the figures of some columns, row by row.
func (c *Columns) SumOf(columns ...int) []float64 {
	sum := c.Figures(-1)
	for _, column := range columns {
		floats.Add(sum, c.Figures(column))
	}
	return sum
}

// AreEqual reports whether two columns of figures differ only by rounding.
func AreEqual(a, b []float64) bool {
	const roundingError = 1e-6
	return floats.EqualApprox(a, b, roundingError)
}

// CountsLines reports whether a column numbers the lines of each document: it goes up by one step, or starts again.
func (c *Columns) CountsLines(column int) bool {
	values := c.Figures(column)
	for row := 1; row < len(values); row++ {
		if values[row] != values[0] && values[row] != values[row-1]+values[0] {
			return false
		}
	}
	return len(values) > 2 && (values[0] == 1 || values[0] == 10) && slices.Max(values) > values[0]
}

// HoldsCodes reports whether a column's whole numbers could well be names: they have leading zeros, or are long and all
// of one length.
func (c *Columns) HoldsCodes(column int) bool {
	areLikely, _ := areCodes(c.SampleNumbers(column))
	return areLikely
}

// areCodes judges some numbers. They are plainly codes if large quantities would not look so: they also begin alike.
func areCodes(cells []string) (areLikely, arePlain bool) {
	const (
		shortestCode = 4 // digits, if there are several to compare
		plainCode    = 7 // digits, which no quantity is likely to have
		fewest       = 3
	)
	areLong, areAlike, areRound, beginAlike, arePadded := true, true, true, true, false
	for _, cell := range cells {
		if strings.Trim(cell, "0123456789") != "" {
			return false, false
		}
		areLong = areLong && len(cell) >= plainCode
		areAlike = areAlike && len(cell) == len(cells[0]) && len(cell) >= shortestCode
		areRound = areRound && strings.HasSuffix(cell, "0")
		beginAlike = beginAlike && cell[0] == cells[0][0]
		arePadded = arePadded || len(cell) > 1 && cell[0] == '0'
	}
	if arePadded || areLong && len(cells) > 0 {
		return true, true
	}
	areLikely = areAlike && !areRound && len(cells) >= fewest
	return areLikely, areLikely && beginAlike
}

// CouldBeQuantities reports whether a column has numbers that neither its header nor its cells show to be codes, money
// or shares.
func (c *Columns) CouldBeQuantities(column int) bool {
	words := c.Words(column)
	isOther := len(words) > 0 && lexicon.Has("numbering", words[len(words)-1]) ||
		c.Named("row number headers", "calendar headers", "location headers", "supplier headers")(column) ||
		strings.Contains(c.Header[column], "%") || NamesMoney(c.Header[column])
	_, holdsCodes := areCodes(c.SampleNumbers(column))
	return c.IsNumeric(column) && !isOther && !holdsCodes && !HaveCurrency(c.Sample(column))
}

// NamesMoney reports whether a header has a currency, or a word such as "value".
func NamesMoney(header string) bool {
	isCode := func(word string) bool {
		_, err := currency.ParseISO(word)
		return err == nil && word == strings.ToUpper(word) && !lexicon.HasCell("no currency", word)
	}
	words := strings.FieldsFunc(header, func(c rune) bool { return !unicode.IsLetter(c) })
	return HaveCurrency([]string{header}) || lexicon.HasAny("money", spelling.Words(header)) ||
		len(words) > 1 && isCode(words[len(words)-1])
}

// HaveCurrency reports whether any of some cells has the sign of a currency, or its code beside a number.
func HaveCurrency(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		_, err := currency.ParseISO(strings.Trim(cell, "0123456789., "))
		return err == nil && spelling.HasDigit(cell) && cell == strings.ToUpper(cell) ||
			strings.ContainsFunc(cell, func(c rune) bool { return unicode.Is(unicode.Sc, c) })
	})
}
