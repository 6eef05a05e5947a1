// Package report writes a result as one HTML file that needs no network. Its only script is a plan's table of items.
// It leads with the recommendation, then the charts, the tables, and what reproduces it.
package report

import (
	"crypto/sha256"

	"github.com/restock-sim/restock/internal/output/planview"

	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/render"
)

//go:embed page.html
var pageTemplate string

// ItemsScript draws a planview.ItemTable, in a report and on the page of `restock serve`.
//
//go:embed items.js
var ItemsScript string

// ItemsStyle is the style sheet of that table.
//
//go:embed items.css
var ItemsStyle string

// itemsProgram is the whole script of a report that has a table of items.
func itemsProgram() string {
	return ItemsScript + `itemTable(document.getElementById("items"))` +
		`.show(JSON.parse(document.getElementById("item-rows").textContent));`
}

// itemsDigest names that script in the content security policy, so that no other can run.
func itemsDigest() string {
	digest := sha256.Sum256([]byte(itemsProgram()))
	return base64.StdEncoding.EncodeToString(digest[:])
}

// A Page is a report.
type Page struct {
	Title    string
	Lead     render.Document
	Charts   []*Chart
	Rest     render.Document
	Items    *planview.ItemTable // only a plan has one
	Warnings []string
	// Command and Scenario reproduce the result.
	Command, Scenario string
}

// newPage returns a page of a document, with the charts after its first few sections. Nil charts are left out.
func newPage(document render.Document, lead int, warnings []string, charts ...*Chart) *Page {
	lead = min(lead, len(document))
	return &Page{
		Lead:     document[:lead],
		Charts:   slices.DeleteFunc(charts, func(c *Chart) bool { return c == nil }),
		Rest:     document[lead:],
		Warnings: warnings,
	}
}

// Write writes the HTML.
func (p *Page) Write(w io.Writer) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"cellClass":    cellClass,
		"wide":         wide,
		"itemsDigest":  itemsDigest,
		"itemsProgram": func() template.JS { return template.JS(itemsProgram()) },
		"itemsStyle":   func() template.CSS { return template.CSS(ItemsStyle) },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, p)
}

// These lengths are in characters.
const (
	longestUnwrappedCell = 60
	longestHalfWidthRow  = 54
)

func cellClass(table *render.Table, column int, cell string) string {
	if class, ok := map[string]string{"+": "above", "-": "below", "?": "tied"}[cell]; ok && table.Signs {
		return class
	}
	if table.Numeric(column) {
		return "number"
	}
	if len(cell) > longestUnwrappedCell {
		return "prose"
	}
	return ""
}

// wide reports whether a section needs the page's whole width.
func wide(section render.Section) bool {
	if section.Table == nil {
		return true
	}
	// A column is as wide as its longest cell, and its header may be that cell.
	var longest []string
	for _, row := range append([][]string{section.Table.Header}, section.Table.Rows...) {
		for column, cell := range row {
			if column == len(longest) {
				longest = append(longest, cell)
			} else if len(cell) > len(longest[column]) {
				longest[column] = cell
			}
		}
	}
	return len(strings.Join(longest, "    ")) > longestHalfWidthRow
}
