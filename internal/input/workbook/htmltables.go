package workbook

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/restock-sim/restock/internal/input/textfile"
)

// maxNesting is far more tables within each other than any layout has.
const maxNesting = 500

type htmlTable struct {
	rows   [][]htmlCell
	filled int // its cells that are not empty, with those of the tables that they hold; known once it has ended

	// While a cell is open:
	attributes []html.Attribute
	text       []byte
	isInCell   bool
}

type htmlCell struct {
	shown         string
	value         Cell // what its attributes give as its value, if anything
	rows, columns int
	tables        []*htmlTable
}

func (c htmlCell) isFilled() bool { return c.shown != "" || c.value != Cell{} || c.tables != nil }

// A tableParser finds the tables of a page. It is lenient about end tags, which HTML lets a page leave out.
type tableParser struct {
	htmlValues
	open  []*htmlTable // each is in a cell of the one before
	ended []*htmlTable // those that are in no other
	cells int
}

func parseTables(ctx context.Context, page string, uses1904 bool) ([]*htmlTable, error) {
	p := &tableParser{htmlValues: htmlValues{parseFormat: formatParser(), uses1904: uses1904}}
	tokens := html.NewTokenizer(textfile.Until(ctx, strings.NewReader(page)))
	isUnseen := false
	unclosed := 0                          // tables
	for tokens.Next() != html.ErrorToken { // the end of the page, or of the context
		switch token := tokens.Token(); token.Type {
		case html.TextToken:
			if !isUnseen {
				p.write(token.Data)
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			// A phonetic aid is no part of the text either.
			isUnseen = slices.Contains([]string{"script", "style", "rt", "rp"}, token.Data)
			p.start(token)
			if token.Data == "table" {
				unclosed++
			}
		case html.EndTagToken:
			isUnseen = false
			p.end(token.Data)
			if token.Data == "table" {
				unclosed--
			}
		}
		if p.cells > maxCells {
			return nil, errManyCells
		}
		if len(p.open) > maxNesting {
			return nil, damage("its tables lie too deep within each other")
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if unclosed > 0 && p.cells > 0 && !strings.Contains(strings.ToLower(page), "</body") {
		return nil, damage("it ends in the middle of a table")
	}
	for len(p.open) > 0 {
		p.endTable()
	}
	return p.ended, nil
}

// innermost returns the table that is being read, or nil.
func (p *tableParser) innermost() *htmlTable {
	if len(p.open) == 0 {
		return nil
	}
	return p.open[len(p.open)-1]
}

func (p *tableParser) write(text string) {
	if table := p.innermost(); table != nil && table.isInCell {
		table.text = append(table.text, text...)
	}
}

func (p *tableParser) start(tag html.Token) {
	switch tag.Data {
	case "br", "p", "div":
		p.write(" ")
	case "table":
		if table := p.innermost(); table != nil && !table.isInCell {
			p.endTable()
		}
		p.open = append(p.open, &htmlTable{})
	case "tr", "td", "th":
		if len(p.open) == 0 {
			p.open = append(p.open, &htmlTable{})
		}
		p.endCell()
		table := p.innermost()
		if tag.Data == "tr" || len(table.rows) == 0 {
			table.rows = append(table.rows, nil)
		}
		if tag.Data != "tr" {
			table.startCell(tag)
			p.cells++
		}
	}
}

func (p *tableParser) end(name string) {
	if len(p.open) == 0 {
		return
	}
	switch name {
	case "br", "p", "div":
		p.write(" ")
	case "tr", "td", "th":
		p.endCell()
	case "table":
		p.endTable()
	}
}

func (t *htmlTable) startCell(tag html.Token) {
	t.isInCell = true
	t.attributes = tag.Attr
	t.text = t.text[:0]
	row := &t.rows[len(t.rows)-1]
	*row = append(*row, htmlCell{
		rows:    countOr(htmlAttribute(tag.Attr, "rowspan"), 1),
		columns: max(1, min(countOr(htmlAttribute(tag.Attr, "colspan"), 1), maxColumns)),
	})
}

func (t *htmlTable) lastCell() *htmlCell {
	row := t.rows[len(t.rows)-1]
	return &row[len(row)-1]
}

func (p *tableParser) endCell() {
	table := p.innermost()
	if !table.isInCell {
		return
	}
	table.isInCell = false
	cell := table.lastCell()
	cell.shown = strings.Join(strings.Fields(string(table.text)), " ")
	cell.value = p.valueOf(table.attributes, cell.shown)
}

func (p *tableParser) endTable() {
	p.endCell()
	table := p.innermost()
	table.foldInnerTables()
	p.open = p.open[:len(p.open)-1]
	switch outer := p.innermost(); {
	case outer == nil:
		p.ended = append(p.ended, table)
	case table.filled > 0:
		outer.lastCell().tables = append(outer.lastCell().tables, table)
	}
}

// foldInnerTables turns each table that only arranges the content of a cell into that cell's text. Such a table has
// one value, or else stands beside other values and is smaller than the table around it. Any other holds data itself,
// and the table around it only lays out the page.
func (t *htmlTable) foldInnerTables() {
	for _, row := range t.rows {
		t.filled += countFilled(row)
	}
	own := t.filled
	for _, row := range t.rows {
		hasNeighbours := countFilled(row) > 1
		for i := range row {
			size := 0
			for _, inner := range row[i].tables {
				size += inner.filled
			}
			if size == 1 || size > 0 && hasNeighbours && size < own {
				row[i].fold(size)
			} else {
				t.filled += size
			}
		}
	}
}

func countFilled(row []htmlCell) (count int) {
	for _, cell := range row {
		if cell.isFilled() {
			count++
		}
	}
	return count
}

// fold makes the tables in a cell, which have so many values, a part of its text. Their rows are kept apart, so that
// two numbers cannot pass for one.
func (c *htmlCell) fold(size int) {
	var lines []string
	for _, table := range c.tables {
		for _, row := range table.rows {
			var words []string
			for _, inner := range row {
				inner.fold(0)
				words = append(words, strings.Fields(inner.shown)...)
				if size == 1 && c.shown == "" {
					c.value = cmp.Or(c.value, inner.value)
				}
			}
			if words != nil {
				lines = append(lines, strings.Join(words, " "))
			}
		}
	}
	c.shown = strings.TrimSpace(c.shown + " " + strings.Join(lines, "; "))
	c.tables = nil
}

func htmlAttribute(attributes []html.Attribute, name string) string {
	for _, own := range attributes {
		if own.Key == name {
			return own.Val
		}
	}
	return ""
}
