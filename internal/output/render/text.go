package render

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const lineWidth = 100

// String lays the document out for a terminal.
func (d Document) String() string {
	var sections []string
	for _, section := range d {
		var lines []string
		indent := ""
		if section.Heading != "" {
			lines, indent = append(lines, harmless(section.Heading)), "  "
		}
		for _, paragraph := range section.Text {
			lines = append(lines, wrap(paragraph, indent)...)
		}
		if section.Table != nil {
			lines = append(lines, section.Table.lines("  ")...)
		}
		for _, paragraph := range section.Notes {
			lines = append(lines, wrap(paragraph, indent)...)
		}
		if len(lines) > 0 {
			sections = append(sections, strings.Join(lines, "\n")+"\n")
		}
	}
	return strings.Join(sections, "\n")
}

// harmless keeps users' text from steering the terminal.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func wrap(paragraph, indent string) (lines []string) {
	line := ""
	for _, word := range strings.Fields(harmless(paragraph)) {
		if line != "" && len(indent)+utf8.RuneCountInString(line+word) > lineWidth {
			lines, line = append(lines, indent+strings.TrimSpace(line)), ""
		}
		line += word + " "
	}
	return append(lines, indent+strings.TrimSpace(line))
}

func (t *Table) lines(indent string) (lines []string) {
	rows := t.Rows
	if t.Header != nil {
		rows = append([][]string{t.Header}, rows...)
	}
	var widths []int
	var numeric []bool
	for _, row := range rows {
		for column, cell := range row {
			if column == len(widths) {
				widths, numeric = append(widths, 0), append(numeric, t.Numeric(column))
			}
			widths[column] = max(widths[column], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for column, cell := range row {
			padding := strings.Repeat(" ", widths[column]-utf8.RuneCountInString(cell))
			if cells[column] = harmless(cell) + padding; numeric[column] {
				cells[column] = padding + harmless(cell)
			}
		}
		lines = append(lines, strings.TrimRight(indent+strings.Join(cells, "  "), " "))
	}
	return lines
}
