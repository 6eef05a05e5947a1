package purchases

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file accounts for the columns of numbers that a table of open orders leaves unread.

// checkUnread refuses a table in which an unread column shows that whole lines are done with, and warns of any other
// that may hold quantities.
func (c openColumns) checkUnread(r *reading.Reader) error {
	quantity := c.ordered[0]
	isNet := c.received != nil || lexicon.HasAny("still open", r.Words(quantity))
	isHinted := func(column int) bool { return r.Mentions(column, "quantity received headers", "still open") }
	unread := slices.DeleteFunc(r.UnreadQuantities(quantity), func(column int) bool {
		// What was ordered and what has come are of no more use, where it is known what is left.
		wasOrdered := r.Named(openQuantityRole().Headers())(column) && shareOf(r, quantity, column).more == 0
		hasCome := r.Named(receivedQuantityRole().Headers())(column) && isNet && c.received == nil
		return wasOrdered && (isNet || r.NamedByUser(openQuantityRole()) != nil) || hasCome ||
			r.Named("money headers", "ordered phrases")(column) || r.Mentions(column, "no stock")
	})
	var parts []int
	for _, column := range unread {
		s := shareOf(r, column, quantity)
		if s.more > 0 || s.whole+s.part == 0 {
			continue
		}
		parts = append(parts, column)
		showsDone := s.whole > 1 && s.none > 0 && !r.Mentions(column, "not yet come") ||
			isHinted(column) && s.whole > 0 && s.none+s.part > 0
		if showsDone && !isNet && len(c.ordered) == 1 {
			return r.Ask("column %q has all of %q in %s and less in the others, so it looks like what has come or "+
				"what is left, but each whole order would count as open", r.ColumnName(column), r.ColumnName(quantity),
				wording.Counted(s.whole, "row")).Offer(c.meaningsOf(r, column, s)...)
		}
	}
	if len(unread) == 0 {
		return nil
	}
	q := r.Ask("the numbers in %s are not read, so each order counts as its %q; if a part has come, is cancelled or "+
		"is counted in packs, today's orders are wrong by as much",
		wording.Listed(r.ColumnNames(unread), wording.ManyNames), r.ColumnName(quantity))
	if at := slices.IndexFunc(parts, isHinted); at >= 0 && !isNet {
		r.Warn(q.Offer(c.meaningsOf(r, parts[at], shareOf(r, parts[at], quantity))...))
		return nil
	}
	q = q.Offer(r.Ignoring(unread...).If("they make no difference"))
	if parts != nil {
		q = q.Offer(r.ReadAs(receivedQuantityRole().Name, slices.Concat(c.received, parts[:1])...).To("take them off"))
	}
	r.Warn(q.Offer(r.Choosing(openQuantityRole().Name, unread...).If("that is what is to come"),
		r.Choosing(unitsPerPackRole().Name, unread...).If("the quantity counts packs of that size")))
	return nil
}

// A share compares a column with the quantities that were ordered, row by row.
type share struct {
	none, part, whole, more int
	wholeComesFirst         bool // in the file, before the rows with none
}

func shareOf(r *reading.Reader, column, quantity int) (s share) {
	var placesOfWhole, placesOfLess int
	ordered := r.Figures(quantity)
	for row, figure := range r.Figures(column) {
		switch {
		case ordered[row] <= 0:
		case figure > ordered[row]*(1+overDelivery):
			s.more++
		case figure >= ordered[row]:
			s.whole++
			placesOfWhole += row
		case figure > 0:
			s.part++
			placesOfLess += row
		default:
			s.none++
			placesOfLess += row
		}
	}
	s.wholeComesFirst = placesOfWhole*(s.none+s.part) <= placesOfLess*s.whole
	return s
}

// overDelivery is the share by which a supplier may send more than was ordered.
const overDelivery = 0.1

// meaningsOf returns the answers about a column that is a part of each order. The older orders are those that have
// come.
func (c openColumns) meaningsOf(r *reading.Reader, column int, s share) []question.Answer {
	answers := []question.Answer{
		r.ReadAs(receivedQuantityRole().Name, column).If("it has come"),
		r.ReadAs(openQuantityRole().Name, column).If("it is still to come"),
	}
	isOldestFirst := true
	if c.due != nil {
		first, _ := c.due.At(0)
		last, isDated := c.due.At(r.Len() - 1)
		isOldestFirst = !isDated || first.Day <= last.Day
	}
	looksLeft := s.wholeComesFirst != isOldestFirst && !r.Mentions(column, "quantity received headers")
	if looksLeft || r.Mentions(column, "still open") {
		slices.Reverse(answers)
	}
	return append(answers, r.Ignoring(column).If("it is neither"))
}
