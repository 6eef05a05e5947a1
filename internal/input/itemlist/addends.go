package itemlist

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// This file finds the further columns of a figure of stock, which are summed.

// numberedColumns returns the unassigned columns that have a header of an attribute with a number, as "In transit W+1"
// and "Reserved 2" do. Those that count back are of the past.
func numberedColumns(r *reading.Reader, wanted attribute) []int {
	const mostDigits = 2 // a longer number is a year or a code
	return r.Unassigned(func(column int) bool {
		text := r.Header[column]
		name := strings.TrimRight(text, "0123456789) ")
		digits := len(strings.Trim(text[len(name):], ") "))
		if digits == 0 || digits > mostDigits || strings.HasSuffix(name, "-") || spelling.HasDigit(name) {
			return false
		}
		words := spelling.Words(name)
		if last := len(words) - 1; last > 0 && calendar.PeriodNamed(words[last]) != calendar.Unknown {
			words = words[:last]
		}
		return wanted.rank(parseHeader(strings.Join(words, " ")), r.Kind) >= 0 && !r.IsText(column)
	})
}

// withAddends returns the best column of an attribute, with the others that have its meaning and hold other goods. One
// that may be a part of it is left unread. Stock on hand is summed only by the user, since its other columns may be
// other days' or not for sale.
func withAddends(r *reading.Reader, wanted attribute, headers map[int]header) (Column, bool) {
	first, isFound := bestColumn(r, wanted, headers)
	if !wanted.isStock || wanted.role == onHandRole || r.Kind != reading.Items && r.Kind != reading.Stock {
		return first, isFound
	}
	if numbered := numberedColumns(r, wanted); !isFound && numbered != nil {
		return Column{Position: numbered[0], addends: numbered[1:], attribute: wanted}, true
	}
	if !isFound {
		return first, false
	}
	isNamesake := func(column int) bool { return column != first.Position && wanted.rank(headers[column], r.Kind) >= 0 }
	own := r.Figures(first.Position)
	namesakes := r.Unassigned(isNamesake, r.CouldBeQuantities)
	for _, column := range namesakes {
		// Under another word, as "in transit" beside "on order", more than the first is no part of it. Under the same
		// word it may be the same goods in another measure, unless it has some where the first has none.
		isOtherWord := headers[column].names[0] != first.names[0]
		theirs := r.Figures(column)
		isApart := r.Header[column] == r.Header[first.Position] ||
			isOtherWord && wanted.role == reservedRole && !slices.Equal(own, theirs)
		for row, figure := range theirs {
			isApart = isApart || figure > own[row] && (isOtherWord || own[row] == 0)
		}
		if isApart {
			first.addends = append(first.addends, column)
		}
	}
	// One of three or more may be the total of the others.
	all := append(namesakes, first.Position)
	total := r.SumOf(all...)
	for _, column := range all {
		if len(all) > 2 && profile.AreEqual(r.SumOf(column, column), total) {
			return Column{Position: column, attribute: wanted, header: headers[column]}, true
		}
	}
	return first, true
}
