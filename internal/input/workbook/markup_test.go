package workbook

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"

	"github.com/restock-sim/restock/internal/input/tabletest"
)

// flat writes a file's first sheet with bars between its columns and slashes between its rows.
func flat(t *testing.T, data, encoding string) string {
	t.Helper()
	book, err := Open(t.Context(), "book", []byte(data), encoding)
	if err != nil || book == nil {
		t.Fatalf("%q is no book: %v", data, err)
	}
	sheet, err := book.Read(book.Sheets[0])
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for _, row := range sheet.Rows {
		cells := make([]string, row.Cells[len(row.Cells)-1].Column+1)
		for _, cell := range row.Cells {
			cells[cell.Column] = cell.Text
			if cell.Kind == Unsaved {
				cells[cell.Column] = "unsaved"
			}
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return strings.Join(rows, " / ")
}

func wantFlat(t *testing.T, data, want string) {
	t.Helper()
	if got := flat(t, data, ""); got != want {
		t.Errorf("%q\nreads as %q\n    want %q", data, got, want)
	}
}

func TestExcelsPageGivesValuesAndNotTheirLooks(t *testing.T) {
	for _, c := range []struct{ value, shown, want string }{
		{"0.4", "0", "0.4"},
		{"12400", "12", "12400"},
		{"45000", "####", "45000"},
		{"0", " - ", "0"},
		{"-1250.5", "(1.251 €)", "-1250.5"},
		{"45292", "45,292", "45292"},
		{"28000", "28 k", "28000"},
		{"1", "1", "1"},
		{"4006381333931", "4.00638E+12", "4006381333931"},
		{"7", "007", "007"},
		{"0.955", "96%", "95.5000%"},
		{"45356", "5/3/24", "2024-03-05"},
		{"45356", "03.05.2024", "2024-03-05"},
		{"45352", "Mar-24", "2024-03-01"},
		{"45352", "202403", "2024-03-01"},
		{"45356.75", "3/5/24 6:00 PM", "2024-03-05 18:00:00"},
		{"45356", "March", "March"},
		{"0.75", "18:00", "18:00"},
		{"", "1,5", "1,5"},
	} {
		wantFlat(t, fmt.Sprintf(`<table><td x:num="%s">%s</table>`, c.value, c.shown), c.want)
	}
	wantFlat(t, `<html><!--<xml><x:Date1904/></xml>--><table><td x:num=43894>5/3/24</table>`, "2024-03-05")
}

func TestAPageMayStartWithAnyTag(t *testing.T) {
	const table = "<table><tr><td>a<td>1</table>"
	for _, start := range []string{"<h1>Sales</h1>", "<center><b>x</b>", "<br/>", strings.Repeat("\n", 2*headSize)} {
		wantFlat(t, start+table, "a|1")
	}
	wantFlat(t, "<tr><td>a<td>1</tr>", "a|1")
	if book, err := Open(t.Context(), "book", []byte("<item>,<qty>\na,1\n"), ""); book != nil || err != nil {
		t.Errorf("a text with brackets in its header gives %v, %v", book, err)
	}
}

func TestATableInACell(t *testing.T) {
	const head = "<table><tr><td>item<td>Jan<td>Feb"
	const data = head + "<tr><td>A<td>1<td>2</table>"
	for page, want := range map[string]string{
		head + "<tr><td>A<td><table><tr><td x:num=1.5>2</table><td>3</table>":        "item|Jan|Feb / A|1.5|3",
		head + "<tr><td>A<td><table><tr><td>$<td>2</table><td>3</table>":             "item|Jan|Feb / A|$ 2|3",
		head + "<tr><td>A<td><table><tr><td>2<tr><td>300</table><td>3</table>":       "item|Jan|Feb / A|2; 300|3",
		head + "<tr><td>A<td><table><tr><td></table><td>3</table>":                   "item|Jan|Feb / A||3",
		head + "<tr><td><table><td><table><td>A</table></table> x<td>1<td>3</table>": "item|Jan|Feb / x A|1|3",
		// The outer table only lays out the page.
		"<table><tr><td>Title<tr><td>" + data + "<tr><td>End</table>": "Title / item|Jan|Feb / A|1|2 / End",
		"<table><tr><td>Menu<td>" + data + "</table>":                 "Menu / item|Jan|Feb / A|1|2",
	} {
		wantFlat(t, page, want)
	}
	_, _, err := firstSheet([]byte(strings.Repeat("<table><td>", 2*maxNesting)))
	tabletest.Refused(t, err, "too deep")
}

func TestAPageHasItsDeclaredEncoding(t *testing.T) {
	cyrillic, _ := charmap.Windows1251.NewEncoder().String("<table><td>Молоко</table>")
	const declaration = `<meta http-equiv=Content-Type content="text/html; charset=windows-1251">`
	part := func(contentType, page string) string {
		return "From: <Saved by a browser>\r\nSubject: long\r\n line\r\nMIME-Version: 1.0\r\n" +
			"Content-Type: multipart/related; boundary=B\r\n\r\n--B\r\nContent-Type: " + contentType + "\r\n\r\n" +
			page + "\r\n--B--\r\n"
	}
	for _, page := range []string{
		declaration + cyrillic,
		"<html><style>" + strings.Repeat(" ", 2*headSize) + "</style>" + declaration + cyrillic,
		`<?xml version="1.0" encoding="utf-8"?><html>` + declaration + cyrillic,
		part(`Text/HTML; charset="windows-1251"`, cyrillic),
		part("text/html; charset=us-ascii", declaration+cyrillic),
		"MIME-Version: 1.0\nContent-Type: text/html; charset=cp1251\n\n" + cyrillic,
	} {
		// The user's encoding may be for another of the command's files.
		if got := flat(t, page, "") + flat(t, page, "gbk"); got != "МолокоМолоко" {
			t.Errorf("%q reads as %q", page, got)
		}
	}
	if got := flat(t, "<meta charset=iso-8859-1>"+cyrillic, "windows-1251"); got != "Молоко" {
		t.Errorf("a wrong Western declaration is not replaced: %q", got)
	}
	if book, _, _ := firstSheet([]byte(cyrillic)); !book.IsGarbled {
		t.Error("a page in an encoding that it does not declare raises no doubt")
	}
	sevenBits, _ := japanese.ISO2022JP.NewEncoder().String("<table><td><ruby>牛乳<rt>ギュウニュウ</rt></ruby></table>")
	wantFlat(t, part("text/html; charset=iso-2022-jp", sevenBits), "牛乳")
}

func flatODS(rows string) string {
	return `<?xml version="1.0"?><office:document><table>` + rows + `</table></office:document>`
}

func TestTheCellsOfAnODS(t *testing.T) {
	for cell, want := range map[string]string{
		`formula="of:=TRIM([.A1])"><p/>`: "",
		`formula="of:=SUM([.A1])">`:      "unsaved",
		`formula="of:=1/0" value-type="float" value="0" calcext:value-type="error"><p>#DIV/0!</p>`: "#DIV/0!",
		`formula="of:=F()" value-type="float" value="0"><p>Err:502</p>`:                            "Err:502",
		`formula="of:=1-1" value-type="float" value="0"><p>###</p>`:                                "0",
		`value-type="string"><rect><p>new</p></rect><p>Bolt</p>`:                                   "Bolt",
		`><g><ellipse><p>9</p></ellipse></g><line><p>see</p></line>`:                               "",
	} {
		row := `<table-row><table-cell ` + cell + `</table-cell><table-cell><p>x</p></table-cell></table-row>`
		wantFlat(t, flatODS(row), want+"|x")
	}
	wantFlat(t, flatODS(`<table-row number-rows-repeated="2"><table-cell><p>a</p></table-cell><table-cell `+
		`number-columns-repeated="2" value-type="float" value="0"/></table-row>`), "a|0|0 / a|0|0")
}

func TestASmallODSCannotStandForALargeOne(t *testing.T) {
	cell := func(repeats int, text string) string {
		return fmt.Sprintf(`<table-cell number-columns-repeated="%d"><p>%s</p></table-cell>`, repeats, text)
	}
	const manyRows = `<table-row number-rows-repeated="1000000">`
	for _, rows := range []string{
		manyRows + cell(39, "1") + "</table-row>",
		manyRows + strings.Repeat(cell(1, "1"), 39) + "</table-row>",
		manyRows + cell(1, strings.Repeat("x", 1000)) + "</table-row>",
		manyRows + cell(1, `a<s c="1000"/>b`) + "</table-row>",
		strings.Repeat("<table-row>"+cell(16000, "1")+"</table-row>", 2000),
	} {
		_, _, err := firstSheet(zipped("content.xml", flatODS(rows)))
		tabletest.Refused(t, err, "limit for a file of its size")
	}
}

func zipped(namesAndContents ...string) []byte { return []byte(tabletest.Zipped(namesAndContents...)) }

func TestAModuleOfMacrosIsNoSheet(t *testing.T) {
	book, sheet, err := firstSheet(zipped(
		"xl/workbook.xml", `<workbook><sheets><sheet name="Module1" state="veryHidden" r:id=""/>`+
			`<sheet name="Sales" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Target="s.xml"/></Relationships>`,
		"xl/s.xml", `<worksheet><row><c><v>7</v></c></row></worksheet>`))
	if err != nil || len(book.Sheets) != 1 || sheet.Rows[0].Cells[0].Text != "7" {
		t.Errorf("got %v, %v and %v", book, sheet, err)
	}
}

const inheritedStyles = `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
	<Style ID="bold" Parent="code"/><Style ID="code"><NumberFormat Format="000"/></Style>
	<Style ID="share"><NumberFormat Format="Percent"/></Style><Style ID="plain" Parent="code"><NumberFormat/></Style>
	<Style ID="a" Parent="b"/><Style ID="b" Parent="a"/></Styles>
	<Worksheet Name="S"><Table><Column Index="2" Span="1" StyleID="bold"/>
	<Row><Cell><Data Type="String">牛乳</Data><PhoneticText>ギュウニュウ</PhoneticText></Cell>
		<Cell><Data Type="Number">7</Data></Cell><Cell><Data Type="Number">8</Data></Cell>
		<Cell><Data Type="Number">9</Data></Cell></Row>
	<Row StyleID="share"><Cell StyleID="bold"><Data Type="Number">7</Data></Cell>
		<Cell><Data Type="Number">1</Data></Cell>
		<Cell StyleID="plain"><Data Type="Number">8</Data></Cell>
		<Cell StyleID="a"><Data Type="Number">9</Data></Cell></Row>
	</Table></Worksheet></Workbook>`

func TestExcelsXMLInheritsStylesAndHasPhoneticText(t *testing.T) {
	wantFlat(t, inheritedStyles, "牛乳|007|008|9 / 007|100.0000%|8|9")
}
