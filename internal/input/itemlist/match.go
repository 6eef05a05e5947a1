package itemlist

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/wording"
)

// For returns what the list says of each item of a history, or nil for an item that it lacks.
//
// A list by product alone applies to each store, except for its figures of stock, which each store would
// count in full: an item list loses them with a warning, and a stock table is refused. Where the list has
// several rows for an item, such as one a warehouse, their stock is summed and their other figures must agree.
func (l *List) For(items []itemkey.Key) (itemkey.Matches[*Item], error) {
	matching, err := l.join(items)
	if err != nil {
		return itemkey.Matches[*Item]{}, err
	}
	matches := itemkey.Matches[*Item]{Of: make([]*Item, len(items)), Unused: matching.Unused}
	for i, rows := range matching.Rows {
		if len(rows) == 0 {
			continue
		}
		item := l.merged(rows)
		if matching.Shared[i] && item.stock() != (stock{}) {
			item.setStock(stock{})
			q := question.About(l.Account.Path, "its stock is not used where the history splits an item by %s",
				wording.Listed(items[i].Columns, wording.FewNames)).MendBy("give the list the same columns")
			matches.Warnings = question.Doubts{q.Offer(question.Supply("stock").Worded("a table of stock with %s"))}
		}
		isBlank := func(row int) bool { return l.Items[row].OnHand == nil && l.Items[row].Problem == "" }
		if item.OnHand != nil && matches.Warnings == nil && slices.ContainsFunc(rows, isBlank) {
			matches.Warnings.Add(question.About(l.Account.Path, "some rows of an item, such as %q, have no figure "+
				"for the stock on hand, and count as none", item.Key.Product()))
		}
		matches.Of[i] = &item
	}
	return matches, nil
}

func (l *List) join(items []itemkey.Key) (itemkey.Matching, error) {
	keys := itemkey.Of(l.Items, func(item *Item) itemkey.Key { return item.Key })
	if l.Account.Kind == reading.Stock {
		return itemkey.JoinQuantities(l.Account.Path, items, keys)
	}
	return itemkey.Join(items, keys), nil
}

// merged returns the one item that some rows describe.
func (l *List) merged(rows []int) Item {
	item := l.Items[rows[0]]
	total := item.stock()
	for _, row := range rows[1:] {
		other := l.Items[row]
		if isOffer(item.Attributes, other.Attributes) && reflect.DeepEqual(item.stock(), other.stock()) {
			item.Offers = slices.Concat(item.Offers, []Attributes{other.Attributes}, other.Offers)
			continue
		}
		for i, figure := range other.stock() {
			total[i] = sum(total[i], figure)
		}
		item.Batches = slices.Concat(item.Batches, other.Batches)
		other.setStock(item.stock())
		item.Problem = cmp.Or(item.Problem, other.Problem)
		if item.Problem == "" && !reflect.DeepEqual(item.Attributes, other.Attributes) {
			item.Problem = question.About(l.Account.Path, "%q and %q have different values, but are one item of the "+
				"history", item.Name, other.Name).Offer(
				question.Supply("where").Worded("keep one with %s"),
				question.Give("item-column", strings.Join(item.Key.Columns, ",")).Worded("split the history with %s"),
			).Error()
		}
	}
	item.setStock(total)
	return item
}

// isOffer reports whether a row that repeats an item is another way to buy it: from another supplier, or at another
// price from another quantity on.
func isOffer(first, row Attributes) bool {
	differ := func(a, b *float64) bool { return *cmp.Or(a, new(0.0)) != *cmp.Or(b, new(0.0)) }
	isBreak := row.Price != nil && differ(first.Price, row.Price) && differ(first.MinOrder, row.MinOrder)
	return isBreak || row.Supplier != "" && first.Supplier != "" && !strings.EqualFold(row.Supplier, first.Supplier)
}
