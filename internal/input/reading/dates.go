package reading

import (
	"iter"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/table"
)

// A DateColumn is one column of dates, or several that hold a date's parts.
type DateColumn struct {
	r       *Reader
	Columns []int
	prefix  string // marks the part after the year as a week or a quarter
	order   string
	weeks   bool // its cells are a year and a week, with nothing to mark them so
	known   map[string]table.Date
}

func (r *Reader) DateColumn(columns []int) *DateColumn {
	columns = slices.Clone(columns)
	position := func(column int) int {
		return slices.IndexFunc([]string{YearNames, MonthNames, WeekNames, QuarterNames, DayNames}, func(names string) bool { return r.Named(names)(column) })
	}
	if !slices.ContainsFunc(columns, func(column int) bool { return position(column) < 0 }) {
		slices.SortStableFunc(columns, func(a, b int) int { return position(a) - position(b) })
	}
	d := &DateColumn{r: r, Columns: columns, known: map[string]table.Date{}}
	if len(columns) == 2 && r.Named(WeekNames)(columns[1]) {
		d.prefix = "W"
	} else if len(columns) == 2 && r.Named(QuarterNames)(columns[1]) {
		d.prefix = "Q"
	}
	d.weeks = len(columns) == 1 && r.holdsWeeks(columns[0])
	return d
}

func (d *DateColumn) Text(row int) string {
	text := d.r.Cell(row, d.Columns[0])
	for _, column := range d.Columns[1:] {
		part := d.r.Cell(row, column)
		if part == "" {
			return ""
		} else if table.IsNumber(part) {
			part = d.prefix + part
		}
		text += " " + part
	}
	return text
}

func (d *DateColumn) At(row int) (table.Date, bool) {
	text := table.WithoutTime(d.Text(row))
	date, ok := d.known[text]
	if ok {
		return date, true
	}
	if d.weeks {
		date, ok = table.ParseWeek(text)
	} else {
		date, ok = ReadDate(text, d.order)
	}
	if ok {
		if len(d.known) > 1<<16 { // counts of seconds nearly all differ
			clear(d.known)
		}
		d.known[text] = date
	}
	return date, ok
}

// ReadDate reads a cell that is known to be a date, and so may be a count of days or seconds.
func ReadDate(cell, order string) (table.Date, bool) {
	if date, ok := table.ParseDate(cell, order); ok {
		return date, true
	}
	return table.ParseSerial(cell)
}

// HoldsDates reports whether a column holds dates, also counting those that are spelled as numbers, and
// however many cells say in words that there is none.
func (r *Reader) HoldsDates(column int) bool {
	if r.holdsWeeks(column) {
		return true
	}
	c := r.sample(column)
	if c.dates > 0 || c.numbers == 0 {
		return c.dates > 0 && c.dates >= c.numbers/10
	}
	for _, cell := range r.Sample(column) {
		if _, ok := ReadDate(cell, "dmy"); ok {
			c.dates++
		}
	}
	return 10*c.dates >= 9*c.numbers
}

// holdsWeeks reports whether a column's cells, such as 202403, are weeks by its header or by their range.
func (r *Reader) holdsWeeks(column int) bool {
	cells, weeks := r.Sample(column), 0
	for _, cell := range cells {
		if _, ok := table.ParseWeek(cell); ok {
			weeks++
		}
	}
	isWeek := func(word string) bool { return calendar.PeriodNamed(word) == calendar.Week }
	return 2*weeks > len(cells) && (slices.ContainsFunc(r.Words[column], isWeek) || r.Named("yearweek,yyyyww")(column) || table.ShowWeeks(cells))
}

// SettleOrder gives the columns the order of day and month that the option names or that they show.
func (r *Reader) SettleOrder(columns ...*DateColumn) error {
	order, err := r.DateOrder(func(yield func(int, string) bool) {
		for _, d := range columns {
			previous := ""
			for row := range r.Len() {
				text := d.Text(row)
				if text != previous && !yield(row, text) {
					return
				}
				previous = text
			}
		}
	}, r.Place)
	for _, d := range columns {
		d.order = order
	}
	return err
}

func (r *Reader) DateOrder(dates iter.Seq2[int, string], place func(int) string) (order string, err error) {
	if order = r.Options.DateOrder; order == "" {
		order, err = table.DateOrder(dates, place)
	}
	if order != "" {
		r.Notef("dates in figures are read as %s", strings.NewReplacer("dmy", "day/month/year", "mdy", "month/day/year", "ymd", "year/month/day").Replace(order))
	}
	return order, err
}

// Header returns the header of the first of the columns.
func (d *DateColumn) Header() string { return d.r.Header[d.Columns[0]] }
