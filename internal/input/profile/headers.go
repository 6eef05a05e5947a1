package profile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file finds columns by their headers.

// Words returns the words of a column's header, without a remark in brackets.
func (c *Columns) Words(column int) []string { return c.words[column] }

// ReadHeaderAs has a column judged as if it had another header.
func (c *Columns) ReadHeaderAs(column int, header string) {
	c.words[column] = spelling.Words(WithoutBrackets(header))
}

// Rename gives a column another header.
func (c *Columns) Rename(column int, header string) {
	c.Header[column] = header
	c.ReadHeaderAs(column, header)
}

// Named returns the test of whether a column's header is in any of some lists of the lexicon.
func (c *Columns) Named(lists ...string) Test {
	return func(column int) bool {
		header := strings.Join(c.words[column], "")
		return slices.ContainsFunc(lists, func(list string) bool { return lexicon.Rank(list, header) >= 0 })
	}
}

// Mentions reports whether a column's header has any entry of some lists of the lexicon among its words.
func (c *Columns) Mentions(column int, lists ...string) bool {
	header := " " + strings.Join(spelling.Words(c.Header[column]), " ") + " "
	isWithin := func(entry string) bool { return strings.Contains(header, " "+entry+" ") }
	return slices.ContainsFunc(lists, func(list string) bool {
		return slices.ContainsFunc(lexicon.Entries(list), isWithin)
	})
}

// IsNamed reports whether a list of the lexicon has a header, in any letter case and spacing.
func IsNamed(list, header string) bool {
	return lexicon.Rank(list, spelling.Plain(WithoutBrackets(header))) >= 0
}

// WithoutBrackets removes a remark such as "(days)" from a header.
func WithoutBrackets(header string) string {
	if at := strings.IndexAny(header, "(["); at > 0 {
		return header[:at]
	}
	return header
}

// Namesake finds a column by its header, in any letter case and spacing. It is -1 if there is none.
func (c *Columns) Namesake(header string) int {
	if column := slices.Index(c.Header, header); column >= 0 && header != "" {
		return column
	}
	plain := spelling.Plain(header)
	return slices.IndexFunc(c.Header, func(own string) bool { return plain != "" && spelling.Plain(own) == plain })
}

// Position finds a column by its header, by its number, or by a name that a message gives it. It is -1 if there is
// none.
func (c *Columns) Position(name string) int {
	name = spelling.Clean(name)
	isCut := func(header string) bool { return wording.IsExcerptOf(name, header) }
	column := slices.IndexFunc(c.Header, isCut)
	if column >= 0 && !slices.Contains(c.Header, name) && !slices.ContainsFunc(c.Header[column+1:], isCut) {
		return column
	}
	if column := c.Namesake(name); column >= 0 {
		return column
	}
	number, err := strconv.Atoi(strings.TrimPrefix(name, "column "))
	if err == nil && number >= 1 && number <= len(c.Header) {
		return number - 1
	}
	return -1
}

// Handle returns what names a column in an answer: its header, or its number where the header would not do.
func (c *Columns) Handle(column int) string {
	header := c.Header[column]
	if c.Position(header) != column || strings.ContainsAny(header, "=<>") {
		return strconv.Itoa(column + 1)
	}
	return header
}

// Handles returns the handles of some columns, with commas between them.
func (c *Columns) Handles(columns ...int) string {
	handles := make([]string, len(columns))
	for i, column := range columns {
		handles[i] = c.Handle(column)
	}
	return strings.Join(handles, ",")
}

// Positions finds the columns of a list with commas between its names. A header may itself have commas.
func (c *Columns) Positions(names string) (columns []int, absent []string) {
	const mostCommas = 3 // in a header that stands among others
	if column := c.Position(names); column >= 0 {
		return []int{column}, nil
	}
	for pieces := strings.Split(names, ","); len(pieces) > 0; {
		count := min(len(pieces), 1+mostCommas)
		for count > 1 && !slices.Contains(c.Header, spelling.Clean(strings.Join(pieces[:count], ","))) {
			count--
		}
		name := strings.Join(pieces[:count], ",")
		if column := c.Position(name); column >= 0 {
			columns = append(columns, column)
		} else {
			absent = append(absent, spelling.Clean(name))
		}
		pieces = pieces[count:]
	}
	return columns, absent
}

// WithColumns ends a question with the table's headers, from which the user has to choose.
func (c *Columns) WithColumns(q *question.Question) *question.Question {
	return q.Remarking("The columns are %s", wording.Listed(c.Header, wording.ManyNames))
}
