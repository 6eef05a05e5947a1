package orderform

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/result"
)

const formula = "=1+1<b>"

func formWith(description string, lines int) *Form {
	f := &Form{Buyer: "Shop\nHigh Street 1"}
	f.Number, f.Supplier, f.PlacedOn, f.Recorded = "RS-0001", formula, "2026-03-02", "2026-03-02T09:00:00Z"
	for i := range lines {
		f.Lines = append(f.Lines, result.PlacedLine{
			Item: fmt.Sprintf("%03d", i), SupplierCode: formula, Description: description, Quantity: 12,
			Price: new(0.125), Due: "2026-03-16",
		})
	}
	return f
}

func written(t *testing.T, f *Form, format string) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := f.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestTheWorkbookComputesItsTotalAndPrintsOnePageWide(t *testing.T) {
	book, err := excelize.OpenReader(written(t, formWith("bolt", 2), "xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	const sheet = "RS-0001"
	rows, _ := book.GetRows(sheet)
	if got := strings.Join(rows[7], "|"); got != formula+"|000|bolt|12|0.125|1.50" {
		t.Errorf("the first line is %s", got)
	}
	if code, _ := book.GetCellFormula(sheet, "A8"); code != "" {
		t.Errorf("a code has become the formula %s", code)
	}
	_ = book.SetCellValue(sheet, "D8", 100)
	if total, err := book.CalcCellValue(sheet, "F10"); total != "14.00" {
		t.Errorf("with 100 and 12 at 0.125, the total is %s: %v", total, err)
	}
	layout, _ := book.GetPageLayout(sheet)
	if properties, _ := book.GetSheetProps(sheet); !*properties.FitToPage || *layout.FitToWidth != 1 {
		t.Errorf("it prints with %+v", layout)
	}
}

func TestALargeAmountKeepsItsCents(t *testing.T) {
	f := formWith("ring", 1)
	f.Lines[0].Quantity, f.Lines[0].Price = 1001, new(12345.67)
	if got := written(t, f, "csv").String(); !strings.Contains(got, ",1001,12345.67,12358015.67,") {
		t.Error(got)
	}
}

func TestTextStaysText(t *testing.T) {
	for format, want := range map[string]string{"csv": ",'" + formula + ",000,", "html": "=1&#43;1&lt;b&gt;"} {
		if got := written(t, formWith("bolt", 1), format).String(); !strings.Contains(got, want) {
			t.Errorf("the %s is\n%s", format, got)
		}
	}
}

func TestAPDFRunsOverPagesAndIsAlwaysTheSame(t *testing.T) {
	f := formWith("Ключ γάλα łyżka", 100)
	first := written(t, f, "pdf").String()
	if pages := strings.Count(first, "/Type /Page\n"); pages != 3 || first != written(t, f, "pdf").String() {
		t.Errorf("it has %d pages, or differs the second time", pages)
	}
}

func TestAPDFIsRefusedRatherThanMisprinted(t *testing.T) {
	for text, want := range map[string]string{"茶碗": "orders.ttf", "שלום": ".html", "a😀": ".html"} {
		err := formWith(text, 1).Write(new(bytes.Buffer), "pdf")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
