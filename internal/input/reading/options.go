package reading

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
)

// Options settle what a file leaves open. An empty one is worked out from the file.
type Options struct {
	Sheet          string
	Encoding       string
	Layout         string
	ItemColumn     string
	DateColumn     string
	QuantityColumn string
	StockoutColumn string
	OrderedColumn  string
	ReceivedColumn string
	SupplierColumn string
	LocationColumn string
	IgnoreColumns  string
	Period         string
	DateOrder      string
	Decimal        string
	Sign           string
}

// A Field is one of the options, under the name of its flag.
type Field struct {
	Name, Usage string
	Value       *string
}

// Fields lists the options, for flags and scenario keys alike.
func (o *Options) Fields() []Field {
	return []Field{
		{"sheet", "the workbook's sheet, by `name` or number; or one for each kind of table, as in demand=Sales,items=Items,orders=3", &o.Sheet},
		{"encoding", "the `name` of the encoding of text that is neither Unicode nor Windows-1252", &o.Encoding},
		{"layout", "the demand's `layout`: rows (a row an item), columns (a column an item) or lines (a row a sale)", &o.Layout},
		{"item-column", "the `column` that names the item, or several, as in store,sku", &o.ItemColumn},
		{"date-column", "the `column` of the demand's dates, or several, as in year,month", &o.DateColumn},
		{"quantity-column", "the `column` of the quantities demanded", &o.QuantityColumn},
		{"stockout-column", "the `column` that marks periods without stock, which are left out", &o.StockoutColumn},
		{"ordered-column", "the `column` of the dates on which orders were placed", &o.OrderedColumn},
		{"received-column", "the `column` of the dates on which orders were received", &o.ReceivedColumn},
		{"supplier-column", "the `column` that names an order's supplier", &o.SupplierColumn},
		{"location-column", "the `column` that names an order's destination", &o.LocationColumn},
		{"ignore-columns", "`columns` to pass over, with commas between them", &o.IgnoreColumns},
		{"period", "the `period` that demand is summed to: day, week, month, quarter or year", &o.Period},
		{"date-order", "the `order` in dates such as 01/02/03: dmy, mdy or ymd", &o.DateOrder},
		{"decimal", "the decimal `mark` in numbers such as 1,234: point or comma", &o.Decimal},
		{"sign", "the `sign` of a sale: positive, or negative as in a list of stock movements", &o.Sign},
	}
}

// checked returns the options with each choice in its one spelling.
func (o Options) checked() (Options, error) {
	spellings := map[string]string{
		".": "point", "dot": "point", ",": "comma", "day-first": "dmy", "month-first": "mdy",
		"wide": "rows", "long": "lines", "transactions": "lines",
	}
	for _, choice := range []struct {
		flag, known string
		value       *string
	}{
		{"--layout", "rows columns lines", &o.Layout},
		{"--period", "day week month quarter year", &o.Period},
		{"--date-order", "dmy mdy ymd", &o.DateOrder},
		{"--decimal", "point comma", &o.Decimal},
		{"--sign", "positive negative", &o.Sign},
	} {
		value, known := strings.ToLower(strings.TrimSpace(*choice.value)), strings.Fields(choice.known)
		if spelling, ok := spellings[value]; ok {
			value = spelling
		} else if period := calendar.PeriodNamed(value); period != calendar.Unknown {
			value = string(period)
		}
		if value != "" && !slices.Contains(known, value) {
			return o, fault.At(choice.flag, "%q is unknown; choose from %s", *choice.value, strings.Join(known, ", "))
		}
		*choice.value = value
	}
	return o, nil
}

// sheetOf returns the sheet of one kind of table, where the option is such as demand=Sales,items=2.
func (o Options) sheetOf(kind string) string {
	sheet := ""
	for entry := range strings.SplitSeq(o.Sheet, ",") {
		key, name, found := strings.Cut(entry, "=")
		if key = strings.ToLower(strings.TrimSpace(key)); !found || !IsOneOf(key, "demand,items,orders") {
			return o.Sheet
		} else if key == kind {
			sheet = strings.TrimSpace(name)
		}
	}
	return sheet
}
