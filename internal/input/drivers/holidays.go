package drivers

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// A Country is the code of a country or a state whose public holidays are known, or "" for none.
type Country string

// ParseCountry reads a code such as GB or de-by. Its error reads on from the name of a setting.
func ParseCountry(text string) (Country, error) {
	code := strings.ReplaceAll(strings.ToUpper(strings.TrimSpace(text)), "_", "-")
	if code == "UK" {
		code = "GB"
	}
	if countries()[code] != nil {
		return Country(code), nil
	}
	all := slices.Sorted(maps.Keys(countries()))
	country, _, _ := strings.Cut(code, "-")
	choices := slices.DeleteFunc(slices.Clone(all), func(known string) bool {
		return known != country && !strings.HasPrefix(known, country+"-")
	})
	if len(choices) == 0 {
		for _, known := range all {
			country, _, _ = strings.Cut(known, "-")
			choices = append(choices, country)
		}
	}
	return "", fmt.Errorf("is %q; it must be one of %s. For other holidays, list them in a table of events",
		text, strings.Join(slices.Compact(choices), ", "))
}

// Holidays returns the country's public holidays in some years, as named events. One that falls on a weekend also has
// the day on which it is made up for.
func (c Country) Holidays(firstYear, lastYear int) *Events {
	driver := Driver{Name: "public holiday", Kind: Names}
	events := &Events{}
	for _, holiday := range countries()[string(c)] {
		if !slices.Contains(driver.Events, holiday.Name) {
			driver.Events = append(driver.Events, holiday.Name)
		}
		values := []float64{float64(1 + slices.Index(driver.Events, holiday.Name))}
		for year := firstYear; year <= lastYear; year++ {
			actual, observed := holiday.Calc(year)
			for _, date := range slices.CompactFunc([]time.Time{actual, observed}, time.Time.Equal) {
				if !date.IsZero() {
					day := time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, time.UTC)
					events.Rows = append(events.Rows, Event{From: day, Until: day.AddDate(0, 0, 1), Values: values})
				}
			}
		}
	}
	events.Drivers = []Driver{driver}
	return events
}
