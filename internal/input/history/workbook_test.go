package history

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestOneWorkbookHoldsEachKindOfTable(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "book.xlsx")
	_, err := book.NewSheet("Items")
	if err := errors.Join(err,
		book.SetSheetRow("Sheet1", "A1", &[]any{"item", "Jan-24", "Feb-24", "Total"}),
		book.SetSheetRow("Sheet1", "A2", &[]any{"A", 1, 2}),
		book.SetCellValue("Sheet1", "A3", "Total"), book.SetCellFormula("Sheet1", "B3", "B2"),
		book.SetCellFormula("Sheet1", "D2", "B2+C2"),
		book.SetSheetRow("Items", "A1", &[]any{"item", "price", "pack size"}),
		book.SetSheetRow("Items", "A2", &[]any{"A", 2.5}),
		book.SetCellFormula("Items", "C2", "2*3"), book.SaveAs(path)); err != nil {
		t.Fatal(err)
	}
	options := reading.Options{Sheet: "demand=1, items=Items"}
	d, err := ReadDemand(t.Context(), path, options)
	if err != nil || len(d.Items) != 1 || !slices.Equal(d.Items[0].Values, []float64{1, 2}) {
		t.Errorf("totals without a saved value give %+v, %v", d, err)
	}
	_, err = itemlist.Read(t.Context(), path, options)
	tabletest.Refused(t, err, `book.xlsx:2: column "pack size" has a formula without a saved value`)
	options.IgnoreColumns = "pack size"
	if list, err := itemlist.Read(t.Context(), path, options); err != nil || *list.Items[0].Price != 2.5 {
		t.Errorf("%+v, %v", list, err)
	}
}
