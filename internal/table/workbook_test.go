package table

import (
	"archive/zip"
	"bytes"
	"path/filepath"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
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
	style("B2", excelize.Style{NumFmt: 14})
	style("B3", excelize.Style{CustomNumFmt: new("[$-416]mmm/yy;@")})
	style("C2", excelize.Style{CustomNumFmt: new(`#,##0 "days"`)})
	style("D2", excelize.Style{NumFmt: 9})
	style("D3", excelize.Style{NumFmt: 9})
	style("E2", excelize.Style{Font: &excelize.Font{Bold: true}})
	path := filepath.Join(t.TempDir(), "book.xlsx")
	read := func(sheet string) (*Table, error) {
		must(t, book.SaveAs(path))
		return Read(path, Options{Sheet: sheet})
	}
	table, err := read("")
	must(t, err)
	if got := flat(table); got != "code|date|qty|share|ean|sum / 007|2024-03-05|1234.56789012|95.5000%|5601234567890|3 / 007|2024-03-05|0.3|100.0000%|x|2" {
		t.Error(got)
	}

	_, err = book.NewSheet("Other")
	must(t, err, book.SetSheetRow("Other", "A1", &[]any{"a", "b"}), book.SetSheetRow("Other", "A2", &[]any{"x", 1}))
	_, err = read("")
	refused(t, err, "Sheet1, Other", "--sheet")
	_, err = read("Othr")
	refused(t, err, `did you mean "Other"`)
	if table, err = read("2"); err != nil || flat(table) != "a|b / x|1" {
		t.Errorf("the second sheet: %v", err)
	}
	must(t, book.SetCellFormula("Other", "B3", "B2*2"))
	_, err = read("other")
	refused(t, err, "book.xlsx:3", "formula without a saved value")
}

func TestWorkbookOfOneSheetWithoutStylesGivesCachedValues(t *testing.T) {
	const space = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	related := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="` +
			relations + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, text := range map[string]string{
		"[Content_Types].xml":        `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
		"_rels/.rels":                related("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": related("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml":            `<workbook ` + space + ` xmlns:r="` + relations + `"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/worksheets/sheet1.xml": `<worksheet ` + space + `><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>qty</t></is></c></row>` +
			`<row r="2"><c r="A2"><f>6*7</f><v>42</v></c></row></sheetData></worksheet>`,
	} {
		member, err := archive.Create(name)
		must(t, err)
		_, err = member.Write([]byte(text))
		must(t, err)
	}
	must(t, archive.Close())
	if got := flat(mustRead(t, content.String())); got != "qty / 42" {
		t.Error(got)
	}
}
