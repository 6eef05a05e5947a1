package history

import (
	"math"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
)

// demand nets the returns, takes out the periods without stock, and completes the account.
func (l *ledger) demand() (*Demand, error) {
	if len(l.items) == 0 {
		return nil, l.r.NothingLeft()
	}
	if err := l.checkSign(); err != nil {
		return nil, err
	}
	if err := l.netReturns(); err != nil {
		return nil, err
	}
	for at := range l.stockouts {
		l.items[at.item].Values[at.period] = math.NaN()
	}
	l.noteCounts()
	return &Demand{
		Period:      l.Period,
		Labels:      l.labels,
		Starts:      l.starts,
		SellingDays: l.SellingDays,
		FirstShare:  l.firstShare,
		LastShare:   l.lastShare,
		Items:       l.items,
		Account:     l.closeAccount(),
	}, nil
}

// checkSign refuses a table of mostly negative quantities, unless the user has said what they are.
func (l *ledger) checkSign() error {
	const fewReturns = 2 // so few may outnumber the sales of a tiny table by chance
	if l.returns <= max(fewReturns, l.sales) || l.r.Options.Sign != "" {
		return nil
	}
	return l.r.Ask("has more negative quantities (%d) than positive ones (%d)", l.returns, l.sales).Offer(
		question.Choose("sign", "negative").If("sales are written so"),
		question.Choose("sign", "positive").If("these are returns"))
}

func (l *ledger) noteCounts() {
	blanks := 0
	upperCaseNames := make(map[string]bool, len(l.items))
	for _, series := range l.items {
		upperCaseNames[strings.ToUpper(series.Name)] = true
		for _, value := range series.Values {
			if math.IsNaN(value) {
				blanks++
			}
		}
	}
	note := func(count int, what string) {
		if count > 0 {
			l.r.Notef("%s: %d", what, count)
		}
	}
	note(l.returns, "returns")
	note(len(l.stockouts), "values left out as out of stock")
	note(blanks-len(l.stockouts), "values left out as blank")
	note(len(l.items)-len(upperCaseNames), "items kept apart from another only by letter case")
}
