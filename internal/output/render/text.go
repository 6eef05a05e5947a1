package render

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// lineWidth is where a paragraph wraps. It does not follow the terminal, so the output is the same everywhere.
const lineWidth = 100

// String lays the document out for a terminal.
func (d Document) String() string {
	var sections []string
	for _, section := range d {
		var lines []string
		indent := ""
		if section.Heading != "" {
			lines = append(lines, withoutControls(section.Heading))
			indent = "  "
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

// withoutControls replaces the control characters in a user's text, which could steer the terminal.
func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func wrap(paragraph, indent string) (lines []string) {
	line := ""
	for _, word := range strings.Fields(withoutControls(paragraph)) {
		if line != "" && len(indent)+utf8.RuneCountInString(line+word) > lineWidth {
			lines = append(lines, indent+strings.TrimSpace(line))
			line = ""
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
				widths = append(widths, 0)
				numeric = append(numeric, t.Numeric(column))
			}
			widths[column] = max(widths[column], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for column, cell := range row {
			padding := strings.Repeat(" ", widths[column]-utf8.RuneCountInString(cell))
			if numeric[column] {
				cells[column] = padding + withoutControls(cell)
			} else {
				cells[column] = withoutControls(cell) + padding
			}
		}
		lines = append(lines, strings.TrimRight(indent+strings.Join(cells, "  "), " "))
	}
	return lines
}
