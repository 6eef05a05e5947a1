package history

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
)

// inStockRole is the column of a table of in-stock flags that has a row for each flag.
func inStockRole() reading.Role {
	return reading.Role{Name: "in stock", Words: "flag", Aliases: "out stock,stockout"}
}

// leaveOutStockouts blanks the periods that the table of Options.InStock marks as without stock. A period
// is out of stock if any part of it is.
func (d *Demand) leaveOutStockouts(ctx context.Context, options reading.Options) error {
	flags, err := readTable(ctx, options.InStock, reading.InStock, options)
	if err != nil {
		return err
	}
	if err := flags.firstProblem(); err != nil {
		return err
	}
	periodsOf := make([][]int, len(flags.labels))
	for flagPeriod := range periodsOf {
		periodsOf[flagPeriod] = d.periodsWithin(flags.periodAxis, flagPeriod)
	}
	if len(slices.Concat(periodsOf...)) == 0 {
		return fault.At(options.InStock, "runs from %s to %s, and has none of the periods of %s; give both the "+
			"same dates", flags.labels[0], flags.labels[len(flags.labels)-1], d.Account.Path)
	}
	matching := itemkey.Join(d.Keys(), keysOf(flags.items))
	itemsOf := make([][]int, len(flags.items))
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
		return flags.r.Ask("has none of the items of %s: it has %q, and that has %q",
			d.Account.Path, flags.items[0].Name, d.Items[0].Name).
			Offer(reading.ItemRole().Answer().Worded("name the columns of the items with %s"))
	}
	if withoutFlags > 0 {
		flags.r.Warnf("it has no flags for %s, which count as always in stock", reading.Counted(withoutFlags, "item"))
	}
	blanked := 0
	for at := range flags.stockouts {
		for _, item := range itemsOf[at.item] {
			blanked += blank(d.Items[item].Values, periodsOf[at.period])
		}
	}
	d.Account.Include(flags.closeAccount())
	d.Account.Notes = append(d.Account.Notes, fmt.Sprint("values that it marks as out of stock, left out: ", blanked))
	return nil
}

// periodsWithin returns the periods of the history that a period of another table touches.
func (d *Demand) periodsWithin(other *periodAxis, period int) (periods []int) {
	if d.Starts == nil || other.starts == nil {
		if at := slices.Index(d.Labels, other.labels[period]); at >= 0 {
			return []int{at}
		}
		return nil
	}
	own := d.Calendar()
	start := other.starts[period]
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

// blank leaves out some periods, and returns how many of them had a value.
func blank(values []float64, periods []int) (count int) {
	for _, period := range periods {
		if !math.IsNaN(values[period]) {
			values[period] = math.NaN()
			count++
		}
	}
	return count
}
