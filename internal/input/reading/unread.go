package reading

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
)

// This file accounts for what a table leaves unread.

// UnreadQuantities returns the columns without a role that may hold quantities other than 0, whatever their headers.
// Read is a column of quantities that is read. If those are whole, figures with cents are money.
func (r *Reader) UnreadQuantities(read int) []int {
	hasCents := func(figure float64) bool { return math.Abs(10*figure-math.Round(10*figure)) > 0.01 }
	couldMatter := func(column int) bool {
		isZero := func(cell string) bool { return strings.Trim(cell, "0.,") == "" }
		isMoney := r.IsWhole(read) && slices.ContainsFunc(r.Figures(column), hasCents)
		isFlag := !r.HoldsLevels(column) && r.HoldsLevels(read)
		return slices.ContainsFunc(r.SampleNumbers(column), func(cell string) bool { return !isZero(cell) }) &&
			!isMoney && !isFlag && (column > read || !r.countsLines(column))
	}
	return r.Unassigned(Not(r.IsExplained), r.CouldBeQuantities, couldMatter)
}

// Mentions reports whether a column's header has any entry of some lists of the lexicon among its words.
func (c *Columns) Mentions(column int, lists ...string) bool {
	header := " " + strings.Join(table.Words(c.Header[column]), " ") + " "
	isWithin := func(entry string) bool { return strings.Contains(header, " "+entry+" ") }
	return slices.ContainsFunc(lists, func(list string) bool {
		return slices.ContainsFunc(lexicon.Entries(list), isWithin)
	})
}

// ReadAs returns the answer that gives some columns of this table a meaning.
func (r *Reader) ReadAs(meaning string, columns ...int) question.Answer {
	return question.Give("column", r.Kind.Prefix(meaning+"="+r.Handles(columns...)))
}

// Choosing returns the answer for which the user says which of some columns of this table have a meaning.
func (r *Reader) Choosing(meaning string, columns ...int) question.Answer {
	if len(columns) == 1 {
		return r.ReadAs(meaning, columns...)
	}
	return question.SupplyColumn(r.Kind.Prefix(meaning), r.ColumnNames(columns)...)
}

// Ignoring returns the answer that passes over some columns of this table, and over no namesakes in others.
func (r *Reader) Ignoring(columns ...int) question.Answer {
	return r.Kind.confined(Ignore(r.Handles(columns...)))
}

// An Alias is a column besides the key that could name a table's items, if the key matches no other table's.
type Alias struct {
	Handle string
	Values []string // each once; of a demand history, only a sample
}

// aliases returns the first few columns that could name the items.
func (r *Reader) aliases() (aliases []Alias) {
	if r.Kind == Demand && !r.Options.ForPlan {
		return nil
	}
	for column, role := range r.roles[:min(len(r.roles), mostLineColumns)] {
		if role != "" && role != "description" || len(aliases) == mostSingles || !r.CouldBeCode(column) {
			continue
		}
		cells := r.Sample(column)
		values := table.Distinct(len(cells), func(row int) string { return cells[row] })
		if r.Kind != Demand {
			values = r.Values(column)
		}
		for i, value := range values {
			values[i] = strings.Clone(value) // so that the file's text can be freed
		}
		aliases = append(aliases, Alias{r.Handle(column), values})
	}
	return aliases
}
