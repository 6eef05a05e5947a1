package parquetfile

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // so that the zones are known on a machine without them

	"github.com/parquet-go/parquet-go"

	"github.com/restock-sim/restock/internal/input/typed"
)

// A column has one plain value in each row.
type column struct {
	name    string
	leaf    int // its place among the file's columns
	convert converter
}

func (c column) cellOf(value parquet.Value) typed.Cell {
	if value.IsNull() {
		return typed.Cell{}
	}
	return c.convert(value)
}

// columnsOf returns the columns that can be read. A field of a structure is named by its path, as in product.sku.
func columnsOf(file *parquet.File) (columns []column, notes []string) {
	zone := zoneOf(file)
	var lists, zoned []string
	var visit func(*parquet.Column)
	visit = func(node *parquet.Column) {
		for _, child := range node.Columns() {
			switch name := strings.Join(child.Path(), "."); {
			case child.Repeated():
				lists = append(lists, child.Path()[0])
			case child.Leaf():
				convert, isZoned := converterOf(child.Type(), zone)
				columns = append(columns, column{name, child.Index(), convert})
				if isZoned {
					zoned = append(zoned, name)
				}
			default:
				visit(child)
			}
		}
	}
	visit(file.Root())
	if lists != nil {
		notes = append(notes, "columns of lists, which are not read: "+strings.Join(slices.Compact(lists), ", "))
	}
	if zoned != nil {
		notes = append(notes, fmt.Sprintf("the days in %s are those of the zone %s", strings.Join(zoned, ", "), zone))
	}
	putIndexFirst(file, columns)
	return columns, notes
}

// putIndexFirst arranges the index of a pandas data frame as in its CSV file: first, and without a made-up name.
func putIndexFirst(file *parquet.File, columns []column) {
	var frame struct {
		Index []any `json:"index_columns"` // names, or the description of a range
	}
	text, _ := file.Lookup("pandas")
	if err := json.Unmarshal([]byte(text), &frame); err != nil {
		return
	}
	place := func(c column) int {
		if at := slices.Index(frame.Index, any(c.name)); at >= 0 {
			return at
		}
		return len(frame.Index)
	}
	slices.SortStableFunc(columns, func(a, b column) int { return cmp.Compare(place(a), place(b)) })
	for i, c := range columns {
		if strings.HasPrefix(c.name, "__index_level_") {
			columns[i].name = ""
		}
	}
}

// zoneOf returns the time zone of a file's instants. Parquet keeps them in UTC, where a midnight in Berlin belongs to
// the day before. A data frame names the zone in its own schema, and that is used if it is the only one.
func zoneOf(file *parquet.File) *time.Location {
	frame, _ := file.Lookup("pandas")
	encoded, _ := file.Lookup("ARROW:schema")
	schema, _ := base64.StdEncoding.DecodeString(encoded) // a damaged one names no zone
	// A name stands in quotes in JSON, and between zero bytes in Arrow's schema.
	names := regexp.MustCompile(`["\x00]([A-Z][A-Za-z]+(?:/[A-Z][\w+-]+){1,2}|[+-]\d\d:\d\d)["\x00]`)
	var zones []*time.Location
	for _, match := range names.FindAllStringSubmatch(frame+string(schema), -1) {
		if offset, err := time.Parse("-07:00", match[1]); err == nil {
			_, seconds := offset.Zone()
			zones = append(zones, time.FixedZone(match[1], seconds))
		} else if zone, err := time.LoadLocation(match[1]); err == nil {
			zones = append(zones, zone)
		}
	}
	if len(slices.CompactFunc(zones, func(a, b *time.Location) bool { return a.String() == b.String() })) != 1 {
		return time.UTC
	}
	return zones[0]
}
