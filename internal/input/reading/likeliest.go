package reading

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file judges columns by their cells, so that a question can offer the likeliest first in any language.

// Likeliest returns some columns in the order in which they are likely to have a role.
func (r *Reader) Likeliest(role Role, columns []int) []int {
	likeness := map[int]float64{}
	for _, column := range columns[:min(len(columns), wording.ManyNames)] {
		switch {
		case role.Name == ItemRole().Name:
			likeness[column] = r.likenessToItems(column)
		case r.IsDated(column):
			likeness[column] = float64(r.SampledDates(column)) // a later event, such as a delivery, is often blank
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
		dated := countWith(func(row int) string { return spelling.WithoutTime(r.JoinedCells(row, dates)) })
		likeness *= (dated - values) / float64(rows)
	}
	keepsPrice := func(price int) bool {
		return r.RecursInSample(price) && countWith(func(row int) string { return r.Cell(row, price) }) == values
	}
	if r.Unassigned(r.IsNumeric, profile.Not(r.IsWhole), keepsPrice) != nil {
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
	for _, sign := range []bool{r.IsWhole(column), slices.Min(values) < slices.Max(values), !r.CountsLines(column)} {
		if sign {
			likeness++
		}
	}
	if QuantityRole().Rank(r.Words(column)) >= 0 {
		likeness++
	}
	return likeness
}

// UnreadQuantities returns the columns without a role that may hold quantities other than 0, whatever their headers.
// Read is a column of quantities that is read. If those are whole, figures with cents are money.
func (r *Reader) UnreadQuantities(read int) []int {
	hasCents := func(figure float64) bool { return math.Abs(10*figure-math.Round(10*figure)) > 0.01 }
	couldMatter := func(column int) bool {
		isZero := func(cell string) bool { return strings.Trim(cell, "0.,") == "" }
		isMoney := r.IsWhole(read) && slices.ContainsFunc(r.Figures(column), hasCents)
		isFlag := !r.HoldsLevels(column) && r.HoldsLevels(read)
		return slices.ContainsFunc(r.SampleNumbers(column), func(cell string) bool { return !isZero(cell) }) &&
			!isMoney && !isFlag && (column > read || !r.CountsLines(column))
	}
	return r.Unassigned(profile.Not(r.IsExplained), r.CouldBeQuantities, couldMatter)
}
