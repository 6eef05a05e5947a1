package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/table"
)

// periodColumns are the columns whose headers name periods.
type periodColumns struct {
	columns []int
	dates   []string // the date in each header, if all have one
	period  Period   // if the headers have no dates, but name their period
	certain bool     // the headers could not be the codes of items
}

func (r *reader) findPeriodColumns() periodColumns {
	var spelled, figures, months periodColumns
	stems := map[string][]int{}
	for _, column := range r.free() {
		header := r.Header[column]
		date := dateWithin(header)
		_, isCompact := table.ParseDate(header, "dmy")
		_, isSerial := table.ParseSerial(header)
		switch {
		case date != "":
			spelled.columns, spelled.dates = append(spelled.columns, column), append(spelled.dates, date)
		case isCompact || isSerial:
			figures.columns, figures.dates = append(figures.columns, column), append(figures.dates, header)
			if labelStem(header) == "#" { // 2024 may also be the number of a day
				stems["#"] = append(stems["#"], column)
			}
		case table.MonthNamed(header) > 0:
			months.columns = append(months.columns, column)
		case labelStem(header) != "":
			stems[labelStem(header)] = append(stems[labelStem(header)], column)
		}
	}
	spelled.certain, months.certain, months.period = len(spelled.columns) > 1, len(months.columns) > 2, Month
	best := slices.MaxFunc([]periodColumns{spelled, figures, months}, func(a, b periodColumns) int { return len(a.columns) - len(b.columns) })
	for stem, columns := range stems {
		if len(columns) > max(1, len(best.columns)) || len(columns) > 1 && len(columns) == len(best.columns) && columns[0] < best.columns[0] {
			word := strings.TrimSuffix(stem, "#")
			best = periodColumns{columns: columns, period: PeriodNamed(word), certain: len(word) > 2 && PeriodNamed(word) != Unknown || isOneOf(word, "period,periodo")}
			if len(word) == 1 && word != "d" && word != "w" {
				best.period = Unknown // M1 and Q1 may be anything
			}
		}
	}
	// Beside a column that names the items, and with none for quantities, they cannot be items either.
	best.certain = best.certain || len(best.columns) > 2 && r.free(r.named(itemRole().headers)) != nil && r.free(r.named(quantityRole().headers)) == nil
	return best
}

// dateWithin returns the date in a header such as "Jan-24", "Sales Jan-24" or "Jan-24 qty", or "".
func dateWithin(header string) string {
	if table.IsDate(header) {
		return header
	}
	isLabel := func(word string) bool { return isNamed(word, quantityRole().headers+",actual,actuals,month,week,mes") }
	if at := strings.IndexAny(header, " _"); at > 0 && table.IsDate(header[at+1:]) && isLabel(header[:at]) {
		return header[at+1:]
	}
	if at := strings.LastIndexAny(header, " _"); at > 0 && table.IsDate(header[:at]) && isLabel(header[at+1:]) {
		return header[:at]
	}
	if rest := strings.TrimPrefix(header, "X"); table.IsDate(rest) { // as R writes a name that starts with a digit
		return rest
	}
	return ""
}

// readRows reads a table with a row an item and a column a period.
func (r *reader) readRows(p periodColumns) (*ledger, error) {
	if r.options.StockoutColumn != "" {
		return nil, fault.At(r.Path, "has a row an item, so no column can mark its periods; leave --stockout-column out, and write OOS in the cells")
	}
	r.use("periods", p.columns...)
	var year []int // the column that dates a row of months
	if p.period == Month && p.dates == nil {
		year = r.free(r.named(yearNames), r.holdsDates)
		r.use("year", year...)
	}
	key, err := r.findRowKey(year)
	if err != nil {
		return nil, err
	}
	attributes, err := r.findAttributes()
	if err != nil {
		return nil, err
	}
	if len(p.columns) == 0 {
		p = periodColumns{columns: r.free(r.isNumeric, func(column int) bool { return !isSummary(r.Header[column]) })}
		if r.use("periods", p.columns...); len(p.columns) < 2 && r.options.Layout == "" || len(p.columns) == 0 {
			return nil, fault.At(r.Path, "has no dates, in a column or in the header; name them with --date-column, or give --layout. The columns are %s", listed(r.Header, 40))
		}
	}
	// A column of numbers among the periods may be one with a mistyped header.
	if odd := r.free(func(column int) bool { return column > p.columns[0] && column < p.columns[len(p.columns)-1] }, r.isNumeric); odd != nil {
		r.notef("these stand among the periods, but are not read as periods: %s", listed(r.names(odd), 8))
	}
	c, periodsOf, err := r.rowCalendar(p, year)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(c, p.columns)
	if err != nil {
		return nil, err
	}
	repeated := 0
	var files []string // where each item was last seen
	for row := range r.Len() {
		name, periods := r.key(row, key), periodsOf(row)
		if key == nil {
			name = "demand"
		}
		if r.isRemark(row, slices.Concat(key, year)) {
			continue
		} else if name == "" || periods == nil {
			r.drop(row, "there is no item, or no year", "")
			continue
		}
		item, err := l.item(name)
		if err != nil {
			return nil, err
		}
		if item == len(files) {
			files = append(files, "")
			l.items[item].Attributes = r.readAttributes(attributes, row)
		} else if files[item] == r.File(row) && year == nil {
			repeated++
		}
		if files[item] = r.File(row); r.Overfull(row) {
			l.spoil(item, row, overfull)
		}
		for i, column := range p.columns {
			l.enter(item, periods[i], row, column)
		}
	}
	if repeated > 0 {
		r.notef("rows that repeat an item are added to it: %d", repeated)
	}
	if year == nil {
		columnsOf := make([]int, len(c.labels))
		for _, period := range periodsOf(0) {
			columnsOf[period]++
		}
		l.noteCoverage(columnsOf, "column")
	}
	return l, nil
}

// rowCalendar returns the calendar, and what gives the period of each of a row's cells. That is the same
// for all rows, unless the header has only months and a column has the year.
func (r *reader) rowCalendar(p periodColumns, year []int) (*calendar, func(row int) []int, error) {
	if year == nil {
		c, periods, err := r.headerCalendar(p)
		return c, func(int) []int { return periods }, err
	}
	datesOf, all := map[string][]table.Date{}, map[table.Date]int{}
	for row := range r.Len() {
		cell := r.Cell(row, year[0])
		if datesOf[cell] != nil || !isYear(cell) {
			continue
		}
		for i, column := range p.columns {
			date, ok := table.ParseDate(cell+" "+r.Header[column], "ymd")
			if !ok || i > 0 && date.Day <= datesOf[cell][i-1].Day {
				return nil, nil, fault.At(r.Path, "has a column of years, but its months do not run in the order of a calendar year; put the year in each header, as in Apr-24")
			}
			datesOf[cell], all[date] = append(datesOf[cell], date), 1
		}
	}
	if len(all) == 0 {
		return nil, nil, fault.At(r.Path, "column %q holds no years; write them as 2024, or name it with --ignore-columns", r.Header[year[0]])
	}
	c, err := r.datedCalendar(all)
	return c, func(row int) (periods []int) {
		for _, date := range datesOf[r.Cell(row, year[0])] {
			periods = append(periods, c.index(date))
		}
		return periods
	}, err
}

// findRowKey returns the columns that name a row's item. Where the item alone repeats, the columns that
// tell its rows apart, such as the store, join it. A table with a row a year needs none.
func (r *reader) findRowKey(year []int) ([]int, error) {
	kind := itemRole()
	key, err := r.columns(kind.flag, r.options.ItemColumn)
	if key != nil || err != nil {
		r.use(kind.name, key...)
		return key, err
	}
	if key = r.fitting(kind, r.isFilled); r.leadsWithCodes() {
		key = []int{0}
	} else if key == nil {
		if key = r.free(r.isText); key == nil {
			key = r.free(r.isFilled, func(column int) bool { return !isSummary(r.Header[column]) })
		}
	}
	if len(key) == 0 && year != nil {
		return nil, nil
	} else if len(key) == 0 {
		return nil, r.undecided(kind, nil)
	}
	if key = key[:1]; r.repeats(slices.Concat(key, year)) {
		others := slices.Concat(r.free(r.named(locationNames)), r.free(r.isText, not(r.named(locationNames+","+descriptionNames))))
		others = slices.DeleteFunc(others, func(column int) bool { return column == key[0] })
		for count := 1; count <= min(len(others), 3); count++ {
			if wider := slices.Sorted(slices.Values(slices.Concat(key, others[:count]))); !r.repeats(slices.Concat(wider, year)) {
				key = wider
				break
			}
		}
	}
	r.use(kind.name, key...)
	return key, nil
}

// leadsWithCodes reports whether the first column, under a header of the firm's own, names the items
// better than the description that is the only other candidate.
func (r *reader) leadsWithCodes() bool {
	others := r.fitting(itemRole(), r.isFilled)
	return len(others) == 1 && r.named(descriptionNames)(others[0]) && r.roles[0] == "" && len(r.words[0]) > 0 &&
		!r.named("n,no,nr,index,row,line,rank,unnamed 0,"+locationNames+","+supplierNames)(0) && r.isFilled(0) && !r.repeats([]int{0})
}

// headerCalendar returns the calendar of the period columns, and the period of each.
func (r *reader) headerCalendar(p periodColumns) (*calendar, []int, error) {
	periods := make([]int, len(p.columns))
	dates, err := r.headerDates(p)
	if err != nil {
		return nil, nil, err
	}
	if dates == nil {
		for i := range periods {
			periods[i] = i
		}
		r.notef("the periods are taken in the order of the file")
		c, err := r.undatedCalendar(r.names(p.columns), p.period)
		return c, periods, err
	}
	columnOf := map[table.Date]int{}
	for i, date := range dates {
		if other, ok := columnOf[date]; ok {
			return nil, nil, fault.At(r.Path, "has two columns for one period, %q and %q; remove one, or name it with --ignore-columns", r.Header[other], r.Header[p.columns[i]])
		}
		columnOf[date] = p.columns[i]
		if date.Grain != dates[0].Grain {
			return nil, nil, fault.At(r.Path, "columns %q and %q are periods of different lengths; name the totals with --ignore-columns", r.Header[p.columns[0]], r.Header[p.columns[i]])
		}
	}
	c, err := r.datedCalendar(columnOf)
	if err != nil {
		return nil, nil, err
	}
	for i, date := range dates {
		periods[i] = c.index(date)
	}
	return c, periods, nil
}

// headerDates reads the dates of the period columns, or returns none if they have no years.
func (r *reader) headerDates(p periodColumns) ([]table.Date, error) {
	if p.dates == nil {
		return nil, nil
	}
	order, err := r.dateOrder(slices.All(p.dates), func(i int) string { return fmt.Sprintf("%s, column %d", r.Path, p.columns[i]+1) })
	if err != nil {
		return nil, err
	}
	dates := make([]table.Date, len(p.dates))
	yearSteps := 0
	for i, text := range p.dates {
		var ok bool
		if dates[i], ok = table.ParseDate(text, order); !ok {
			if dates[i], ok = table.ParseSerial(text); !ok {
				return nil, fault.At(r.Path, "the header %q is not a date in the order %s; mend it, or check --date-order", text, order)
			}
		}
		if i > 0 && dates[i].Grain == table.MonthGrain && monthNumber(dates[i].Time())-monthNumber(dates[i-1].Time()) == 12 {
			yearSteps++
		}
	}
	if 2*yearSteps >= len(dates) {
		return nil, nil // Jan-01, Jan-02, … are days
	}
	return dates, nil
}
