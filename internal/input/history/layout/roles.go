package layout

import "github.com/restock-sim/restock/internal/input/reading"

// Roles lists the columns that a user can name in a kind of table: the item, the date, the figures and any others.
func Roles(kind reading.Kind) []reading.Role {
	item, date := reading.ItemRole(), reading.DateRole()
	return map[reading.Kind][]reading.Role{
		reading.Demand: {
			item, date, reading.QuantityRole(), StockoutRole(), reading.UnitRole(), DaysOutRole(), HoursOutRole(),
		},
		reading.Forecast: {item, date, forecastRole()},
		reading.InStock:  {item, date, inStockRole()},
	}[kind]
}

// ValueRole is the column that has the figures, where the table has a row for each.
func ValueRole(r *reading.Reader) reading.Role { return Roles(r.Kind)[2] }

// HasItemColumn reports whether the user or a header points out a column that names items.
func HasItemColumn(r *reading.Reader) bool {
	return r.NamedByUser(reading.ItemRole()) != nil || r.BestFor(reading.ItemRole(), r.IsFilled) != nil
}

// StockoutRole is the column that marks the periods without stock.
func StockoutRole() reading.Role {
	return reading.Role{Name: "out of stock", Setting: "stockout-column", Words: "stockout",
		Aliases: "stockout,in stock,sold out"}
}

// DaysOutRole is the column of the days of a period on which there was no stock.
func DaysOutRole() reading.Role { return reading.Role{Name: "days out of stock", Words: "days out"} }

// HoursOutRole is the same in hours.
func HoursOutRole() reading.Role { return reading.Role{Name: "hours out of stock", Words: "hours out"} }

func forecastRole() reading.Role { return reading.Role{Name: "forecast", Words: "forecast"} }

// inStockRole is the column of a table of in-stock flags that has a row for each flag.
func inStockRole() reading.Role {
	return reading.Role{Name: "in stock", Words: "flag", Aliases: "out stock,stockout"}
}

// What tells serial numbers and codes from quantities.
const (
	LeastSerialNumber = 1000   // smaller numbers that rise may be demand with a trend
	LeastCode         = 10_000 // five digits
	CodeRange         = 0.1    // of the least code; demand that large varies by a greater share
)
