package history

import (
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/ledger"
)

// renumber gives the drivers' marks and the stockouts the periods that the history now has, where the table's started
// on some days. The marks of the periods after the history stay, since those are known in advance.
func (d *Demand) renumber(starts []time.Time) {
	periods := make([]int, len(starts))
	for i, start := range starts {
		periods[i] = d.Calendar().Index(start)
		if d.Calendar().Start(periods[i]).After(start) {
			periods[i] = -1 // a closed weekday that is no longer a period
		}
	}
	for i := range d.Items {
		series := &d.Items[i]
		for m, mark := range series.Marks {
			series.Marks[m].Period = int32(periods[mark.Period])
		}
		series.Marks = slices.DeleteFunc(series.Marks, func(mark drivers.Mark) bool { return mark.Period < 0 })
		for s, stockout := range series.Stockouts {
			series.Stockouts[s].Period = periods[stockout.Period]
		}
		series.Stockouts = slices.DeleteFunc(series.Stockouts, func(s ledger.Stockout) bool {
			return s.Period < 0 || s.Period >= len(d.Labels)
		})
	}
}
