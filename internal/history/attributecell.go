package history

import (
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/table"
)

// An attributeCell is one cell of such a column. Its methods return a complaint, or "".
type attributeCell struct {
	attributeColumn
	text    string
	rowUnit string // the row's cell in a column of lead-time units
}

func (c attributeCell) number(into **float64) string {
	number, unit := table.SplitUnit(c.text)
	value, ok := c.numbers.Parse(number)
	if !ok || unit != "" && !isOneOf(strings.ToLower(unit), "units,unit,pcs,pc,ea,un,und,unid,unidades") {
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
	case unit == "%" || value > 1 || c.percent && (value == 1 || c.unit != Unknown && c.unit != Year):
		return value / 100, ""
	}
	return value, ""
}

func (c attributeCell) holdingRate(a *Attributes) string {
	rate, complaint := c.share()
	if complaint == "" {
		if c.unit != Unknown {
			rate *= Year.Days() / c.unit.Days()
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

func (c attributeCell) duration(into **Duration, rowUnit string) string {
	number, unit := table.SplitUnit(c.text)
	amount, ok := c.numbers.Parse(number)
	if !ok || amount < 0 {
		return "is not a length of time; write it as 10 or 2 weeks"
	}
	if unit == "" {
		unit = rowUnit
	}
	switch name := strings.Join(words(unit), " "); {
	case name == "" && unit == "":
	case isOneOf(name, "working days,working day,business days,business day,workdays,dias uteis,dia util"):
		c.unit, c.working = Day, true
	case isOneOf(name, "period,periods,periodo,periodos"): //nolint:misspell // Portuguese
		c.unit = Unknown
	case PeriodNamed(name) == Unknown:
		return fmt.Sprintf("has the unit %q; use days, weeks or months", excerpt(unit))
	default:
		c.unit, c.working = PeriodNamed(name), false
	}
	if c.working && c.unit == Day {
		amount *= 7.0 / 5
	}
	*into = &Duration{amount, c.unit}
	return ""
}
