package reading

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
)

// A Kind is what a table holds, under the name that --sheet, --where and --column know it by.
type Kind string

// The kinds of table.
const (
	Demand         Kind = "demand"
	Items          Kind = "items"
	Orders         Kind = "orders"
	Stock          Kind = "stock"
	OpenOrders     Kind = "open-orders"
	Forecast       Kind = "forecast"
	InStock        Kind = "in-stock"
	CustomerOrders Kind = "customer-orders"
	Kits           Kind = "kits"
)

// kindNamed returns the kind of table that a word names, in any letter case and spacing.
func kindNamed(word string) (Kind, bool) {
	for _, kind := range []Kind{Demand, Items, Orders, Stock, OpenOrders, Forecast, InStock, CustomerOrders, Kits} {
		if table.Plain(word) == table.Plain(string(kind)) {
			return kind, true
		}
	}
	return "", false
}

// Options settle what a file leaves open. An empty one is worked out from the file. One set of options
// serves all the tables of a command.
type Options struct {
	// Folder is where relative paths start, if not in the working directory. It is no setting of the user's.
	Folder string
	// Cache is nil, unless the same files are read with several sets of options.
	Cache *table.Cache
	// ForPlan says that a demand history ends today: the lines from then on are customers' orders, and closed weekdays
	// are found. Today is zero unless the user gives it.
	ForPlan bool
	Today   time.Time

	Where          string // one condition on each line
	Column         string // one MEANING=HEADER on each line
	Query          string // statements, with a NUL between them
	Sheet          string
	Encoding       string
	Layout         string
	ItemColumn     string
	DateColumn     string
	QuantityColumn string
	StockoutColumn string
	InStock        string // the path of a table of in-stock flags
	OrderedColumn  string
	ReceivedColumn string
	SupplierColumn string
	LocationColumn string
	IgnoreColumns  string
	Period         string
	DateOrder      string
	Decimal        string
	Sign           string
	Returns        string // a condition
	Units          string
	PeriodOrder    string
	Dash           string
}

// Values of the options that the readers ask for.
const (
	OldestFirst      = "oldest-first"
	NewestFirst      = "newest-first"
	DashIsZero       = "zero"
	NoQuantityColumn = "none" // each row is one unit
)

// A Field is one of the options, under the name of its flag.
type Field struct {
	Name       string
	Value      *string
	Usage      string
	Choices    []string // nil if the value is free
	Repeats    bool     // it may be given several times; see Add
	HasLines   bool     // one of its values may have several
	IsPath     bool
	OrdersOnly bool // it says nothing of a demand history
}

// Key returns the option's name in a scenario.
func (f Field) Key() string { return strings.ReplaceAll(f.Name, "-", "_") }

// Add appends a value to a field that repeats.
func (f Field) Add(value string) {
	separator := f.separator()
	*f.Value = strings.Join(append(f.Values(), strings.ReplaceAll(value, separator, " ")), separator)
}

// Values returns what was added to a field that repeats.
func (f Field) Values() []string {
	return slices.DeleteFunc(strings.Split(*f.Value, f.separator()), func(value string) bool { return value == "" })
}

func (f Field) separator() string {
	if f.HasLines {
		return "\x00"
	}
	return "\n"
}

func entriesOf(repeated string) []string {
	return strings.FieldsFunc(repeated, func(c rune) bool { return c == '\n' })
}

// Fields lists the options, for flags and scenario keys alike.
func (o *Options) Fields() []Field {
	return []Field{
		{Name: "where", Value: &o.Where, Repeats: true,
			Usage: "a `condition` that rows must meet, as in status=shipped,closed or type!=transfer; may be repeated"},
		{Name: "column", Value: &o.Column, Repeats: true,
			Usage: "a `meaning=header` for a column of any table, as in \"lead time (days)=PLIFZ\"; may be repeated"},
		o.queryField(),
		{Name: "sheet", Value: &o.Sheet,
			Usage: "the `name` of a workbook's sheet or an archive's file; or one a kind, as in demand=Sales,items=2"},
		{Name: "encoding", Value: &o.Encoding,
			Usage: "the `name` of the encoding of text that is neither Unicode nor Windows-1252"},
		{Name: "layout", Value: &o.Layout, Choices: []string{RowsLayout, ColumnsLayout, LinesLayout},
			Usage: "the demand's `layout`: rows (a row an item), columns (a column an item) or lines (a row a sale)"},
		{Name: "item-column", Value: &o.ItemColumn,
			Usage: "the `column` that names the item, or several, as in store,sku"},
		{Name: "date-column", Value: &o.DateColumn,
			Usage: "the `column` of the demand's dates, or several, as in year,month"},
		{Name: "quantity-column", Value: &o.QuantityColumn,
			Usage: "the `column` of the quantities demanded, or none if each row is one unit"},
		{Name: "stockout-column", Value: &o.StockoutColumn,
			Usage: "the `column` that marks periods without stock, which are left out"},
		{Name: "in-stock", Value: &o.InStock, IsPath: true,
			Usage: "a `file` of flags, by item and period, that are false or 0 where there was no stock to sell"},
		{Name: "ordered-column", Value: &o.OrderedColumn, OrdersOnly: true,
			Usage: "the `column` of the dates on which orders were placed"},
		{Name: "received-column", Value: &o.ReceivedColumn, OrdersOnly: true,
			Usage: "the `column` of the dates on which orders were received"},
		{Name: "supplier-column", Value: &o.SupplierColumn, OrdersOnly: true,
			Usage: "the `column` that names an order's supplier"},
		{Name: "location-column", Value: &o.LocationColumn, OrdersOnly: true,
			Usage: "the `column` that names an order's destination"},
		{Name: "ignore-columns", Value: &o.IgnoreColumns,
			Usage: "`columns` to pass over, with commas between them"},
		{Name: "period", Value: &o.Period, Choices: []string{"day", "week", "month", "quarter", "year"},
			Usage: "the `period` that demand is summed to: day, week, month, quarter or year"},
		{Name: "date-order", Value: &o.DateOrder, Choices: []string{"dmy", "mdy", "ymd"},
			Usage: "the `order` in dates such as 01/02/03: dmy, mdy or ymd"},
		{Name: "decimal", Value: &o.Decimal, Choices: []string{"point", "comma"},
			Usage: "the decimal `mark` in numbers such as 1,234: point or comma"},
		{Name: "sign", Value: &o.Sign, Choices: []string{"positive", "negative"},
			Usage: "the `sign` of a sale: positive, or negative as in a list of stock movements"},
		{Name: "returns", Value: &o.Returns,
			Usage: "the `condition` that marks a row as a return, whatever its sign, as in type=credit"},
		{Name: "units", Value: &o.Units,
			Usage: "the `sizes` of the units of measure that sales are counted in, as in each=1,box=12"},
		{Name: "period-order", Value: &o.PeriodOrder, Choices: []string{OldestFirst, NewestFirst},
			Usage: "the `order` of periods that have no dates: oldest-first or newest-first"},
		{Name: "dash", Value: &o.Dash, Choices: []string{DashIsZero, "blank"},
			Usage: "the `meaning` of a dash in place of a quantity: zero or blank"},
	}
}

// Answer changes the options as an answer says, and reports whether it is about one of them. Supplied is the
// user's part of the value, if the answer asks for one.
func (o *Options) Answer(answer question.Answer, supplied string) bool {
	fields := o.Fields()
	at := slices.IndexFunc(fields, func(field Field) bool { return field.Name == answer.Setting })
	if at < 0 {
		return false
	}
	switch field, value := fields[at], answer.Value+supplied; {
	case answer.Change == question.Cleared:
		*field.Value = ""
	case field.Repeats:
		field.Add(value)
	case field.Value == &o.IgnoreColumns && o.IgnoreColumns != "":
		o.IgnoreColumns += "," + value
	default:
		*field.Value = value
	}
	return true
}

// normalize gives each choice its one spelling, and refuses those that are unknown.
func (o *Options) normalize() error {
	spellings := map[string]string{
		".": "point", "dot": "point", ",": "comma", "day-first": "dmy", "month-first": "mdy",
		"wide": RowsLayout, "long": LinesLayout, "transactions": LinesLayout,
	}
	for _, field := range o.Fields() {
		if field.Choices == nil {
			continue
		}
		value := strings.ToLower(strings.TrimSpace(*field.Value))
		value = cmp.Or(spellings[value], string(calendar.PeriodNamed(value)), value)
		if value != "" && !slices.Contains(field.Choices, value) {
			choices := strings.Join(field.Choices, ", ")
			return fault.At("--"+field.Name, "%q is unknown; choose from %s", *field.Value, choices)
		}
		*field.Value = value
	}
	return nil
}

// valueOf returns the option of a name such as "item-column".
func (o *Options) valueOf(name string) string {
	for _, field := range o.Fields() {
		if field.Name == name {
			return *field.Value
		}
	}
	return ""
}

// sheetOf returns the sheet of one kind of table, where the option may be such as demand=Sales,items=2.
func (o *Options) sheetOf(kind Kind) string {
	sheet := ""
	for entry := range strings.SplitSeq(o.Sheet, ",") {
		key, name, hasKey := strings.Cut(entry, "=")
		named, isKind := kindNamed(key)
		if !hasKey || !isKind {
			return o.Sheet
		}
		if named == kind {
			sheet = strings.TrimSpace(name)
		}
	}
	return sheet
}

// forKind returns an entry of --where or --column without a prefix such as "orders:", and whether it
// holds for a kind of table. An entry without a prefix holds for all.
func forKind(entry string, kind Kind) (string, bool) {
	prefix, rest, hasPrefix := strings.Cut(entry, ":")
	named, isKind := kindNamed(prefix)
	if hasPrefix && isKind {
		return rest, named == kind
	}
	return entry, true
}

// WithoutDemand returns the options without those that describe the demand history alone, for reading a table
// that has the same layouts.
func (o *Options) WithoutDemand() Options {
	return Options{
		Folder:        o.Folder,
		Where:         o.Where,
		Column:        o.Column,
		Query:         o.Query,
		Sheet:         o.Sheet,
		Encoding:      o.Encoding,
		ItemColumn:    o.ItemColumn,
		DateColumn:    o.DateColumn,
		IgnoreColumns: o.IgnoreColumns,
		DateOrder:     o.DateOrder,
		Decimal:       o.Decimal,
		Dash:          o.Dash,
	}
}

// Ignore returns the answer that passes over some columns.
func Ignore(headers ...string) question.Answer {
	return question.Give("ignore-columns", strings.Join(headers, ","))
}
