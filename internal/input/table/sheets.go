package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/core/fault"
)

// choose returns the sheet that is asked for, or the only visible one that holds a table.
func (w *workbook) choose(wanted string) (string, error) {
	names := w.GetSheetList()
	if wanted != "" {
		if at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), wanted) }); at >= 0 {
			return names[at], nil
		}
		if number, err := strconv.Atoi(wanted); err == nil && number >= 1 && number <= len(names) {
			return names[number-1], nil
		}
		return "", fault.At(w.path, "has no sheet %q; %s", wanted, fault.Suggest(wanted, names))
	}
	var best, hidden []string
	bestWidth := 0
	for _, name := range names {
		width := w.tableWidth(name)
		if visible, _ := w.GetSheetVisible(name); !visible && len(names) > 1 {
			if width == 2 {
				hidden = append(hidden, name)
			}
		} else if width > bestWidth {
			best, bestWidth = []string{name}, width
		} else if width == bestWidth {
			best = append(best, name)
		}
	}
	if bestWidth < 2 && hidden != nil {
		return "", fault.At(w.path, "has tables only in hidden sheets (%s); choose a sheet with --sheet", strings.Join(hidden, ", "))
	} else if len(best) == 0 || bestWidth == 0 && len(best) > 1 {
		return "", fault.At(w.path, "has no visible sheet with a table in it")
	} else if len(best) > 1 {
		return "", fault.At(w.path, "has several sheets with a table (%s); choose one with --sheet, or one for each kind of table, as in --sheet demand=1,items=2,orders=3", strings.Join(best, ", "))
	}
	return best[0], nil
}

// tableWidth returns 2 for a sheet that starts with a table of several columns, 1 for a single column,
// which may be a note, and 0 for less.
func (w *workbook) tableWidth(sheet string) int {
	rows, err := w.Rows(sheet)
	if err != nil {
		return 0
	}
	defer func() { _ = rows.Close() }()
	filled, wide := 0, 0
	for filled < lookahead && wide < 2 && rows.Next() {
		cells, _ := rows.Columns(excelize.Options{RawCellValue: true})
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
		filled, wide = filled+min(len(cells), 1), wide+min(len(cells)/2, 1)
	}
	if wide == 2 {
		return 2
	}
	return min(filled/2, 1)
}
