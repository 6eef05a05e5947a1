package cli

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
)

// planFiles are the files that a plan is written to, whether it is new or stored.
type planFiles struct{ out, report string }

func (f *planFiles) register(command *cobra.Command) {
	command.Flags().StringVar(&f.out, "out", "", "write every item's levels and order to a .csv or .xlsx `file`")
	command.Flags().StringVar(&f.report, "report", "", "write a report to an HTML `file`")
}

func (f *planFiles) wantsWorkbook() bool { return strings.EqualFold(filepath.Ext(f.out), ".xlsx") }

func (f *planFiles) check(database string, inputs ...string) error {
	if f.out != "" && !f.wantsWorkbook() && !strings.EqualFold(filepath.Ext(f.out), ".csv") {
		return fault.At("--out", "%s must end in .csv or .xlsx", f.out)
	}
	return checkBesideDatabase(database, inputs, f.out, f.report)
}

// checkRows refuses a workbook that cannot hold so many items.
func (f *planFiles) checkRows(items int) error {
	if f.wantsWorkbook() && items > planview.WorkbookItems {
		return fault.At("--out", "a workbook holds %s items at most, and the plan has %s; write a .csv file",
			format.Count(planview.WorkbookItems), format.Count(items))
	}
	return nil
}

// terminalItems is the number of items in a table that leave the rest of a plan in view.
const terminalItems = 10

func (a *app) deliverPlan(output *result.PlanOutput, files planFiles) error {
	view := planview.Plan(output.Plan, terminalItems)
	if err := a.show(view); err != nil {
		return err
	}
	write := func(w io.Writer) error {
		if files.wantsWorkbook() {
			return planview.WriteWorkbook(w, output.Plan)
		}
		return view.Write(w, "csv")
	}
	if files.out == "" {
		a.note("--out plan.xlsx writes every item's settings")
	} else if err := atomicfile.Write(files.out, write); err != nil {
		return err
	}
	if files.report == "" {
		return nil
	}
	return a.writeReport(files.report, report.Plan(output))
}
