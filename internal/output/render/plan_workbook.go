package render

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/result"
)

// WorkbookItems is the most items that fit in a sheet, below its header.
const WorkbookItems = excelize.TotalRows - 1

// mostPageBreaks is Excel's limit for one sheet.
const mostPageBreaks = 1026

// Widths of columns, in characters.
const (
	columnWidth      = 20
	descriptionWidth = 40
)

// WritePlanWorkbook writes a plan as xlsx, in which text is typed as text and never evaluated.
func WritePlanWorkbook(w io.Writer, r *result.Plan) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	if err := book.SetSheetName("Sheet1", "plan"); err != nil {
		return err
	}
	if err := writePlanSheet(book, r); err != nil {
		return err
	}
	if r.Today != "" {
		if err := cmp.Or(writeOrderSheet(book, r), writeTransferSheets(book, r)); err != nil {
			return err
		}
	}
	return writeInOrder(w, book)
}

// writeInOrder writes a workbook's parts in the order of their names. The library takes its sheets from a map, so the
// same plan would not always give the same bytes.
func writeInOrder(w io.Writer, book *excelize.File) error {
	content, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	parts, err := zip.NewReader(bytes.NewReader(content.Bytes()), int64(content.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(parts.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	archive := zip.NewWriter(w)
	for _, part := range parts.File {
		if err := archive.Copy(part); err != nil {
			return err
		}
	}
	return archive.Close()
}

// A sheet is written row by row, and keeps its first error.
type sheet struct {
	*excelize.StreamWriter
	rows int
	err  error
}

// newSheet starts a sheet whose first row stays in view.
func newSheet(book *excelize.File, name string, widths []float64) (*sheet, error) {
	if _, err := book.NewSheet(name); err != nil {
		return nil, err
	}
	writer, err := book.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	for i, width := range widths {
		err = errors.Join(err, writer.SetColWidth(i+1, i+1, width))
	}
	panes := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return &sheet{StreamWriter: writer}, errors.Join(err, writer.SetPanes(panes))
}

func (s *sheet) add(cells ...any) {
	s.rows++
	if s.err == nil {
		s.err = s.SetRow("A"+strconv.Itoa(s.rows), cells)
	}
}

func writePlanSheet(book *excelize.File, r *result.Plan) error {
	columns := planColumns(r)
	percent, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("0.0%")})
	if err != nil {
		return err
	}
	sheet, err := newSheet(book, "plan", slices.Repeat([]float64{columnWidth}, len(columns)))
	if err != nil {
		return err
	}
	for _, record := range planRecords(withTodaysLevels(r)) {
		cells := make([]any, len(record))
		for i, text := range record {
			switch number, err := strconv.ParseFloat(text, 64); {
			case text == "":
			case err != nil || columns[i].isText:
				cells[i] = text
			case strings.HasSuffix(columns[i].name, "fill_rate"):
				cells[i] = excelize.Cell{StyleID: percent, Value: number}
			default:
				cells[i] = number
			}
		}
		sheet.add(cells...)
	}
	return cmp.Or(sheet.err, sheet.Flush())
}

// withTodaysLevels returns a plan whose levels are today's, which are those that a planner types into her system.
func withTodaysLevels(r *result.Plan) *result.Plan {
	if r.Backtest == nil {
		return r
	}
	today := *r
	today.Items = slices.Clone(r.Items)
	for i := range today.Items {
		item := &today.Items[i]
		item.ReorderLevel, item.OrderUpTo = reorderLevelToday(item), orderUpToToday(item)
	}
	return &today
}

// writeOrderSheet writes today's orders with only what a supplier may see. Each supplier's lines end in a total, and
// print on a page of their own.
func writeOrderSheet(book *excelize.File, r *result.Plan) error {
	const moneyFormat = 4 // the built-in #,##0.00
	amount, amountErr := book.NewStyle(&excelize.Style{NumFmt: moneyFormat})
	bold, boldErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	total, err := book.NewStyle(&excelize.Style{NumFmt: moneyFormat, Font: &excelize.Font{Bold: true}})
	if err := cmp.Or(amountErr, boldErr, err); err != nil {
		return err
	}
	styled := func(style int, value *float64) any {
		if value == nil {
			return nil
		}
		return excelize.Cell{StyleID: style, Value: *value}
	}
	widths := []float64{columnWidth, columnWidth, descriptionWidth, columnWidth / 2, columnWidth / 2, columnWidth}
	sheet, err := newSheet(book, "orders", widths)
	if err != nil {
		return err
	}
	var header []any
	for _, name := range []string{"supplier", "item", "description", "quantity", "price", "value"} {
		header = append(header, excelize.Cell{StyleID: bold, Value: name})
	}
	sheet.add(append(header, excelize.Cell{StyleID: bold, Value: noteColumn})...)
	orders := r.Purchases(r.Items)
	slices.SortFunc(orders, func(a, b result.PurchaseOrder) int { return cmp.Compare(a.Supplier, b.Supplier) })
	for i, order := range orders {
		if i > 0 && i < mostPageBreaks {
			sheet.err = cmp.Or(sheet.err, sheet.InsertPageBreak("A"+strconv.Itoa(sheet.rows+1)))
		}
		supplier := cmp.Or(order.Supplier, noSupplier)
		slices.SortFunc(order.Lines, func(a, b result.OrderLine) int { return cmp.Compare(a.Item, b.Item) })
		for _, line := range order.Lines {
			sheet.add(supplier, line.Item, line.Description, line.Quantity,
				styled(0, line.Price), styled(amount, line.Value), markOf(line))
		}
		// A total is left out if it would be incomplete, or might leave the sheet too few rows for the other orders.
		if order.Unpriced == 0 && sheet.rows+r.Planned < WorkbookItems {
			sheet.add(excelize.Cell{StyleID: bold, Value: "total for " + supplier}, nil, nil, nil, nil,
				styled(total, order.Value))
		}
	}
	return cmp.Or(sheet.err, sheet.Flush())
}

// markOf returns the cell that marks a line as overridden, or as a top-up. Other lines have none.
func markOf(line result.OrderLine) any {
	switch {
	case isOverridden(*line.Planned):
		return overriddenTag
	case line.TopUp > 0:
		return "top-up of " + Setting(line.TopUp)
	}
	return nil
}
