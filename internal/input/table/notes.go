package table

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file is for what a reading has to say of a table.

// Notef adds a routine note, unless the table has the same already.
func (t *Table) Notef(format string, args ...any) {
	t.Notes = appendNew(t.Notes, fmt.Sprintf(format, args...))
}

// Hint adds a note that has answers.
func (t *Table) Hint(q *question.Question) {
	t.Notef("%s", q.Text())
	t.Hints.Add(q)
}

// Warn adds doubts, unless the table has the same already.
func (t *Table) Warn(doubts ...*question.Question) { t.Warnings.Add(doubts...) }

// Warnf adds a doubt that no setting answers.
func (t *Table) Warnf(format string, args ...any) { t.Warn(t.Ask(format, args...)) }

// Ask returns a question about the table as a whole.
func (t *Table) Ask(evidence string, args ...any) *question.Question {
	return question.About(t.Path, evidence, args...)
}

// AskAt returns a question about a row.
func (t *Table) AskAt(row int, evidence string, args ...any) *question.Question {
	return question.At(t.Place(row), evidence, args...)
}

// AskAboutCell returns a question that quotes a cell with its column. The complaint reads on from those.
func (t *Table) AskAboutCell(row, column int, complaint string) *question.Question {
	return t.AskAt(row, "%q in column %q %s", wording.Excerpt(t.Cell(row, column)), t.ColumnName(column), complaint)
}

// appendNew appends the texts that a list does not have yet.
func appendNew(list []string, texts ...string) []string {
	for _, text := range texts {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}
