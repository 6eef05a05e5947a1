package cli

import (
	"testing"

	"github.com/restock-sim/restock/core/fault"
)

func TestAWorkbookRefusesMoreItemsThanASheetHasRows(t *testing.T) {
	const sheetRows = 1 << 20
	workbook := planFiles{out: "plan.XLSX"}
	text := planFiles{out: "plan.csv"}
	if !fault.IsInput(workbook.checkRows(sheetRows)) || workbook.checkRows(sheetRows-1) != nil ||
		text.checkRows(sheetRows) != nil {
		t.Error("the limit is not that of a sheet below its header")
	}
}
