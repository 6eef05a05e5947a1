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
	// WithOpenOrders says that a table of open orders is given, so that the stock table need not have them.
	WithOpenOrders bool
	Drivers        string // the columns of the history that a plan's forecast is to use, with commas between them
	// WithSuppliers says that there is a table of suppliers, and so a use for the items' volumes and weights.
	WithSuppliers bool

	Where          string // one condition on each line
	Column         string // one MEANING=HEADER on each line
	Query          string // statements, with a NUL between them
	Join           string // one path on each line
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
	Blank          string
	FillDown       string
}

// Values of the options that the readers ask for.
const (
	OldestFirst      = "oldest-first"
	NewestFirst      = "newest-first"
	DashIsZero       = "zero"
	BlankIsZero      = "zero"
	BlankIsUnknown   = "unknown"
	NoQuantityColumn = "none" // each row is one unit
)

// A Field is one of the options, under the name of its flag.
type Field struct {
	Name       string
	Value      *string
	Usage      string
	Choices    []string // nil if the value is free
	Repeats    bool     // it may be given several times; see Add
	hasLines   bool     // one of its values may have several
	Gathers    bool     // it is a list with commas, of which each entry may be for one kind of table; see Give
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

// Give changes the field as its flag does. One that repeats or gathers keeps what it has, but only one choice for each
// kind of table.
func (f Field) Give(value string) {
	switch {
	case f.Repeats:
		f.Add(value)
	case f.Gathers && value != "" && *f.Value != "":
		kind, _ := SplitKind(value)
		kept := slices.DeleteFunc(strings.Split(*f.Value, ","), func(entry string) bool {
			own, _ := SplitKind(entry)
			return f.Choices != nil && own == kind
		})
		*f.Value = strings.Join(append(kept, value), ",")
	default:
		*f.Value = value
	}
}

// Values returns what was added to a field that repeats.
func (f Field) Values() []string {
	return slices.DeleteFunc(strings.Split(*f.Value, f.separator()), func(value string) bool { return value == "" })
}

func (f Field) separator() string {
	if f.hasLines {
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
		{Name: "join", Value: &o.Join, Repeats: true, IsPath: true,
			Usage: "a `file` whose columns are added to each row, by the column that the two share; may be repeated"},
		{Name: "sheet", Value: &o.Sheet,
			Usage: "the `name` of a workbook's sheet or an archive's file; or one a kind, as in demand=Sales,items=2"},
		{Name: "encoding", Value: &o.Encoding,
			Usage: "the `name` of the encoding of text that is neither Unicode nor Windows-1252"},
		{Name: "layout", Value: &o.Layout, Gathers: true, Choices: []string{RowsLayout, ColumnsLayout, LinesLayout},
			Usage: "the demand's `layout`: rows (a row an item), columns (a column an item) or lines (a row a sale)"},
		{Name: "item-column", Value: &o.ItemColumn,
			Usage: "the `column` that names the item, or several, as in store,sku"},
		{Name: "date-column", Value: &o.DateColumn,
			Usage: "the `column` of the demand's dates, or several, as in year,month"},
		{Name: "quantity-column", Value: &o.QuantityColumn,
			Usage: "the `column` of the quantities demanded, or none if each row is one unit"},
		{Name: "stockout-column", Value: &o.StockoutColumn,
			Usage: "the `column` that marks periods without stock, whose demand was at least their sales"},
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
		{Name: "ignore-columns", Value: &o.IgnoreColumns, Gathers: true,
			Usage: "`columns` to pass over, with commas between them"},
		{Name: "period", Value: &o.Period, Gathers: true, Choices: []string{"day", "week", "month", "quarter", "year"},
			Usage: "the `period` that demand is summed to: day, week, month, quarter or year"},
		{Name: "date-order", Value: &o.DateOrder, Choices: []string{"dmy", "mdy", "ymd"},
			Usage: "the `order` in dates such as 01/02/03: dmy, mdy or ymd"},
		{Name: "decimal", Value: &o.Decimal, Choices: []string{"point", "comma"},
			Usage: "the decimal `mark` in numbers such as 1,234: point or comma"},
		{Name: "sign", Value: &o.Sign, Choices: []string{"positive", "negative"},
			Usage: "the `sign` of a sale: positive, or negative as in a list of stock movements"},
		{Name: "returns", Value: &o.Returns,
			Usage: "the `condition` that marks a row as a return, whatever its sign, as in type=credit"},
		{Name: "units", Value: &o.Units, Gathers: true,
			Usage: "the `sizes` of the units of measure of sales and open orders, as in each=1,box=12"},
		{Name: "period-order", Value: &o.PeriodOrder, Choices: []string{OldestFirst, NewestFirst},
			Usage: "the `order` of periods that have no dates: oldest-first or newest-first"},
		{Name: "dash", Value: &o.Dash, Choices: []string{DashIsZero, "blank"},
			Usage: "the `meaning` of a dash in place of a quantity: zero or blank"},
		{Name: "blank", Value: &o.Blank, Choices: []string{BlankIsZero, BlankIsUnknown},
			Usage: "the `meaning` of an empty cell in a table of periods: zero, as in a pivot table, or unknown"},
		{Name: "fill-down", Value: &o.FillDown, Gathers: true,
			Usage: "`columns` in which a blank stands for the cell above it, with commas between them"},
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
	if answer.Change == question.Cleared {
		*fields[at].Value = ""
	} else {
		fields[at].Give(answer.Value + supplied)
	}
	return true
}

// normalize gives each choice its one spelling for a kind of table, and refuses those that are unknown. A layout or a
// period without a prefix is the demand's.
func (o *Options) normalize(kind Kind) error {
	spellings := map[string]string{
		".": "point", "dot": "point", ",": "comma", "day-first": "dmy", "month-first": "mdy",
		"wide": RowsLayout, "long": LinesLayout, "transactions": LinesLayout,
	}
	for _, field := range o.Fields() {
		if field.Choices == nil {
			continue
		}
		entries := []string{*field.Value}
		if field.Gathers {
			entries = strings.Split(*field.Value, ",")
		}
		*field.Value = ""
		for _, entry := range entries {
			own, text := SplitKind(entry)
			value := strings.ToLower(strings.TrimSpace(text))
			value = cmp.Or(spellings[value], string(calendar.PeriodNamed(value)), value)
			if value != "" && !slices.Contains(field.Choices, value) || own != "" && !field.Gathers {
				return fault.At("--"+field.Name, "%q is unknown; choose from %s", entry,
					strings.Join(field.Choices, ", "))
			}
			if !field.Gathers || cmp.Or(own, Demand) == kind {
				*field.Value = value
			}
		}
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
		Join:          o.Join,
		FillDown:      o.FillDown,
		Layout:        o.Layout, // these two hold only with a prefix
		Period:        o.Period,
	}
}
