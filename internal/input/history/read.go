package history

import (
	"context"

	"github.com/restock-sim/restock/internal/input/reading"
)

// ReadDemand reads a demand history from a file or a folder, in any of the three layouts.
func ReadDemand(ctx context.Context, path string, options reading.Options) (*Demand, error) {
	sums, err := readTable(ctx, path, reading.Demand, options)
	if err != nil {
		return nil, err
	}
	demand, err := sums.demand()
	if err != nil || options.InStock == "" {
		return demand, err
	}
	return demand, demand.leaveOutStockouts(ctx, options)
}

// A reader finds figures by item and period in a table.
type reader struct{ *reading.Reader }

// readTable sums the figures of a demand history, a forecast or a table of in-stock flags.
func readTable(ctx context.Context, path string, kind reading.Kind, options reading.Options) (*ledger, error) {
	if kind != reading.Demand {
		options = options.WithoutDemand()
	}
	opened, err := reading.Open(ctx, path, kind, options)
	if err != nil {
		return nil, err
	}
	r := &reader{opened}
	if err := r.AssignNamed(rolesOf(kind)...); err != nil {
		return nil, err
	}
	headers := r.findPeriodColumns()
	var dates []int
	if r.mayHaveDateColumn(headers) {
		dates, err = r.findDateColumns()
		if err != nil {
			return nil, err
		}
		r.Assign(reading.DateRole().Name, dates...)
	}
	r.Account.Layout = r.Options.Layout
	if r.Account.Layout == "" {
		r.Account.Layout = r.guessLayout(dates, headers)
	}
	switch r.Account.Layout {
	case reading.RowsLayout:
		return r.readRows(headers)
	case reading.ColumnsLayout:
		return r.readColumns(dates)
	}
	return r.readLines(dates)
}

// rolesOf lists the columns that a user can name in a kind of table: the item, the date, the figures and any others.
func rolesOf(kind reading.Kind) []reading.Role {
	item, date := reading.ItemRole(), reading.DateRole()
	return map[reading.Kind][]reading.Role{
		reading.Demand:   {item, date, reading.QuantityRole(), stockoutRole(), unitRole()},
		reading.Forecast: {item, date, forecastRole()},
		reading.InStock:  {item, date, inStockRole()},
	}[kind]
}

// Meanings returns what a user can say that a column means, in a table by item and period.
func Meanings(kind reading.Kind) []string {
	meanings := reading.NamesOf(rolesOf(kind))
	if kind == reading.Demand {
		meanings = append(meanings, "in stock")
	}
	if meanings == nil {
		return nil
	}
	return append(meanings, "year", "month", "week")
}

// valueRole is the column that has the figures, where the table has a row for each.
func (r *reader) valueRole() reading.Role { return rolesOf(r.Kind)[2] }

func (r *reader) isLines() bool { return r.Account.Layout == reading.LinesLayout }

// hasItemColumn reports whether the user or a header points out a column that names items.
func (r *reader) hasItemColumn() bool {
	return r.NamedByUser(reading.ItemRole()) != nil || r.BestFor(reading.ItemRole(), r.IsFilled) != nil
}

// isExplained reports whether the user has spoken of a column, with --column or --where.
func (r *reader) isExplained(column int) bool {
	return r.MeaningOf(column) != "" || r.IsFiltered(column)
}
