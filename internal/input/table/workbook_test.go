package table

import (
	"archive/zip"
	"bytes"
	"maps"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestWorkbookGivesValuesAndNotTheirLooks(t *testing.T) {
	book := excelize.NewFile()
	const sheet = "Sheet1"
	style := func(cell string, s excelize.Style) {
		id, err := book.NewStyle(&s)
		must(t, err, book.SetCellStyle(sheet, cell, cell, id))
	}
	day := time.Date(2024, 3, 5, 18, 0, 0, 0, time.UTC)
	must(t, book.SetSheetRow(sheet, "A1", &[]any{"code", "date", "qty", "share", "ean", "sum"}),
		book.SetSheetRow(sheet, "A2", &[]any{7, day, 1234.56789012, 0.955, 5601234567890, 3}),
		book.SetSheetRow(sheet, "B3", &[]any{day, 0.1 + 0.2, 1, "x", 2}),
		book.MergeCell(sheet, "A2", "A3"))
	style("A2", excelize.Style{CustomNumFmt: new("000")})
	style("C3", excelize.Style{CustomNumFmt: new("00")})
	style("E3", excelize.Style{CustomNumFmt: new("00")})
	style("B2", excelize.Style{NumFmt: 14})
	style("B3", excelize.Style{CustomNumFmt: new("[$-416]mmm/yy;@")})
	style("C2", excelize.Style{CustomNumFmt: new(`#,##0 "days"`)})
	style("D2", excelize.Style{NumFmt: 9})
	style("D3", excelize.Style{NumFmt: 9})
	style("E2", excelize.Style{Font: &excelize.Font{Bold: true}})
	path := filepath.Join(t.TempDir(), "book.xlsx")
	read := func(sheet string) (*Table, error) {
		must(t, book.SaveAs(path))
		return Read(t.Context(), path, Options{Sheet: sheet})
	}
	table, err := read("")
	must(t, err)
	got := flat(table)
	if got != "code|date|qty|share|ean|sum / 007|2024-03-05 18:00:00|1234.56789012|95.5000%|5601234567890|3 / "+
		"007|2024-03-05 18:00:00|00.3|100.0000%|x|2" {
		t.Error(got)
	}

	_, err = book.NewSheet("Other")
	must(t, err, book.SetSheetRow("Other", "A1", &[]any{"a", "b"}), book.SetSheetRow("Other", "A2", &[]any{"x", 1}))
	_, err = read("")
	tabletest.Refused(t, err, "Sheet1, Other", "--sheet")
	_, err = read("Othr")
	tabletest.Refused(t, err, `did you mean "Other"`)
	table, err = read("2")
	if err != nil || flat(table) != "a|b / x|1" {
		t.Errorf("the second sheet: %v", err)
	}
	must(t, book.SetSheetVisible("Other", false), book.RemoveRow(sheet, 3), book.RemoveRow(sheet, 2))
	_, err = read("")
	tabletest.Refused(t, err, "only in hidden sheets (Other)", "--sheet")
}

// handwritten returns a workbook of one sheet, without styles, as other programs than excelize write it.
func handwritten(t *testing.T, settings, sheet string) string {
	t.Helper()
	const space = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	related := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			`<Relationship Id="r1" Type="` + relations + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, text := range map[string]string{
		"[Content_Types].xml":        `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
		"_rels/.rels":                related("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": related("worksheet", "/xl/worksheets/sheet1.xml"),
		"xl/workbook.xml": `<workbook ` + space + ` xmlns:r="` + relations +
			`"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets>` + settings + `</workbook>`,
		"xl/worksheets/sheet1.xml": `<worksheet ` + space + `>` + sheet + `</worksheet>`,
	} {
		member, err := archive.Create(name)
		must(t, err)
		_, err = member.Write([]byte(text))
		must(t, err)
	}
	must(t, archive.Close())
	return content.String()
}

func inline(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

func number(digits string) string { return `<c><v>` + digits + `</v></c>` }

func sheetData(rows ...string) string {
	return "<sheetData><row>" + strings.Join(rows, "</row><row>") + "</row></sheetData>"
}

func TestAFormulaGivesItsSavedValueOrIsReported(t *testing.T) {
	const recalculate, zero = `<calcPr fullCalcOnLoad="1"/>`, `<c><f>1-1</f><v>0</v></c>`
	for _, c := range []struct{ settings, cells, want string }{
		{"", `<c><f>6*7</f><v>42</v></c>`, "42"},
		{"", zero, "0"},
		{"", `<c t="str"><f>TRIM(Z1)</f><v></v></c>`, ""},
		{recalculate, zero + `<c><f>6*7</f><v>42</v></c>`, "0"},
		{recalculate, zero, "unsaved"},
		{"", `<c><f>IF(Z1="","",2)</f><v/></c>`, "unsaved"},
		{"", "<c r=\"B3\">\n <f>6*7</f>\n</c>", "unsaved"},
	} {
		table := mustRead(t, handwritten(t, c.settings,
			sheetData(inline("item")+inline("qty")+inline("more"), inline("A")+number("1"), inline("B")+c.cells)))
		got := table.Cell(1, 1)
		if maps.Equal(maps.Collect(table.Unsaved()), map[int]int{1: 1}) {
			got = "unsaved"
		}
		if got != c.want {
			t.Errorf("%s with %q reads as %q, want %q", c.cells, c.settings, got, c.want)
		}
	}
	_, err := Read(t.Context(), tabletest.Saved(t,
		handwritten(t, "", sheetData(inline("item")+`<c><f>TODAY()</f></c>`+inline("price"),
			inline("A")+number("1")+number("2")))), Options{})
	tabletest.Refused(t, err, "f0.csv:1", "formula without a saved value")
}

func TestAMergedNameFillsItsRowsInTheLastColumnToo(t *testing.T) {
	sheet := sheetData(inline("day")+inline("qty")+inline("item"), number("1")+number("5")+inline("007"), number("2"),
		number("3")+number("7")) +
		`<mergeCells><mergeCell ref="B2:B3"/><mergeCell ref="C2:C3"/></mergeCells>`
	if got := flat(mustRead(t, handwritten(t, "", sheet))); got != "day|qty|item / 1|5|007 / 2||007 / 3|7|" {
		t.Error(got)
	}
}

func TestTheDecimalMarkAppliesOnlyToAWorkbooksText(t *testing.T) {
	table := mustRead(t, handwritten(t, "",
		sheetData(inline("item")+inline("qty"), inline("A")+number("1.234"), inline("B")+inline("2.345"))))
	_, err := table.Numbers([]int{1}, "")
	tabletest.Refused(t, err, `"2.345"`, "--decimal")
	numbers, err := table.Numbers([]int{1}, "comma")
	stored, _ := numbers.Parse(table.Cell(0, 1))
	if typed, _ := numbers.Parse(table.Cell(1, 1)); stored != 1.234 || typed != 2345 || err != nil {
		t.Errorf("the number is %v and the text %v, %v", stored, typed, err)
	}
}

func TestOneFarColumnDoesNotWidenEveryRow(t *testing.T) {
	far := func(text string) string { return `<c r="XFD1" t="inlineStr"><is><t>` + text + `</t></is></c>` }
	sheet := sheetData(inline("item")+inline("qty")+far("note"), inline("A")+number("1")+far("x"))
	if got := flat(mustRead(t, handwritten(t, "", sheet))); got != "item|qty|note / A|1|x" {
		t.Error(got)
	}
}

func TestACountOfDaysFollowsTheDateSystem(t *testing.T) {
	sheet := sheetData(inline("date")+inline("qty"), number("43830")+number("1"))
	table := mustRead(t, handwritten(t, `<workbookPr date1904="1"/>`, sheet))
	date, _ := spelling.ParseSerial(table.Cell(0, 0), table.Uses1904(0))
	if date.Time().Format(time.DateOnly) != "2024-01-01" {
		t.Error(date.Time())
	}
}

func TestHiddenRowsOfExcelXMLAreWarnedOf(t *testing.T) {
	const cells = `<Cell><Data ss:Type="String">a</Data></Cell><Cell><Data ss:Type="String">b</Data></Cell>`
	const space = `"urn:schemas-microsoft-com:office:spreadsheet"`
	for hidden, warnings := range map[string]int{"0": 0, "1": 1} {
		table, err := Read(t.Context(), tabletest.Saved(t,
			`<?xml version="1.0"?><Workbook xmlns=`+space+` xmlns:ss=`+space+`>`+
				`<Worksheet ss:Name="S"><Table><Row>`+cells+`</Row><Row ss:Hidden="`+hidden+`">`+
				`<Cell><Data ss:Type="String">x</Data></Cell><Cell><Data ss:Type="Number">1</Data></Cell>`+
				`</Row></Table></Worksheet></Workbook>`), Options{})
		must(t, err)
		if len(table.Warnings.Messages()) != warnings {
			t.Errorf("with Hidden=%s, the warnings are %q", hidden, table.Warnings.Messages())
		}
	}
}
