package workbook

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

// The files named sales in testdata were saved by LibreOffice 7 from one document, whose cells savedRow gives.
// Its texts are long enough for an xls file to split them over many records.

const savedRows = 90

func savedRow(i int) []string {
	date := time.Date(2024, time.January, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	if i == 1 {
		date += " 23:59:59" // and 0.6 seconds
	}
	quantity := []float64{float64(i), -float64(i), float64(i) + 0.25, float64(i) + 0.123456789}[i%4]
	word := "pé "
	words := 30
	if i%3 == 0 {
		word = "ボルト "
	}
	if i == 40 || i == 45 {
		words = 3000
	}
	row := []string{
		fmt.Sprintf("%04d", i+1), date, fmt.Sprintf("%.12g", quantity),
		fmt.Sprintf("%.12g", 2*quantity), fmt.Sprint("n°", i+2), // two formulas
		"95.5000%", fmt.Sprint(i, " ", strings.Repeat(word, words), "end"),
	}
	if i%3 == 0 {
		row = append(row, fmt.Sprint("S", i/3)) // merged over three rows
	}
	return row
}

func content(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(name, ".gz") {
		return data
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	data, err = io.ReadAll(unpacked)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func firstSheet(data []byte) (*Book, *Sheet, error) {
	book, err := Open(context.Background(), "book", data, "")
	if err != nil || book == nil || len(book.Sheets) == 0 {
		return book, &Sheet{}, err
	}
	sheet, err := book.Read(book.Sheets[0])
	return book, sheet, err
}

func texts(row Row) (all []string) {
	for _, cell := range row.Cells {
		all = append(all, cell.Text)
	}
	return all
}

func TestEachFormatThatLibreOfficeSaves(t *testing.T) {
	for _, name := range []string{
		"sales.xlsx", "sales-1904.xlsx", "sales.xls", "sales-1904.xls", "sales.ods", "sales.xml.gz", "sales.html.gz",
	} {
		book, sheet, err := firstSheet(content(t, name))
		if err != nil || len(sheet.Rows) <= savedRows {
			t.Errorf("%s: %v", name, err)
			continue
		}
		for i := range savedRows {
			got := texts(sheet.Rows[i+1])
			want := savedRow(i)
			if book.Format == "HTML" { // which has dates only as they are shown
				want[1] = got[1]
			}
			if book.Format == "Excel XML" { // for which LibreOffice saves no format of zeros
				want[0] = strconv.Itoa(i + 1)
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: got %.60q\nwant %.60q", name, got, want)
				break
			}
		}
		if len(sheet.Merges) != savedRows/3 || sheet.Merges[1].Column != 7 ||
			book.Uses1904 != strings.Contains(name, "1904") {
			t.Errorf("%s has the merges %v, and counts from 1904: %v", name, sheet.Merges, book.Uses1904)
		}
		if isText := strings.HasSuffix(name, ".gz"); !isText && (book.Sheets[0].IsHidden || !book.Sheets[1].IsHidden) {
			t.Errorf("%s has the sheets %v", name, book.Sheets)
		}
	}
}

func TestADamagedWorkbookIsRefusedAsAWhole(t *testing.T) {
	half := func(name string) []byte {
		data := content(t, name)
		return data[:len(data)/2]
	}
	for name, data := range map[string][]byte{
		"a flipped byte":       content(t, "flipped-byte.xlsx"),
		"a bare ampersand":     content(t, "ampersand.xlsx"),
		"half of an xlsx":      half("sales.xlsx"),
		"half of an xls":       half("sales.xls"),
		"half of an ods":       half("sales.ods"),
		"half of an XML sheet": half("sales.xml.gz"),
		"half of a page":       half("sales.html.gz"),
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := firstSheet(data)
			tabletest.Refused(t, err, "book: is damaged")
		})
	}
}

func TestCodesKeepAllTheirDigits(t *testing.T) {
	_, sheet, err := firstSheet(content(t, "codes-16-digits.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	var codes []string
	for _, row := range sheet.Rows[3:7] {
		codes = append(codes, row.Cells[1].Text)
	}
	if got := strings.Join(codes, " "); got != "1234567890123456 1234567890123457 1234567890123458 7891234567897" {
		t.Error(got)
	}
}

func TestPagesAsProgramsWriteThem(t *testing.T) {
	const page = "<TABLE><tr><th rowspan=2>item<th colspan=2>2024<tr><th>Jan<th>Feb" +
		"<tr><td><b>P</b>&eacute;&nbsp;<br>1<style>x</style><td><td>1,5</table>"
	const want = "[{1 [{item 0 0} {2024 1 0}]} {2 [{Jan 1 0} {Feb 2 0}]} {3 [{Pé 1 0 0} {1,5 2 0}]}]"
	for _, data := range []string{
		page,
		"\ufeff<!DOCTYPE html><html><body>" + page,
		`<meta charset="macintosh">` + strings.Replace(page, "&eacute;", "\x8e", 1),
		"MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary=\"part\"\r\n\r\n--part\r\n" +
			"Content-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n" +
			strings.ReplaceAll(page, "=", "=3D=\r\n") + "\r\n--part--\r\n",
	} {
		_, sheet, err := firstSheet([]byte(data))
		if err != nil || fmt.Sprint(sheet.Rows) != want {
			t.Errorf("%q reads as %v, %v", data, sheet, err)
		}
	}
}

func TestRepeatedCellsCannotFillTheMemory(t *testing.T) {
	_, _, err := firstSheet([]byte(`<?xml version="1.0"?><office:document><table><table-row number-rows-repeated=` +
		`"1000000"><table-cell number-columns-repeated="16000" value-type="float" value="1"/></table-row></table>` +
		`</office:document>`))
	tabletest.Refused(t, err, "more than the limit")
}

// FuzzRecords reads the records of an xls file directly, so that no panic is recovered.
func FuzzRecords(f *testing.F) {
	stream, err := workbookStream(content(f, "sales.xls"))
	if err != nil {
		f.Fatal(err)
	}
	const begin, end = "\x09\x08\x02\x00\x00\x06", "\x0a\x00\x00\x00"
	seeded := map[uint16]bool{}
	for len(stream) > 0 {
		r, rest, err := nextRecord(stream)
		if err != nil {
			break
		}
		if size := len(stream) - len(rest); !seeded[r.id] && size < 100 {
			seeded[r.id] = true
			f.Add([]byte(begin + string(stream[:size]) + end))
		}
		stream = rest
	}
	f.Fuzz(func(_ *testing.T, stream []byte) {
		if book, _ := readXLS(context.Background(), stream); len(book.Sheets) > 0 {
			_, _ = book.Sheets[0].read(1)
		}
		_ = eachRecord(context.Background(), stream, (&xlsSheet{xlsBook: &xlsBook{}}).read)
	})
}

// FuzzMarkup gives the same text to each reader of XML and HTML, so that no panic is recovered.
func FuzzMarkup(f *testing.F) {
	f.Add(`<table><tr><td rowspan="2" colspan="2" sdval="1" sdnum="1;0;00">1<td>x</table>`)
	f.Add(`<table><tr><td x:num="45356">5/3/24<td><table><td>a<td><table><td x:num=7>007</table></table></table>`)
	f.Add(inheritedStyles)
	f.Add(`<Worksheet><Row Index="2"><Cell MergeDown="1"><Data Type="Number">1</Data></Cell></Row></Worksheet>`)
	f.Add(`<table><table-row><table-cell value-type="date" date-value="2024-01-01"><p>a<s c="2"/></p>` +
		`</table-cell></table-row></table>`)
	f.Add(`<row r="1"><c r="B1" t="inlineStr"><is><t>a_x000D_</t></is></c><c s="1"><f/><v>0</v></c></row>`)
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = readHTML(t.Context(), text, false)
		_, _ = readSpreadsheetML(xml.NewDecoder(strings.NewReader(text)))
		_, _ = readODS(t.Context(), xml.NewDecoder(strings.NewReader(text)), packed.Room{Cells: 1000, Bytes: 1 << 20})
		x := &xlsxBook{asksToCalculate: true, formats: []numberFormat{{}, {isDate: true}, {digits: 3}}}
		sheet, _ := x.readSheet(xml.NewDecoder(strings.NewReader(text)), math.MaxInt)
		if !slices.IsSortedFunc(sheet.Rows, func(a, b Row) int { return a.Line - b.Line }) {
			t.Fatalf("%q has the rows %v", text, sheet.Rows)
		}
	})
}
