package reading

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/currency"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/table"
)

// This file judges columns by their cells, so that a question can offer the likeliest first in any language.

// Likeliest returns some columns in the order in which they are likely to have a role.
func (r *Reader) Likeliest(role Role, columns []int) []int {
	likeness := map[int]float64{}
	for _, column := range columns[:min(len(columns), ManyNames)] {
		switch {
		case role.Name == ItemRole().Name:
			likeness[column] = r.likenessToItems(column)
		case r.IsDated(column):
			likeness[column] = float64(r.sample(column).dates) // a later event, such as a delivery, is often blank
		default:
			likeness[column] = r.likenessToQuantities(column)
		}
	}
	columns = slices.Clone(columns)
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(likeness[b], likeness[a]) })
	return columns
}

// likenessToItems is high for many values that come back on other dates. The number of an order does not come back,
// and stores are few. An item also keeps its price, which a customer does not.
func (r *Reader) likenessToItems(column int) float64 {
	const (
		judgedRows = 5000
		doubtful   = 0.1 // what is left of the likeness of places, small numbers and headers of something else
	)
	var dates []int
	for other, role := range r.roles {
		if role == DateRole().Name {
			dates = append(dates, other)
		}
	}
	rows := min(r.Len(), judgedRows)
	countWith := func(cellOf func(row int) string) float64 {
		pairOf := func(row int) string { return r.Cell(row, column) + "\n" + cellOf(row) }
		return float64(len(table.Distinct(rows, pairOf)))
	}
	values := countWith(func(int) string { return "" })
	likeness := math.Log2(values)
	if dates != nil {
		dated := countWith(func(row int) string { return table.WithoutTime(r.JoinedCells(row, dates)) })
		likeness *= (dated - values) / float64(rows)
	}
	keepsPrice := func(price int) bool {
		return r.RecursInSample(price) && countWith(func(row int) string { return r.Cell(row, price) }) == values
	}
	if r.Unassigned(r.IsNumeric, Not(r.IsWhole), keepsPrice) != nil {
		likeness *= 2
	}
	isOtherPlace := func(other int) bool {
		return r.IsText(other) && r.Cell(0, other) != r.Cell(0, column) && r.ShareValues(column, other)
	}
	if r.Unassigned(isOtherPlace) != nil || r.IsNumeric(column) && !r.HoldsCodes(column) ||
		lexicon.HasAny("item never", r.Words(column)) {
		likeness *= doubtful
	}
	return likeness
}

// ShareValues reports whether two columns have a value in common, as those of a move's source and destination do.
func (c *Columns) ShareValues(a, b int) bool {
	isInA := map[string]bool{}
	for _, cell := range c.Sample(a) {
		isInA[cell] = true
	}
	return slices.ContainsFunc(c.Sample(b), func(cell string) bool { return isInA[cell] })
}

// likenessToQuantities is high for small whole numbers that vary. It is below 0 for codes, flags and money.
func (r *Reader) likenessToQuantities(column int) float64 {
	values := r.Figures(column)
	if !r.CouldBeQuantities(column) || !r.HoldsLevels(column) || len(values) == 0 {
		return -1
	}
	var sum float64
	for _, value := range values {
		sum += math.Abs(value)
	}
	likeness := 1 / (2 + sum/float64(len(values)))
	for _, sign := range []bool{r.IsWhole(column), slices.Min(values) < slices.Max(values), !r.countsLines(column)} {
		if sign {
			likeness++
		}
	}
	if QuantityRole().Rank(r.Words(column)) >= 0 {
		likeness++
	}
	return likeness
}

// countsLines reports whether a column numbers the lines of each document: it goes up by one step, or starts again.
func (c *Columns) countsLines(column int) bool {
	values := c.Figures(column)
	for row := 1; row < len(values); row++ {
		if values[row] != values[0] && values[row] != values[row-1]+values[0] {
			return false
		}
	}
	return len(values) > 2 && (values[0] == 1 || values[0] == 10) && slices.Max(values) > values[0]
}

// Figures returns a column's numbers in the first rows, with 0 for any other cell. They serve to compare columns, so
// the decimal mark need not be settled.
func (c *Columns) Figures(column int) []float64 {
	const judgedRows = 2000
	values := make([]float64, min(c.Len(), judgedRows))
	for row := range values {
		values[row], _ = table.Numbers{}.Parse(c.Cell(row, column))
	}
	return values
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
	return HaveCurrency([]string{header}) || lexicon.HasAny("money", table.Words(header)) ||
		len(words) > 1 && isCode(words[len(words)-1])
}

// HaveCurrency reports whether any of some cells has the sign of a currency, or its code beside a number.
func HaveCurrency(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		_, err := currency.ParseISO(strings.Trim(cell, "0123456789., "))
		return err == nil && table.HasDigit(cell) && cell == strings.ToUpper(cell) ||
			strings.ContainsFunc(cell, func(c rune) bool { return unicode.Is(unicode.Sc, c) })
	})
}
