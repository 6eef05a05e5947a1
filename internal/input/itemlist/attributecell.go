package itemlist

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// An attributeCell is one cell of such a column. Its methods return a complaint, or "".
type attributeCell struct {
	Column
	text     string
	leadUnit *string // of the row's lead time, as far as the columns read before this one give it
}

func (c attributeCell) number(into **float64) string {
	number, unit := table.SplitUnit(c.text)
	value, ok := c.numbers.Parse(number)
	if !ok || unit != "" && !reading.IsOneOf(strings.ToLower(unit), "units,unit,pcs,pc,ea,un,und,unid,unidades") {
		return "is not a number"
	}
	*into = &value
	return ""
}

func (c attributeCell) amount(into **float64) string {
	var value *float64
	if complaint := c.number(&value); complaint != "" {
		return complaint
	} else if *value < 0 {
		return "must be 0 or more"
	}
	*into = value
	return ""
}

// share reads 0.25, 25 and 25% alike. Under a header with a percent sign 0.25 is still a quarter, unless
// it is a rate for less than a year.
func (c attributeCell) share() (value float64, complaint string) {
	number, unit := table.SplitUnit(c.text)
	value, ok := c.numbers.Parse(number)
	switch {
	case !ok || value < 0 || unit != "" && unit != "%":
		return 0, "is not a share; write it as 0.25 or 25%"
	case unit == "%" || value > 1 || c.percent && (value == 1 || c.unit != calendar.Unknown && c.unit != calendar.Year):
		return value / 100, ""
	}
	return value, ""
}

func (c attributeCell) holdingRate(a *Attributes) string {
	rate, complaint := c.share()
	if complaint == "" {
		if c.unit != calendar.Unknown {
			rate *= calendar.Year.Days() / c.unit.Days()
		}
		a.HoldingRate = &rate
	}
	return complaint
}

func (c attributeCell) serviceTarget(a *Attributes) string {
	target, complaint := c.share()
	if complaint != "" || target <= 0 || target >= 1 {
		return "must be above 0 and below 100%, such as 0.95 or 95%"
	}
	a.ServiceTarget = &target
	return ""
}

// unitOr returns the words for the unit of a duration: the cell's, or else the header's, or else those given.
func (c attributeCell) unitOr(otherwise string) string {
	switch _, unit := table.SplitUnit(c.text); {
	case unit != "":
		return unit
	case c.inHours:
		return "hours"
	case c.working && c.unit == calendar.Day:
		return "working days"
	}
	return cmp.Or(string(c.unit), otherwise)
}

func (c attributeCell) duration(into **calendar.Duration, otherwise string) string {
	number, _ := table.SplitUnit(c.text)
	amount, ok := c.numbers.Parse(number)
	if !ok || amount < 0 {
		return "is not a length of time; write it as 10 or 2 weeks"
	}
	unit := c.unitOr(otherwise)
	switch name := strings.Join(reading.Words(unit), " "); {
	case unit == "" || reading.IsOneOf(name, "period,periods,periodo,periodos"): //nolint:misspell // Portuguese
		*into = &calendar.Duration{Amount: amount}
	case reading.IsOneOf(name, "working days,working day,business days,business day,workdays,dias uteis,dia util"):
		*into = &calendar.Duration{amount * 7 / 5, calendar.Day}
	case reading.IsOneOf(name, hourWords):
		*into = &calendar.Duration{amount / 24, calendar.Day}
	case calendar.PeriodNamed(name) == calendar.Unknown:
		return fmt.Sprintf("has the unit %q; use days, weeks or months", reading.Excerpt(unit))
	default:
		*into = &calendar.Duration{amount, calendar.PeriodNamed(name)}
	}
	return ""
}
