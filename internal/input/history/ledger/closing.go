package ledger

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
)

// SumDemand gives each item its values: it nets the returns, and marks the periods without stock.
func (l *Ledger) SumDemand() error {
	if len(l.Items) == 0 {
		return l.Reader.NothingLeft()
	}
	if err := l.checkSign(); err != nil {
		return err
	}
	if err := l.netReturns(); err != nil {
		return err
	}
	l.settleBlanks()
	inStock := l.sharesInStock()
	for at := range l.Stockouts {
		l.Items[at.Item].MarkStockout(Stockout{at.Period, inStock[at]}, l.Reader.Options.ForPlan)
	}
	l.noteCounts()
	return nil
}

// checkSign refuses a table of mostly negative quantities, unless the user has said what they are.
func (l *Ledger) checkSign() error {
	const fewReturns = 2 // so few may outnumber the sales of a tiny table by chance
	if l.Returns <= max(fewReturns, l.sales) || l.Reader.Options.Sign != "" {
		return nil
	}
	return l.Reader.Ask("has more negative quantities (%d) than positive ones (%d)", l.Returns, l.sales).Offer(
		question.Choose("sign", "negative").If("sales are written so"),
		question.Choose("sign", "positive").If("these are returns"))
}

func (l *Ledger) noteCounts() {
	var blanks, partly int
	upperCaseNames := make(map[string]bool, len(l.Items))
	for _, series := range l.Items {
		upperCaseNames[strings.ToUpper(series.Name)] = true
		partly += len(series.Stockouts)
		for _, value := range series.Values {
			if math.IsNaN(value) {
				blanks++
			}
		}
	}
	note := func(count int, what string) {
		if count > 0 {
			l.Reader.Notef("%s: %d", what, count)
		}
	}
	note(l.Returns, "returns")
	note(partly, "values that a stockout may have cut short")
	note(len(l.Stockouts)-partly, "values left out as out of stock")
	note(blanks-len(l.Stockouts)+partly, "values left out as blank")
	note(len(l.Items)-len(upperCaseNames), "items kept apart from another only by letter case")
}

// SumForecast gives each item its values. Two figures for one period are refused, because they are more
// likely two versions of the forecast than two parts of it.
func (l *Ledger) SumForecast() error {
	for item, entries := range l.entries {
		if l.Items[item].Values != nil {
			continue
		}
		slices.SortFunc(entries, func(a, b entry) int { return a.period - b.period })
		for i := 1; i < len(entries); i++ {
			if entries[i].period == entries[i-1].period {
				return l.Reader.Ask("has several figures for %q in %s",
					l.Items[item].Name, l.Labels[entries[i].period]).Offer(
					question.Supply("where").Worded("keep one version with %s"),
					reading.ItemRole().Answer().Worded("name all the columns of an item with %s"))
			}
		}
		l.Items[item].Values = l.sum(entries)
	}
	return nil
}

// CloseAccount completes the account with the periods and the items.
func (l *Ledger) CloseAccount() reading.Account {
	account := l.Reader.CloseAccount(len(l.Items))
	account.Period = l.Period
	account.Periods = len(l.Labels)
	account.First = l.Labels[0]
	account.Last = l.Labels[len(l.Labels)-1]
	return account
}

// FirstProblem returns an error for a table without items, or with an item that has a problem.
func (l *Ledger) FirstProblem() error {
	if len(l.Items) == 0 {
		return l.Reader.NothingLeft()
	}
	for _, series := range l.Items {
		if series.Problem != "" {
			return fault.Field("", "%s", series.Problem)
		}
	}
	return nil
}
