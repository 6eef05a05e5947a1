package project

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// This file counts each placed order once among the open ones: until its day has passed, or the files have it too.

// An openLine is a line of a placed order that is not known to be done with.
type openLine struct {
	*result.PlacedLine
	order *result.PlacedOrder
	row   *result.OpenRow // the same goods in the files, if they are there
}

func (d *Draft) countPlaced() error {
	if err := d.readOpen(); err != nil {
		return err
	}
	lines := map[string][]*openLine{}
	for i := range d.ledger.Orders {
		order := &d.ledger.Orders[i]
		for j := range order.Lines {
			line := &openLine{PlacedLine: &order.Lines[j], order: order}
			isDone := line.Standing == result.Delivered && d.timeUntil(line) < 0
			if item := d.items[line.Item]; order.Closed == "" && !isDone && item != nil && item.Stock != nil {
				lines[line.Item] = append(lines[line.Item], line)
			}
		}
	}
	for name, own := range lines {
		match(own, d.open[name], d.run.Date)
		for _, line := range own {
			d.settle(line, d.items[name])
		}
	}
	return nil
}

// readOpen collects what the files have on order of each item.
func (d *Draft) readOpen() error {
	d.open = map[string]result.Open{}
	rows := map[string][]purchases.OpenOrder{}
	if d.Tables.OpenOrders != nil {
		matches, err := d.Tables.OpenOrders.For(d.Tables.Demand.Keys())
		if err != nil {
			return err
		}
		for place, series := range d.Tables.Demand.Items {
			rows[series.Name] = matches.Of[place]
		}
	}
	for name, item := range d.items {
		if item.Stock == nil || len(item.Stock.Orders) == 0 {
			continue
		}
		var open result.Open
		for _, order := range item.Stock.Orders {
			open.Total += order.Quantity
		}
		for _, order := range rows[name] {
			row := result.OpenRow{Quantity: order.Quantity, Labels: order.Labels}
			if order.InPacks {
				row.Quantity *= cmp.Or(item.Model.Rules.PackSize, 1)
			}
			if !order.Due.IsZero() {
				row.Due = order.Due.Format(time.DateOnly)
			}
			open.Rows = append(open.Rows, row)
			open.Total -= row.Quantity
		}
		open.Total = max(0, result.Round(open.Total))
		d.open[name] = open
	}
	return nil
}

// match finds one item's lines among its open orders: by their numbers, then by their quantities, and then within a
// total. No row stands for two lines.
func match(lines []*openLine, open result.Open, today string) {
	isTaken := func(row *result.OpenRow) bool {
		return slices.ContainsFunc(lines, func(line *openLine) bool { return line.row == row })
	}
	for _, line := range lines {
		for i, row := range open.Rows {
			if strings.Contains(strings.ToUpper(strings.Join(row.Labels, " ")), line.order.Number) {
				line.row = &open.Rows[i]
			}
		}
	}
	for _, line := range lines {
		for _, row := range line.alike(open.Rows) {
			isNearer := func(other *openLine) bool {
				return other.row == nil && isSame(other.Quantity, row.Quantity) &&
					daysApart(row.Due, other.Due) < daysApart(row.Due, line.Due)
			}
			if line.row == nil && !isTaken(row) && !slices.ContainsFunc(lines, isNearer) {
				line.row = row
			}
		}
	}
	for _, line := range slices.Backward(lines) {
		others := 0.0
		if line.order.PlacedOn == today { // on a later day, what the total had before may have come
			others = line.OpenBefore.Total
		}
		if line.row == nil && open.Total > 0 && result.Round(open.Total-others) >= line.Quantity {
			line.row = &result.OpenRow{Quantity: line.Quantity}
			open.Total -= line.Quantity
		}
	}
}

// alike returns the rows that have a line's quantity, but for those that were there before it was placed. A buyer
// orders the same pack week after week.
func (line *openLine) alike(rows []result.OpenRow) (alike []*result.OpenRow) {
	for i := range rows {
		if isSame(rows[i].Quantity, line.Quantity) {
			alike = append(alike, &rows[i])
		}
	}
	for _, before := range line.OpenBefore.Rows {
		at := slices.IndexFunc(alike, func(row *result.OpenRow) bool {
			return isSame(row.Quantity, before.Quantity) &&
				daysApart(row.Due, before.Due) <= daysApart(row.Due, line.Due)
		})
		if at >= 0 {
			alike = slices.Delete(alike, at, at+1)
		}
	}
	return alike
}

func isSame(a, b float64) bool { return result.Round(a) == result.Round(b) }

// timeUntil returns the periods from today until a line is due. They are negative once its day has passed.
func (d *Draft) timeUntil(line *openLine) float64 {
	days := d.Calendar
	switch due := dateOf(line.Due); {
	case !days.HasDates() || due.IsZero():
		for ago := range days.Length {
			if days.Label(days.Length-1-ago) == line.order.After {
				return line.LeadTime - float64(ago)
			}
		}
	case !due.Before(days.Today):
		return max(0, days.Until(due))
	}
	return -1
}

// settle gives a line its standing, and adds it to the item's open orders if only the project knows of it.
func (d *Draft) settle(line *openLine, item *catalogue.Item) {
	until := d.timeUntil(line)
	line.Listed = line.Listed || line.row != nil
	switch {
	case line.row != nil && until < 0:
		line.Standing = result.Late
	case line.row != nil:
		line.Standing = result.Coming
	case !line.Listed && until >= 0:
		line.Standing = result.Coming
		for _, item := range withOffers(item) {
			stock := *item.Stock
			isLater := func(order catalogue.Dated) bool { return order.Due == nil || *order.Due > until }
			at := slices.IndexFunc(append(slices.Clip(stock.Orders), catalogue.Dated{}), isLater)
			placed := catalogue.Dated{Quantity: line.Quantity, Due: &until}
			stock.Orders = slices.Insert(slices.Clone(stock.Orders), at, placed)
			item.Stock = &stock
		}
	case !line.Listed && d.cannotHaveCome(line, item):
		line.Standing = result.Late
		doubt := fmt.Sprintf("the %v of order %s were due on %s, are not in its stock, and no longer count; "+
			"if they are still coming, give them a new date", line.Quantity, line.order.Number, line.Due)
		for _, item := range withOffers(item) {
			item.Exceptions = append(slices.Clip(item.Exceptions), doubt)
		}
	default:
		line.Standing = result.Delivered
	}
}

// cannotHaveCome reports whether the stock and the sales since a line was placed leave no room for half of it.
func (d *Draft) cannotHaveCome(line *openLine, item *catalogue.Item) bool {
	if !d.Calendar.HasDates() || line.Due == "" {
		return false
	}
	come := item.Stock.OnHand - item.Stock.Backlog - line.StockBefore
	for _, sold := range item.Demand[min(max(0, d.Calendar.Index(dateOf(line.order.PlacedOn))), len(item.Demand)):] {
		if !math.IsNaN(sold) {
			come += sold
		}
	}
	return come < line.Quantity/2
}

// lateOf returns the orders that are late, with only their late lines.
func lateOf(orders []result.PlacedOrder) (late []result.PlacedOrder) {
	for _, order := range orders {
		if order.Standing() == result.Late {
			isInTime := func(line result.PlacedLine) bool { return line.Standing != result.Late }
			order.Lines = slices.DeleteFunc(slices.Clone(order.Lines), isInTime)
			late = append(late, order)
		}
	}
	return late
}
