package history

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/wording"
)

// markStockouts enters the periods that the table of Options.InStock marks as without stock. A period
// is out of stock if any part of it is.
func (d *Demand) markStockouts(ctx context.Context, options reading.Options) error {
	flags, err := readTable(ctx, options.InStock, reading.InStock, options)
	if err != nil {
		reading.InStock.ConfineError(err)
		return err
	}
	if err := flags.FirstProblem(); err != nil {
		return err
	}
	periodsOf := make([][]int, len(flags.Labels))
	for flagPeriod := range periodsOf {
		periodsOf[flagPeriod] = d.periodsWithin(flags.Axis, flagPeriod)
	}
	if len(slices.Concat(periodsOf...)) == 0 {
		return fault.At(flags.Reader.Path, "runs from %s to %s, and has none of the periods of %s; give both the "+
			"same dates", flags.Labels[0], flags.Labels[len(flags.Labels)-1], d.Account.Path)
	}
	matching := itemkey.Join(d.Keys(), keysOf(flags.Items))
	itemsOf := make([][]int, len(flags.Items))
	withoutFlags := 0
	for item, rows := range matching.Rows {
		if len(rows) == 0 {
			withoutFlags++
		}
		for _, row := range rows {
			itemsOf[row] = append(itemsOf[row], item)
		}
	}
	if withoutFlags == len(d.Items) {
		fit := itemkey.Fit{Table: flags.CloseAccount(), History: d.Account, Items: d.Keys(), Unused: matching.Unused}
		q, _ := fit.Doubt()
		reading.InStock.Confine(q.Offer(reading.ItemRole().Answer().Worded("name the columns of the items with %s")))
		return q
	}
	if withoutFlags > 0 {
		flags.Reader.Warnf("it has no flags for %s, which count as always in stock",
			wording.Counted(withoutFlags, "item"))
	}
	marked := 0
	for at := range flags.Stockouts {
		for _, item := range itemsOf[at.Item] {
			marked += markPeriods(&d.Items[item], periodsOf[at.Period], options.ForPlan)
		}
	}
	reading.InStock.Confine(flags.Reader.Warnings...)
	d.Account.Include(flags.CloseAccount())
	d.Account.Notes = append(d.Account.Notes, fmt.Sprint("values that it marks as out of stock: ", marked))
	return nil
}

// periodsWithin returns the periods of the history that a period of another table touches.
func (d *Demand) periodsWithin(other *timeaxis.Axis, period int) (periods []int) {
	if d.Starts == nil || other.Starts == nil {
		if at := slices.Index(d.Labels, other.Labels[period]); at >= 0 {
			return []int{at}
		}
		return nil
	}
	own := d.Calendar()
	start := other.Starts[period]
	first := own.Index(start)
	last := first
	if other.Period.Days() > d.Period.Days() {
		last = own.Index(other.Start(period+1)) - 1
	} else if own.Start(first).After(start) {
		return nil // a day without selling
	}
	for index := max(0, first); index <= min(last, len(d.Labels)-1); index++ {
		periods = append(periods, index)
	}
	return periods
}

// markPeriods marks some periods as out of stock, and returns how many of them had a value and no mark.
func markPeriods(series *Series, periods []int, forPlan bool) (count int) {
	for _, period := range periods {
		isMarked := slices.ContainsFunc(series.Stockouts, func(s ledger.Stockout) bool { return s.Period == period })
		if !math.IsNaN(series.Values[period]) && !isMarked {
			series.MarkStockout(ledger.Stockout{Period: period}, forPlan)
			count++
		}
	}
	return count
}
