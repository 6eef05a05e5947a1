package table

import (
	"cmp"
	"context"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A scanner splits text into rows. Package encoding/csv either refuses the inch mark in `5" pipe` or,
// with lazy quotes, lets a quote that is never closed swallow the rest of the file without a word.
type scanner struct {
	rest      string
	separator byte
	line      int
	cells     []string
}

// next reads a row into cells. It returns false for a quote that is not closed.
func (s *scanner) next() bool {
	s.cells = s.cells[:0]
	for {
		end := 0
		for end < len(s.rest) && s.rest[end] != s.separator && s.rest[end] != '\n' {
			end++
		}
		cell := s.rest[:end]
		if bare := strings.TrimLeft(cell, " "); bare != "" && bare[0] == '"' {
			opening := end - len(bare)
			inside, length, ok := s.quoted(s.rest[opening:])
			if ok {
				cell = inside
				end = opening + length
				s.line += strings.Count(inside, "\n")
			} else if strings.Count(bare, `"`)%2 == 1 {
				return false
			}
		}
		s.cells = append(s.cells, cell)
		last := end == len(s.rest) || s.rest[end] == '\n'
		s.rest = s.rest[min(end+1, len(s.rest)):]
		if last || len(s.cells) > maxColumns {
			s.line++
			return true
		}
	}
}

// quoted reads a cell in quotes, up to the separator or line end that must follow it.
func (s *scanner) quoted(text string) (inside string, length int, ok bool) {
	const longestCell = 1 << 20 // beyond which a quote is taken to be unclosed, to keep the work linear
	for at := 1; at < min(len(text), longestCell); at++ {
		if text[at] != '"' {
			continue
		}
		after := strings.TrimLeft(text[at+1:], " ")
		switch {
		case at+1 < len(text) && text[at+1] == '"':
			at++
		case after == "" || after[0] == s.separator || after[0] == '\n':
			return strings.ReplaceAll(text[1:at], `""`, `"`), len(text) - len(after), true
		case strings.Contains(text[:at], "\n"):
			return "", 0, false // this quote opens a cell of a later row
		}
	}
	return "", 0, false
}

func parseDelimited(ctx context.Context, path, text, encoding string) (*grid, error) {
	s := scanner{rest: text, line: 1}
	const hint = "sep=" // with which a file tells Excel its separator
	first, rest, _ := strings.Cut(text, "\n")
	if len(first) > len(hint) && len(first) < spelling.LongestValue && strings.EqualFold(first[:len(hint)], hint) {
		s = scanner{rest: rest, separator: first[len(hint)], line: 2}
	} else {
		s.separator = findSeparator(text)
	}
	g := newGrid(path)
	names := map[byte]string{',': ", commas", ';': ", semicolons", '\t': ", tabs", '|': ", bars"}
	g.separator = s.separator
	g.format = encoding + names[s.separator]
	g.draft.Grow(len(text))
	rows := strings.Count(text, "\n") + 1
	g.expect(rows, rows+strings.Count(text, string(s.separator)))
	for s.rest != "" {
		line := s.line
		if !s.next() {
			return nil, question.At(question.Place{File: path, Line: s.line},
				`a cell opens a quote (") that is not closed; close it or remove it`)
		}
		if len(s.cells) > maxColumns {
			return nil, question.At(question.Place{File: path, Line: line},
				"has more than the limit of %d columns", maxColumns)
		}
		if err := cmp.Or(ctx.Err(), g.addRow(line, s.cells)); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// findSeparator returns the separator that splits the most rows into the same number of cells. The comma
// loses ties, because it also occurs in numbers and names. A single column has the line end.
func findSeparator(text string) byte {
	best := byte('\n')
	var bestSplit split
	for _, separator := range []byte("\t;|,") {
		own := trySeparator(text, separator)
		winsTie := own.score == bestSplit.score && separator != ',' && own.width > bestSplit.width
		if own.score > bestSplit.score || winsTie {
			best = separator
			bestSplit = own
		}
	}
	if best == ',' && isColumnOfNumbers(text) {
		return '\n'
	}
	return best
}

// A split is how well a separator parts the first rows of a text.
type split struct {
	width int // the commonest number of cells above one
	score int // a point for each row that is split, and another if it has that width
}

func trySeparator(text string, separator byte) split {
	const sampledRows = 200
	const mostUnsplit = 4 // rows such as titles, for each row that is split
	s := scanner{rest: text, separator: separator}
	rowsOfWidth := map[int]int{}
	for rows := 0; rows < sampledRows && s.rest != "" && s.next(); {
		if len(s.cells) > 1 || spelling.Clean(s.cells[0]) != "" {
			rowsOfWidth[len(s.cells)]++
			rows++
		}
	}
	unsplit := rowsOfWidth[1]
	delete(rowsOfWidth, 1)
	var own split
	for width, rows := range rowsOfWidth {
		own.score += rows
		if most := rowsOfWidth[own.width]; rows > most || rows == most && width > own.width {
			own.width = width
		}
	}
	if mostUnsplit*own.score < unsplit {
		return split{}
	}
	own.score += rowsOfWidth[own.width]
	return own
}

// isColumnOfNumbers reports whether the text is one name above numbers such as 1,5.
func isColumnOfNumbers(text string) bool {
	name, rest, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if strings.Contains(name, ",") {
		return false
	}
	for line := range strings.Lines(rest) {
		if cell := strings.Trim(spelling.Clean(line), `"`); !spelling.IsBlank(cell) && !spelling.IsNumber(cell) {
			return false
		}
	}
	return true
}
