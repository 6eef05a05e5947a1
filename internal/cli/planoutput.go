package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/queue"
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
	if database != "" && (database == f.out || database == f.report) {
		return fault.At("--database", "is also named for an output; give each a file of its own")
	}
	return checkOutputs(append(inputs, database), f.out, f.report)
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
		return render.WriteCSV(w, view.Records)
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

func (a *app) showPlanCommand() *cobra.Command {
	var files planFiles
	command := &cobra.Command{Use: "show ID", Short: "Print a stored plan as `plan` did", Args: arguments(1, 1)}
	files.register(command)
	return a.storeCommand(command, queue.OpenToRead, func(ctx context.Context, store *queue.Store, ids []string) error {
		database := cmp.Or(command.Flag("database").Value.String(), os.Getenv(databaseVariable))
		if err := files.check(database); err != nil {
			return err
		}
		output, err := storedOutput(ctx, store, ids[0])
		if err != nil {
			return err
		}
		if err := files.checkRows(output.Plan.Planned + len(output.Plan.Skipped)); err != nil {
			return err
		}
		a.warn(output.Plan.Warnings...)
		return a.deliverPlan(output, files)
	})
}

// storedOutput returns a plan as it was printed. One that has not ended, or that an earlier release has stored, is put
// together from its items' results, with a warning that says what those lack.
func storedOutput(ctx context.Context, store *queue.Store, id string) (*result.PlanOutput, error) {
	if output, err := store.Output(ctx, id); output != nil || err != nil {
		return output, err
	}
	contents, err := store.Read(ctx, id)
	if err != nil {
		return nil, err
	}
	reassembled := plan.Reassemble(contents.Basis, contents.Answers)
	cause := "was stored in database format 1, which keeps only each item's result"
	if contents.Basis.Pool != nil {
		cause = "was stopped before it was printed, so only its items' results are stored"
	}
	reassembled.Warnings = []string{fmt.Sprintf("the plan %s %s. It lacks the order of the file, the names of "+
		"skipped items, as_of, and each item's description, supplier, price, lead time and current levels", id, cause)}
	if contents.Done < contents.Items {
		reassembled.Warnings = append(reassembled.Warnings, fmt.Sprintf(
			"only %d of its %d items are done; run the plan again to finish it", contents.Done, contents.Items))
	}
	return &result.PlanOutput{Plan: reassembled, Demand: contents.Name, Scenario: contents.Basis.Defaults}, nil
}
