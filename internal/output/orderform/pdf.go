package orderform

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"
	"time"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/unicode/bidi"
	"golang.org/x/text/unicode/norm"

	"github.com/restock-sim/restock/core/fault"
)

// Lengths on a sheet of A4, in millimetres, and sizes of type, in points.
const (
	margin     = 15
	textWidth  = 180
	lastLine   = 275
	lineHeight = 4.6
	padding    = 1
	factWidth  = 26
	textSize   = 9
	titleSize  = 17
)

// The fonts. Only the form's own words are bold, so that one font will do for the user's text.
const (
	plain = "plain"
	bold  = "bold"
)

// CheckPDF refuses a form whose PDF would lack a character or set it wrongly. The library sets characters one by one
// from the left, which will not do for Arabic, Hebrew or the scripts of India.
func (f *Form) CheckPDF() error {
	font, err := sfnt.Parse(f.font())
	if err != nil || !bytes.HasPrefix(f.font(), []byte{0, 1, 0, 0}) {
		return fault.At("orders.ttf", "is not a font with TrueType outlines; put another in its place")
	}
	texts := []string{f.Buyer, f.Supplier}
	for _, line := range f.Lines {
		texts = append(texts, line.Item, line.SupplierCode, line.Description)
	}
	var buffer sfnt.Buffer
	for _, c := range printable(strings.Join(texts, " ")) {
		properties, _ := bidi.LookupRune(c)
		if class := properties.Class(); class == bidi.R || class == bidi.AL || unicode.IsMark(c) || c > math.MaxUint16 {
			return fault.Field("", "a PDF cannot have %q; write the order as .html, and print that from a browser", c)
		}
		if glyph, _ := font.GlyphIndex(&buffer, c); glyph == 0 && c != '\n' {
			return fault.Field("", "the font of the PDF lacks %q; put a TrueType font that has it in the project's "+
				"folder as orders.ttf, or write the order as .html, and print that from a browser", c)
		}
	}
	return nil
}

func (f *Form) font() []byte {
	if f.Font == nil {
		return liberationsansregular.TTF
	}
	return f.Font
}

// printable joins each accent with its letter, and has a space for each character that is not to be seen.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if c != '\n' && (unicode.IsSpace(c) || unicode.In(c, unicode.Cc, unicode.Cf)) {
			return ' '
		}
		return c
	}, norm.NFC.String(text))
}

// A printer sets rows of cells on pages.
type printer struct {
	*fpdf.Fpdf
	onNewPage func()
}

type cell struct {
	text, font, align string
	width             float64
}

func (f *Form) writePDF(w io.Writer) error {
	if err := f.CheckPDF(); err != nil {
		return err
	}
	l := f.layOut()
	p := &printer{Fpdf: fpdf.New("P", "mm", "A4", ""), onNewPage: func() {}}
	recorded, _ := time.Parse(time.RFC3339, f.Recorded) // so that an order always gives the same file
	p.SetCreationDate(recorded)
	p.SetModificationDate(recorded)
	p.SetCatalogSort(true)
	p.SetTitle(l.Title, true)
	p.AliasNbPages("")
	// The library writes into the fonts that it is given.
	p.AddUTF8FontFromBytes(plain, "", bytes.Clone(f.font()))
	p.AddUTF8FontFromBytes(bold, "", bytes.Clone(liberationsansbold.TTF))
	p.SetMargins(margin, margin, margin)
	p.SetAutoPageBreak(false, 0)
	p.SetDrawColor(190, 190, 190)
	p.SetFooterFunc(func() {
		p.SetFont(bold, "", textSize-1)
		p.Text(margin+padding, lastLine+2*lineHeight, fmt.Sprintf("%s, page %d of {nb}", l.Title, p.PageNo()))
	})
	p.AddPage()
	p.SetFont(bold, "", titleSize)
	p.CellFormat(textWidth, 3*lineHeight, l.Title, "", 1, "L", false, 0, "")
	for _, fact := range l.Facts {
		p.row(false, cell{fact[0], bold, "L", factWidth}, cell{fact[1], plain, "L", textWidth - factWidth})
	}
	p.Ln(lineHeight)
	p.table(l)
	if l.Total != "" {
		p.row(false, cell{l.TotalName() + ":  " + l.Total, bold, "R", textWidth})
	}
	return p.Output(w)
}

// table repeats the headings on each page.
func (p *printer) table(l layout) {
	var characters float64
	for _, c := range l.Columns {
		characters += c.width
	}
	cells := func(font string, text func(int) string) (cells []cell) {
		for i, c := range l.Columns {
			align := map[bool]string{false: "L", true: "R"}[c.IsFigure]
			cells = append(cells, cell{text(i), font, align, textWidth * c.width / characters})
		}
		return cells
	}
	p.onNewPage = func() { p.row(true, cells(bold, func(i int) string { return l.Columns[i].Name })...) }
	p.onNewPage()
	for _, row := range l.Rows {
		p.row(true, cells(plain, func(i int) string { return row[i] })...)
	}
}

// row wraps each cell's text, and keeps them all on one page if they fit on one.
func (p *printer) row(isRuled bool, cells ...cell) {
	wrapped := make([][]string, len(cells))
	height := 1
	for i, c := range cells {
		p.SetFont(c.font, "", textSize)
		wrapped[i] = p.SplitText(printable(c.text), c.width)
		height = max(height, len(wrapped[i]))
	}
	for line := range height {
		if line == 0 && p.GetY()+float64(height)*lineHeight > lastLine || p.GetY()+lineHeight > lastLine {
			p.AddPage()
			p.onNewPage()
		}
		for i, c := range cells {
			p.SetFont(c.font, "", textSize)
			text := ""
			if line < len(wrapped[i]) {
				text = wrapped[i][line]
			}
			p.CellFormat(c.width, lineHeight, text, "", 0, c.align, false, 0, "")
		}
		p.Ln(lineHeight)
	}
	p.Ln(padding)
	if isRuled {
		p.Line(margin, p.GetY(), margin+textWidth, p.GetY())
		p.Ln(padding)
	}
}
