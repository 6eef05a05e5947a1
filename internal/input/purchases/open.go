package purchases

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// OpenOrders are the orders that have been placed and not yet delivered: with suppliers, or by customers.
type OpenOrders struct {
	Lines   []OpenOrder // in the order of the file; an item may have several
	Account reading.Account
}

// An OpenOrder is a quantity of an item that is on its way.
type OpenOrder struct {
	Key      itemkey.Key
	Quantity float64   // above 0
	Due      time.Time // midnight, UTC; zero if the file gives none
	InPacks  bool      // the quantity counts packs of the item's own size
	Labels   []string  // its cells that have no other use, such as the order's number
}

// For returns the open orders of each item of a history.
func (o *OpenOrders) For(items []itemkey.Key) (itemkey.Matches[[]OpenOrder], error) {
	keys := itemkey.Of(o.Lines, func(line *OpenOrder) itemkey.Key { return line.Key })
	matching, err := itemkey.JoinQuantities(o.Account.Path, items, keys)
	matches := itemkey.Matches[[]OpenOrder]{Of: make([][]OpenOrder, len(items)), Unused: matching.Unused}
	for item, rows := range matching.Rows {
		for _, row := range rows {
			matches.Of[item] = append(matches.Of[item], o.Lines[row])
		}
	}
	return matches, err
}

// ReadOpenOrders reads open orders from a file or a folder. A table with a header and no rows says that
// nothing is on order. A row that cannot be read is an error, because without it the item would be ordered
// again.
func ReadOpenOrders(ctx context.Context, path string, options reading.Options) (*OpenOrders, error) {
	return readOpen(ctx, path, reading.OpenOrders, options)
}

// ReadCustomerOrders reads the orders that customers have placed, which have the same columns.
func ReadCustomerOrders(ctx context.Context, path string, options reading.Options) (*OpenOrders, error) {
	return readOpen(ctx, path, reading.CustomerOrders, options)
}

func readOpen(ctx context.Context, path string, kind reading.Kind, options reading.Options) (*OpenOrders, error) {
	r, err := reading.Open(ctx, path, kind, options)
	if err != nil {
		return nil, err
	}
	if r.Len() == 0 {
		return &OpenOrders{Account: r.CloseAccount(0)}, nil
	}
	columns, err := findOpenColumns(r)
	if err != nil {
		return nil, err
	}
	orders := &OpenOrders{}
	items := map[string]bool{}
	keyOf := itemkey.Reader(r, columns.key)
	labels := r.Unassigned(r.IsFilled)
	err = r.EachItem(columns.item, columns.key, func(row int) error {
		order, err := columns.read(r, row)
		if err != nil {
			return err
		}
		if order.Quantity <= 0 {
			r.PassOver(row, "nothing is left to come", "")
			return nil
		}
		order.Key = keyOf(row)
		for _, column := range labels {
			order.Labels = append(order.Labels, r.Cell(row, column))
		}
		err = cmp.Or(columns.checkIsOpen(r, row), columns.packing.convert(r, row, &order, columns.numbers))
		items[order.Key.Name()] = true
		orders.Lines = append(orders.Lines, order)
		return err
	})
	if err != nil {
		return nil, err
	}
	columns.packing.warn(r)
	orders.Account = r.CloseAccount(len(items))
	return orders, nil
}

// openColumns are the columns of a table of open orders.
type openColumns struct {
	item, key         []int // the key may add a place to the item
	ordered, received []int // each are summed, and the second taken off the first
	packing           *packing
	numbers           spelling.Numbers
	due               *profile.DateColumn // nil if there is none
	statuses          []int               // the columns that no option names and that may say "closed"
}

func findOpenColumns(r *reading.Reader) (c openColumns, err error) {
	if err := r.AssignNamed(rolesOf(r.Kind)...); err != nil {
		return c, err
	}
	c.due, err = findDueDates(r)
	if err != nil {
		return c, err
	}
	c.ordered, c.received, err = findOpenQuantities(r)
	if err != nil {
		return c, err
	}
	c.item, err = r.AssignItem()
	if err == nil && c.item == nil {
		c.item, err = r.FirstAsItem()
	}
	if err != nil {
		return c, err
	}
	c.key = r.WithPlace(c.item)
	r.Assign(reading.ItemRole().Name, c.key...)
	c.packing, err = findPacking(r, c.ordered[0])
	if err != nil {
		return c, err
	}
	isStatus := func(column int) bool { return r.IsLabel(column) || r.IsNumeric(column) && !r.HoldsLevels(column) }
	c.statuses = r.Unassigned(isStatus, profile.Not(r.IsFiltered))
	c.numbers, err = r.NumbersIn(slices.Concat(c.ordered, c.received)...)
	if err != nil {
		return c, err
	}
	return c, c.checkUnread(r)
}

// findOpenQuantities returns the column of what is to come, or those of what was ordered and received.
func findOpenQuantities(r *reading.Reader) (ordered, received []int, err error) {
	ordered, err = r.AssignRole(openQuantityRole(), r.IsFilled, profile.Not(r.IsDated))
	if err != nil {
		return nil, nil, err
	}
	if ordered == nil {
		// What was received is a part of what was ordered, and often none or all of it.
		candidates := r.Likeliest(openQuantityRole(), r.Unassigned(r.CouldBeQuantities))
		for i := 1; i < len(candidates); i++ {
			if s := shareOf(r, candidates[0], candidates[i]); s.more == 0 && s.whole+s.none > s.part {
				candidates[0], candidates[i] = candidates[i], candidates[0]
			}
		}
		return nil, nil, r.AskAmong(openQuantityRole(), r.ColumnNames(candidates))
	}
	isSettled := r.NamedByUser(openQuantityRole()) != nil || lexicon.HasAny("still open", r.Words(ordered[0]))
	if isSettled && r.NamedByUser(receivedQuantityRole()) == nil {
		return ordered, nil, nil
	}
	received, err = r.AssignRole(receivedQuantityRole(), r.IsNumeric)
	return ordered, received, err
}

func findDueDates(r *reading.Reader) (*profile.DateColumn, error) {
	columns, err := r.AssignDates(dueRole())
	if err != nil {
		return nil, err
	}
	if columns == nil {
		isOrderDate := func(column int) bool { return orderedRole().Rank(r.Words(column)) >= 0 }
		if others := r.Unassigned(r.IsDated, profile.Not(isOrderDate)); others != nil {
			header := r.ColumnName(others[0])
			return nil, r.Ask("has dates in column %q that may be when the orders are due", header).
				Offer(question.Give("column", "due date="+header).If("so"), reading.Ignore(header).If("not"))
		}
		return nil, nil
	}
	due := r.DateColumn(columns)
	if r.SettleOrder(due) == nil {
		return due, nil
	}
	// A few due dates may not show whether the day or the month comes first, but the dates of order may.
	together := []*profile.DateColumn{due}
	for _, column := range r.Unassigned(r.IsDated) {
		together = append(together, r.DateColumn([]int{column}))
	}
	return due, r.SettleOrder(together...)
}

// checkIsOpen refuses a row with a quantity to come and a status that says that none will. Counting it would hold
// back today's order.
func (c openColumns) checkIsOpen(r *reading.Reader, row int) error {
	for _, column := range c.statuses {
		// A yes under a header such as "Is closed" says the same.
		isClosed := func(status string) bool {
			isYes, _ := spelling.ParseYesNo(status)
			return lexicon.Has("closed statuses", spelling.Plain(status)) || (isYes || status == "1") &&
				lexicon.HasAny("closed flags", r.Words(column)) && !lexicon.HasAny("negation", r.Words(column))
		}
		if status := r.Cell(row, column); isClosed(status) {
			header := r.ColumnName(column)
			closed := slices.DeleteFunc(r.Values(column), func(value string) bool { return !isClosed(value) })
			isOpen := r.Kind.Prefix(header + "!=" + strings.Join(closed, ","))
			return r.AskAt(row, "the order is %q in column %q, but would count as open", status, header).Offer(
				question.Give("where", isOpen).Worded("leave such rows out with %s"),
				reading.Ignore(header).If("every row is still to come"))
		}
	}
	return nil
}

func (c openColumns) read(r *reading.Reader, row int) (order OpenOrder, err error) {
	if r.Overfull(row) {
		return order, r.AskAt(row, reading.OverfullReason)
	}
	for i, column := range slices.Concat(c.ordered, c.received) {
		cell := r.Cell(row, column)
		quantity, ok := c.numbers.Parse(cell)
		switch {
		case !ok && !spelling.IsBlank(cell) || quantity < 0:
			return order, r.AskAboutCell(row, column, "is not a quantity of 0 or more").
				MendBy("mend it").Offer(question.Supply("where").Worded("leave the row out with %s"))
		case i == 0 && !ok && len(c.ordered) == 1:
			r.Warnf("column %q has blank cells, whose rows count as nothing on order", r.ColumnName(column))
		case i < len(c.ordered):
			order.Quantity += quantity
		default:
			order.Quantity -= quantity
		}
	}
	if c.due == nil {
		return order, nil
	}
	if spelling.IsBlank(c.due.Text(row)) {
		if cell := r.Cell(row, c.due.Columns[0]); !spelling.IsBlank(cell) {
			r.Notef("%q is read as no due date", cell)
		}
		return order, nil
	}
	due, ok := c.due.At(row)
	if !ok {
		return order, r.AskAt(row, "the due date %q is not a date; write it as 2024-03-31, or leave it blank",
			wording.Excerpt(c.due.Text(row)))
	}
	order.Due = due.Time()
	return order, nil
}
