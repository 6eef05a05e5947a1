package itemlist

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file accounts for the columns of numbers that a table of stock leaves unread.

// askForStock returns the question of a stock table in which no header says what is on hand.
func askForStock(r *reading.Reader) *question.Question {
	role := reading.Role{Name: onHandRole}
	candidates := r.Unassigned(r.CouldBeQuantities, func(column int) bool { return column > 0 })
	hinted := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool {
		return !r.Mentions(column, "on hand headers", "available headers") || isSetting(r, column)
	})
	q := r.WithColumns(r.Ask("has no column that is clearly %q", onHandRole))
	if len(hinted) > 1 {
		for _, column := range hinted {
			if profile.AreEqual(r.SumOf(column, column), r.SumOf(hinted...)) {
				return q.Offer(r.ReadAs(onHandRole, column).If("it is the total of the others"))
			}
		}
		if !slices.ContainsFunc(hinted, func(column int) bool { return namesDate(r.Header[column]) }) {
			q = q.Offer(r.ReadAs(onHandRole, hinted...).To("sum them"))
		}
		slices.Reverse(hinted) // of several days, the last
	}
	// An export starts with what is on hand, and goes on to what is reserved or coming.
	for _, column := range candidates {
		if !slices.Contains(hinted, column) {
			hinted = append(hinted, column)
		}
	}
	return q.Offer(role.Answer(r.ColumnNames(hinted)...))
}

func namesDate(header string) bool {
	return slices.ContainsFunc(spelling.Words(header), spelling.IsYear)
}

// isSetting reports whether a header is one of an item list, such as a price or a reorder point, and not of stock.
func isSetting(r *reading.Reader, column int) bool {
	h := parseHeader(r.Header[column])
	isOwn := func(a attribute) bool { return !a.isStock && a.rank(h, reading.Items) >= 0 }
	return hintOf(r, column) == "" &&
		(r.Mentions(column, "no stock") || slices.ContainsFunc(new(Attributes).columns(), isOwn))
}

// checkUnread warns of the unread columns that may hold stock: in a stock table any with quantities, and in an item
// list those whose headers say so. It refuses a stock table whose own sums show that goods coming or going are left
// out.
func checkUnread(r *reading.Reader, columns []Column) error {
	positions := map[string][]int{}
	for _, column := range columns {
		positions[column.role] = column.positions()
	}
	onHand := slices.Concat(positions[onHandRole], positions[availableRole])
	if onHand == nil {
		return nil
	}
	unread := slices.DeleteFunc(r.UnreadQuantities(onHand[0]), func(column int) bool {
		return isSetting(r, column) || isDerived(r, column, positions) || r.Kind == reading.Items &&
			hintOf(r, column) == ""
	})
	if len(unread) == 0 {
		return nil
	}
	readAs := func(role string, more ...int) question.Answer {
		return r.ReadAs(role, slices.Concat(positions[role], more)...).If("%s", whenToRead(role))
	}
	switch p := findProjection(r, unread, positions); {
	case !r.Options.WithOpenOrders && p.coming != nil:
		return r.Ask("column %q is the free stock plus %q, which looks like goods on their way that would be "+
			"ordered again", r.ColumnName(p.result), r.ColumnName(p.coming[0])).
			Offer(readAs(onOrderRole, p.coming...), r.Ignoring(slices.Concat(p.coming, p.going)...).If("not"))
	case p.going != nil && p.coming == nil:
		return r.Ask("column %q is the stock with its orders less %q, which looks like goods that are sold already",
			r.ColumnName(p.result), r.ColumnName(p.going[0])).
			Offer(readAs(reservedRole, p.going...), r.Ignoring(p.going...).If("not"))
	}
	q := r.Ask("the numbers in %s are not read; today's orders are too large by any that are on hand or on their "+
		"way, and too small by any that are sold already", wording.Listed(r.ColumnNames(unread), wording.ManyNames))
	var unknown []question.Answer
	for _, role := range []string{onOrderRole, reservedRole, backlogRole, onHandRole} {
		hinted := slices.DeleteFunc(slices.Clone(unread), func(column int) bool { return hintOf(r, column) != role })
		switch {
		case len(hinted) > 0:
			q = q.Offer(readAs(role, hinted...))
		case role == onOrderRole || role == reservedRole:
			unknown = append(unknown, r.Choosing(role, unread...).If("%s", whenToRead(role)))
		}
	}
	r.Warn(q.Offer(r.Ignoring(unread...).If("they make no difference")).Offer(unknown...))
	return nil
}

func whenToRead(role string) string {
	return "they are " + map[string]string{
		onOrderRole: "on their way", reservedRole: "sold already", backlogRole: "owed", onHandRole: "on hand too",
	}[role]
}

// hintOf returns the figure of stock that a header mentions, or "".
func hintOf(r *reading.Reader, column int) string {
	if r.Mentions(column, "packs", "weights", "ago") || parseHeader(r.Header[column]).unit == calendar.Day {
		return "" // it is in another measure, or of the past
	}
	for _, role := range []string{reservedRole, backlogRole, onOrderRole} {
		if r.Mentions(column, role+" headers", role+" phrases") {
			return role
		}
	}
	if r.Named("on hand headers")(column) {
		return onHandRole
	}
	return ""
}

// isDerived reports whether a column only repeats what is read: one figure, or what is left or will be there.
func isDerived(r *reading.Reader, column int, positions map[string][]int) bool {
	if hintOf(r, column) != "" && r.Len() < fewestForSums {
		return false
	}
	taken := slices.Concat(positions[reservedRole], positions[backlogRole])
	for _, read := range positions {
		if profile.AreEqual(r.SumOf(column), r.SumOf(read...)) {
			return true
		}
	}
	for _, less := range [][]int{nil, positions[reservedRole], taken} {
		for _, more := range [][]int{nil, positions[onOrderRole]} {
			with := r.SumOf(slices.Concat(positions[onHandRole], more)...)
			if profile.AreEqual(with, r.SumOf(append([]int{column}, less...)...)) {
				return true
			}
		}
	}
	// Numbered columns may break down a total that is read.
	for _, a := range new(Attributes).stockColumns() {
		if parts := numberedColumns(r, a); slices.Contains(parts, column) {
			return profile.AreEqual(r.SumOf(parts...), r.SumOf(positions[a.role]...))
		}
	}
	return false
}

// fewestForSums is the number of rows from which a sum that holds in each is no chance.
const fewestForSums = 3

// A projection is a column that adds what is coming to the stock on hand, and takes off what is going.
type projection struct {
	result        int
	coming, going []int // the unread column of each, if there is one
}

// findProjection returns the projection that some unread columns make, if any. It stands after its terms, unlike the
// opening stock of a ledger. Blocked stock adds up to a total too, so it needs both kinds of term, or a header's hint.
func findProjection(r *reading.Reader, unread []int, positions map[string][]int) projection {
	const mostTried = 12
	onHand := positions[onHandRole]
	if r.Kind != reading.Stock || r.Len() < fewestForSums || onHand == nil || len(unread) > mostTried {
		return projection{}
	}
	terms := [][]int{nil}
	for _, result := range unread {
		for _, coming := range terms {
			for _, going := range terms {
				in := slices.Concat(coming, positions[onOrderRole])
				out := slices.Concat(going, positions[reservedRole], positions[backlogRole])
				isPlain := slices.Max(r.SumOf(in...)) > 0 && slices.Max(r.SumOf(out...)) > 0 ||
					coming != nil && hintOf(r, coming[0]) == onOrderRole
				if isPlain && !slices.Equal(coming, going) &&
					profile.AreEqual(r.SumOf(slices.Concat(onHand, in)...), r.SumOf(append(out, result)...)) {
					return projection{result, coming, going}
				}
			}
		}
		if result > onHand[0] {
			terms = append(terms, []int{result})
		}
	}
	return projection{}
}
