package tables

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// mostAnswers is the patience of a newcomer.
const mostAnswers = 5

// give applies a question's first answer, with its first choice if it has choices. It is false if the answer needs a
// value that only the user knows.
func give(s *settings.Settings, q *question.Question) bool {
	if len(q.Answers) == 0 {
		return false
	}
	first := q.Answers[0]
	if first.Change != question.Supplied {
		return s.Reading.Answer(first, "")
	}
	return len(first.Choices) > 0 && s.Reading.Answer(first, first.Choices[0])
}

// follow reads some tables, and takes the first answer of each question that stops that.
func follow(t *testing.T, s *settings.Settings) (read *Tables, err error) {
	for range mostAnswers {
		read, err = Read(t.Context(), s)
		q, isQuestion := errors.AsType[*question.Question](err)
		if !isQuestion || !give(s, q) {
			break
		}
	}
	return read, err
}

func warningsOf(read *Tables) (all question.Doubts) {
	for _, account := range read.Accounts {
		all = append(all, account.Warnings...)
	}
	return all
}

func totalOf(series history.Series) float64 {
	total := series.Unmatched
	for _, value := range series.Observed() {
		total += value
	}
	return total
}

// TestTheFirstAnswersLeadThroughEveryCase reads each of the planners' files as a newcomer would. The totals are those
// of the files that have a question, summed by hand.
func TestTheFirstAnswersLeadThroughEveryCase(t *testing.T) {
	const folder = "../../../../../shared/cases/files"
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Skip("the planners' cases are absent")
	}
	totals := map[string]string{
		"cancelled.csv":            "[40]",
		"code-not-offered.csv":     "[1 1 1 2 2 3 5 6 6 6 7 7 7 7 7 8 8 8 9 10 11 14]",
		"date-with-weekday.csv":    "[35 35]",
		"long-numeric-key.csv":     "[108 188 268]",
		"long-store-dept.csv":      "[1468 1532 1623 1700]",
		"mixed-units.csv":          "[1768]",
		"movements-receipts.csv":   "[60 120]",
		"moves-between-places.csv": "[480]",
		"shopify-no-sku.csv":       "[16 16 16]",
		"status-on-first-line.csv": "[33 88]",
		"ticket-number-header.csv": "[8 8 8]",
		"two-measures-a-month.csv": "[27 64]",
	}
	historyOfList := map[string]string{
		"minimum-order-items.csv": "minimum-order.csv", "store-item-list.csv": "store-item-sales.csv",
		"sap-item-list.csv": "movements-receipts.csv",
	}
	for _, entry := range entries {
		name := entry.Name()
		if info, _ := entry.Info(); filepath.Ext(name) == ".ods" && info.Size() < 1000 {
			continue // made to exhaust the memory, and refused by the tests of workbooks
		}
		s := &settings.Settings{Demand: name}
		s.Reading.Folder = folder
		if sales, isList := historyOfList[name]; isList {
			s.Demand, s.Items = sales, name
		}
		read, err := follow(t, s)
		if q, isQuestion := errors.AsType[*question.Question](err); isQuestion && len(q.Answers) > 0 {
			t.Errorf("%s: after %s, the first answer leads nowhere: %v", name, s.Command(), err)
		}
		if err != nil {
			if totals[name] != "" {
				t.Errorf("%s: %v", name, err)
			}
			continue // only another file would help
		}
		var got []float64
		for _, series := range read.Demand.Items {
			got = append(got, totalOf(series))
		}
		slices.Sort(got)
		if want := totals[name]; want != "" && fmt.Sprint(got) != want {
			t.Errorf("%s gives %v, want %s", s.Command(), got, want)
		}
		checkWarningsEnd(t, s, read)
	}
}

// checkWarningsEnd fails unless the first answer of each warning, if it is whole, ends the warning and stops nothing.
func checkWarningsEnd(t *testing.T, s *settings.Settings, read *Tables) {
	t.Helper()
	for _, warning := range warningsOf(read) {
		answered := *s
		if !give(&answered, warning) {
			continue
		}
		again, err := follow(t, &answered)
		if err != nil || strings.Contains(strings.Join(warningsOf(again).Messages(), "\n"), warning.Evidence) {
			t.Errorf("%s does not settle %v: %v", answered.Command(), warning, err)
		}
	}
}
