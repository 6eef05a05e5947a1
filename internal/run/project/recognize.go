package project

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A preview is one table of a file, as far as its headers and first rows tell.
type preview struct {
	file, sheet string
	kind        reading.Kind
	hasTerms    bool   // it has prices, lead times or the like, and so could serve as an item list too
	headers     string // those that name no period, and so stay the same from one export to the next
}

// previewsOf returns the tables of a file: one, or one for each sheet of a workbook that has several. A file that
// cannot be read counts as sales, where its reading then says why.
func previewsOf(ctx context.Context, file string, options reading.Options) (seen []preview) {
	r, err := reading.Open(ctx, file, reading.OpenOrders, options) // which alone may have no rows
	if sheets := SheetsOf(err); sheets != nil && options.Sheet == "" {
		for _, options.Sheet = range sheets {
			seen = append(seen, previewsOf(ctx, file, options)...)
		}
		return seen
	}
	s := preview{file: file, sheet: options.Sheet, kind: reading.Demand}
	if r != nil {
		s.kind, s.hasTerms = kindOf(r)
		s.headers = strings.ToLower(strings.Join(slices.DeleteFunc(slices.Clone(r.Header), spelling.HasDigit), "\n"))
	}
	return []preview{s}
}

// SheetsOf returns the sheets from which an error asks the user to choose, or nil.
func SheetsOf(err error) []string {
	if asked, ok := errors.AsType[*question.Question](err); ok && len(asked.Answers) > 0 {
		if answer := asked.Answers[0]; answer.Setting == "sheet" {
			return answer.Choices
		}
	}
	return nil
}

// leastPeriods is the fewest columns of periods that no other kind of table would have.
const leastPeriods = 4

// kindOf goes by the columns that only one kind of table has, the most telling first.
func kindOf(r *reading.Reader) (_ reading.Kind, hasTerms bool) {
	count := func(test profile.Test) int { return len(r.Unassigned(test)) }
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(words string) bool { return count(r.Named(words+" headers")) > 0 })
	}
	dated := func(words string) []int {
		return r.Unassigned(func(column int) bool {
			return (r.Len() == 0 || r.HoldsDates(column)) && reading.Role{Words: words}.Rank(r.Words(column)) >= 0
		})
	}
	says := func(word string) bool {
		return count(func(column int) bool { return slices.Contains(r.Words(column), word) }) > 0
	}
	isFlag := func(column int) bool {
		_, ok := spelling.ParseYesNo(r.Cell(0, column))
		return ok && !r.IsNumeric(column)
	}
	hasTerms = has("price", "lead time", "supplier", "pack size", "minimum order", "service target")
	hasItems := has("item")
	hasQuantities := has("quantity", "open quantity")
	isWide := count(func(column int) bool { return spelling.HasDigit(r.Header[column]) }) >= leastPeriods
	hasDates := count(r.HoldsDates) > 0
	ordered, received, due := dated("ordered"), dated("received"), dated("due date")
	isPast := ordered != nil && slices.ContainsFunc(received, func(column int) bool {
		return column != ordered[0] && !slices.Contains(due, column)
	})
	switch {
	case r.Len() == 0:
		return reading.OpenOrders, false
	case 2*count(isFlag) > len(r.Header):
		return reading.InStock, false
	case isWide:
		return reading.Demand, false
	case has("supplied by") && has("location") && !hasQuantities && !hasItems:
		return reading.Locations, false
	case has("supplier") && !hasItems && !hasQuantities && !isPast:
		return reading.Suppliers, false
	case has("component") && (says("kit") || says("bundle") || says("parent") || says("component")):
		return reading.Kits, false
	case isPast:
		return reading.Orders, false
	case due != nil && hasQuantities && says("customer"):
		return reading.CustomerOrders, false
	case due != nil && hasQuantities:
		return reading.OpenOrders, false
	case has("forecast") && hasDates && !hasQuantities:
		return reading.Forecast, false
	case has("on hand", "available") && (!hasDates || !hasQuantities), has("expiry date") && hasQuantities:
		return reading.Stock, hasTerms
	case hasDates && !hasQuantities &&
		(has("event from", "event to") || says("promo") || says("promotion") || says("event")):
		return reading.Events, false
	case hasTerms && (!hasDates || has("lead time", "pack size", "sell until") && !hasQuantities):
		return reading.Items, true
	case !hasDates && hasItems && hasQuantities && len(r.Header) < leastPeriods:
		return reading.Stock, false
	}
	return reading.Demand, false
}
