package profile

import (
	"iter"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// A DateColumn is one column of dates, or several that hold a date's parts.
type DateColumn struct {
	Columns []int

	of          *Columns
	prefix      string // marks the part after the year as a week or a quarter
	order       string
	holdsWeeks  bool // its cells are a year and a week, with nothing to mark them so
	hasWeekdays bool // each date has the name of its day beside it, in a language that the lexicon lacks
	parsed      map[dateText]spelling.Date
}

// A dateText is all that a date depends on.
type dateText struct {
	text     string
	uses1904 bool
}

// DateColumn returns the dates that some columns give.
func (c *Columns) DateColumn(columns []int) *DateColumn {
	columns = slices.Clone(columns)
	partOf := func(column int) int {
		parts := []string{"year headers", "month headers", "week headers", "quarter headers", "day headers"}
		return slices.IndexFunc(parts, func(names string) bool { return c.Named(names)(column) })
	}
	if !slices.ContainsFunc(columns, func(column int) bool { return partOf(column) < 0 }) {
		slices.SortStableFunc(columns, func(a, b int) int { return partOf(a) - partOf(b) })
	}
	d := &DateColumn{of: c, Columns: columns, parsed: map[dateText]spelling.Date{}}
	switch {
	case len(columns) == 1:
		d.holdsWeeks = c.holdsWeeks(columns[0])
		d.hasWeekdays = c.sample(columns[0]).hasWeekdays
	case len(columns) == 2 && c.Named("week headers")(columns[1]):
		d.prefix = "W"
	case len(columns) == 2 && c.Named("quarter headers")(columns[1]):
		d.prefix = "Q"
	}
	return d
}

// Text returns a row's date as it is written, or "" for a date such as 9999-12-31, which stands for none.
func (d *DateColumn) Text(row int) string {
	text := d.of.Cell(row, d.Columns[0])
	if d.hasWeekdays {
		text, _ = splitWeekday(text)
	}
	if standsForNoDate(text) {
		return ""
	}
	for _, column := range d.Columns[1:] {
		part := d.of.Cell(row, column)
		if part == "" {
			return ""
		}
		if spelling.IsNumber(part) {
			part = d.prefix + part
		}
		text += " " + part
	}
	return text
}

// At returns a row's date, or false if it has none that can be read.
func (d *DateColumn) At(row int) (spelling.Date, bool) {
	// Counts of seconds nearly all differ, so the memory of dates is emptied when it has this many.
	const mostRemembered = 1 << 16
	text := spelling.WithoutTime(d.Text(row))
	key := dateText{text, d.of.Uses1904(row)}
	date, ok := d.parsed[key]
	if ok {
		return date, true
	}
	if d.holdsWeeks {
		date, ok = spelling.ParseWeek(text)
	} else {
		date, ok = d.of.ReadDate(row, text, d.order)
	}
	if len(d.parsed) > mostRemembered {
		clear(d.parsed)
	}
	if ok {
		d.parsed[key] = date
	}
	return date, ok
}

// Unreadable returns the question about a row whose date cannot be read.
func (d *DateColumn) Unreadable(row int) *question.Question {
	return d.of.AskAt(row, "%q in column %q is not a date", wording.Excerpt(d.Text(row)), d.of.Header[d.Columns[0]]).
		MendBy("write it as 2024-03-31").
		Offer(question.Supply("date-column").Worded("check %s"), question.Supply("date-order").Worded(" and %s"))
}

// ReadDate reads a cell that is known to be a date, and so may be a count of days or seconds. The row
// only tells which file the cell is in, because workbooks differ in the day from which they count.
func (c *Columns) ReadDate(row int, cell, order string) (spelling.Date, bool) {
	if date, ok := spelling.ParseDate(cell, order); ok {
		return date, true
	}
	return spelling.ParseSerial(cell, c.Uses1904(row))
}

// HoldsDates reports whether a column holds dates, which may be spelled as numbers. Cells of text, such as
// "pending", do not count against it, however many there are.
func (c *Columns) HoldsDates(column int) bool {
	const slips = 10 // one number in this many need not be a date, and one date outweighs this many numbers
	if c.holdsWeeks(column) {
		return true
	}
	s := c.sample(column)
	if s.dates > 0 || s.numbers == 0 {
		return s.dates > 0 && s.dates >= s.numbers/slips
	}
	dates := 0
	for _, cell := range c.Sample(column) {
		if _, ok := c.ReadDate(0, cell, "dmy"); ok {
			dates++
		}
	}
	return slips*(s.numbers-dates) <= s.numbers
}

// holdsWeeks reports whether a column's cells, such as 202403, are weeks by its header or by their range.
func (c *Columns) holdsWeeks(column int) bool {
	cells := c.Sample(column)
	weeks := 0
	for _, cell := range cells {
		if _, ok := spelling.ParseWeek(cell); ok {
			weeks++
		}
	}
	if 2*weeks <= len(cells) {
		return false
	}
	namesWeeks := func(word string) bool { return calendar.PeriodNamed(word) == calendar.Week }
	return slices.ContainsFunc(c.words[column], namesWeeks) || c.Named("year and week headers")(column) ||
		spelling.ShowWeeks(cells)
}

// SettleOrder gives the columns the order of day and month that the option names or that they show together.
func (c *Columns) SettleOrder(columns ...*DateColumn) error {
	texts := func(yield func(int, string) bool) {
		for _, d := range columns {
			previous := ""
			for row := range c.Len() {
				text := d.Text(row)
				if text != previous && !yield(row, text) {
					return
				}
				previous = text
			}
		}
	}
	order, err := c.OrderOf(texts, c.Place)
	for _, d := range columns {
		d.order = order
	}
	return err
}

// OrderOf returns the order of day and month that the option names or that some dates show. Each date
// comes with a number, of which place gives the file and line.
func (c *Columns) OrderOf(dates iter.Seq2[int, string], place func(int) question.Place) (string, error) {
	var err error
	order := c.DateOrder
	if order == "" {
		order, err = spelling.DateOrder(dates, place)
	}
	if order != "" {
		spelled := map[string]string{"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}
		c.Notef("dates are %s", spelled[order])
	}
	return order, err
}
