package ledger

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/filldown"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file weighs the rows that have figures, but no item or no date.

const (
	// seriousLoss is the share of the quantity from which rows without an item or a date stop the reading,
	// even if no other column could name them.
	seriousLoss = 0.1
	// fewestLost keeps a footer or one odd row of a small table from stopping the reading.
	fewestLost = 3
)

// quantityOf returns the size of a row's quantities.
func (l *Ledger) quantityOf(row int) (sum float64) {
	if l.valueColumns == nil {
		return 1 // each row is one unit
	}
	for _, column := range l.valueColumns {
		quantity, _ := l.Numbers.Parse(l.Reader.Cell(row, column))
		sum += math.Abs(quantity)
	}
	return sum
}

// shareOf returns the share of the table's quantity that some rows hold.
func (l *Ledger) shareOf(rows []int) float64 {
	var lost, all float64
	for _, row := range rows {
		lost += l.quantityOf(row)
	}
	if lost == 0 {
		return 0
	}
	for row := range l.Reader.Len() {
		all += l.quantityOf(row)
	}
	return lost / all
}

// describeBlanks says that a column is blank in some rows, which hold a share of the quantity.
func describeBlanks(r *reading.Reader, header string, rows []int, share float64) string {
	return fmt.Sprintf("column %q is blank in %s with %s of the quantity, the first %s",
		header, wording.Counted(len(rows), "row"), wording.Percent(share), r.Place(rows[0]))
}

// DropNameless drops the rows without an item, unless they hold so much that the key must be the wrong one.
func (l *Ledger) DropNameless(rows, key []int) error {
	r := l.Reader
	for _, row := range rows {
		r.Drop(row, reading.NoItemReason, "")
	}
	share := l.shareOf(rows)
	if share <= reading.TolerableLoss {
		return nil
	}
	header := r.ColumnName(key[0])
	finding := describeBlanks(r, header, rows, share)
	switch other := otherName(r, rows, key); {
	case len(rows) > 1 && other >= 0:
		return r.Ask("%s", finding).
			Offer(question.Give("item-column", r.ColumnName(other)).Worded("name the items with %s"),
				leaveOutBlanks(header))
	case len(rows) >= fewestLost && share > seriousLoss:
		q := r.Ask("%s", finding).MendBy("fill in their items").Offer(leaveOutBlanks(header))
		return filldown.Offer(r.Columns, q, key[0])
	}
	r.Warnf("%s; they are dropped", finding)
	return nil
}

// otherName returns the column of text that could name the rows without an item, or -1. It is filled in most
// of them, and agrees best with the item where a row has both.
func otherName(r *reading.Reader, nameless, key []int) int {
	const leastAgreement = 0.5
	best := -1
	bestAgreement := leastAgreement
	for column := range r.Header {
		if slices.Contains(key, column) || !r.IsLabel(column) {
			continue
		}
		blank := 0
		for _, row := range nameless {
			if r.Cell(row, column) == "" {
				blank++
			}
		}
		if agreement := agreement(r, key, column); 2*blank < len(nameless) && agreement > bestAgreement {
			best = column
			bestAgreement = agreement
		}
	}
	return best
}

// agreement is 1 if a column has one value for each item and another for each other item, and falls towards 0
// as the two split the rows in different ways.
func agreement(r *reading.Reader, key []int, column int) float64 {
	items := map[string]bool{}
	values := map[string]bool{}
	pairs := map[[2]string]bool{}
	for row := range r.Len() {
		if item := r.JoinedCells(row, key); item != "" {
			items[item] = true
			values[r.Cell(row, column)] = true
			pairs[[2]string{item, r.Cell(row, column)}] = true
		}
	}
	return float64(min(len(items), len(values))) / float64(max(1, len(pairs)))
}

// CheckUndated stops at rows without a date if they hold much of the quantity, and warns if they hold some.
func (l *Ledger) CheckUndated(rows []int, dates *profile.DateColumn) error {
	r := l.Reader
	share := l.shareOf(rows)
	if share <= reading.TolerableLoss {
		return nil
	}
	column := dates.Columns[0]
	header := r.ColumnName(column)
	finding := describeBlanks(r, header, rows, share)
	if len(rows) >= fewestLost && share > seriousLoss {
		q := r.Ask("%s", finding).MendBy("fill in their dates").Offer(leaveOutBlanks(header))
		return filldown.Offer(r.Columns, q, column).
			Offer(reading.DateRole().Answer().Worded("name another column with %s"))
	}
	r.Warn(filldown.Offer(r.Columns, r.Ask("%s; they are dropped", finding).Offer(leaveOutBlanks(header)), column))
	return nil
}

func leaveOutBlanks(header string) question.Answer {
	return question.Give("where", header+"!=").Worded("leave them out with %s")
}
