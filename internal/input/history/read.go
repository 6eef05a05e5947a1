package history

import (
	"context"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history/itemcolumns"
	"github.com/restock-sim/restock/internal/input/history/itemrows"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/saleslines"
	"github.com/restock-sim/restock/internal/input/reading"
)

// ReadDemand reads a demand history from a file or a folder, in any of the three layouts.
func ReadDemand(ctx context.Context, path string, options reading.Options) (*Demand, error) {
	sums, err := readTable(ctx, path, reading.Demand, options)
	if err != nil {
		return nil, err
	}
	demand, err := demandOf(sums)
	if err != nil || options.InStock == "" {
		return demand, err
	}
	return demand, demand.markStockouts(ctx, options)
}

// readTable sums the figures of a demand history, a forecast or a table of in-stock flags.
func readTable(ctx context.Context, path string, kind reading.Kind, options reading.Options) (*ledger.Ledger, error) {
	if kind != reading.Demand {
		options = options.WithoutDemand()
	}
	r, err := reading.Open(ctx, path, kind, options)
	if err != nil {
		return nil, err
	}
	dates, headers, err := layout.Find(r)
	if err != nil {
		return nil, err
	}
	switch r.Account.Layout {
	case reading.RowsLayout:
		return itemrows.Read(r, headers)
	case reading.ColumnsLayout:
		return itemcolumns.Read(r, dates)
	}
	return saleslines.Read(r, dates)
}

// Meanings returns what a user can say that a column means, in a table by item and period.
func Meanings(kind reading.Kind) []string {
	meanings := reading.NamesOf(layout.Roles(kind))
	if kind == reading.Demand {
		meanings = append(meanings, "in stock")
	}
	if meanings == nil {
		return nil
	}
	return append(meanings, "year", "month", "week")
}

// demandOf completes the ledger of a demand history.
func demandOf(l *ledger.Ledger) (*Demand, error) {
	if err := l.SumDemand(); err != nil {
		return nil, err
	}
	d := &Demand{
		Period:      l.Period,
		Labels:      l.Labels,
		Starts:      l.Starts,
		SellingDays: l.SellingDays,
		FirstShare:  l.FirstShare,
		LastShare:   l.LastShare,
		Items:       l.Items,
		Account:     l.CloseAccount(),
		OpenDays:    l.OpenDays,
		End:         l.End,
		Drivers:     l.Drivers,
		namedByEnd:  l.NamedByEnd,
	}
	if l.Reader.Options.ForPlan && d.Starts != nil {
		starts := slices.Clone(d.Starts)
		d.splitAhead(l.Past())
		d.dropBlankEnd(l.Stockouts)
		if d.Period == calendar.Day {
			d.findClosedDays()
		}
		d.renumber(starts)
	}
	return d, nil
}
