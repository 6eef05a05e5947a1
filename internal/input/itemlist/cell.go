package itemlist

import (
	"cmp"
	"errors"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A cell is one cell of an attribute's column. An error of its methods is the rest of a sentence that
// ReadAttributes starts with the quoted cell.
type cell struct {
	Column
	text         string
	leadTimeUnit *string // of the row, as far as the columns that are read before this one give it
}

func (c cell) copyText(into *string) error {
	*into = strings.Clone(c.text) // so that the file's text can be freed
	return nil
}

func (c cell) number(into **float64) error {
	number, unit := table.SplitUnit(c.text)
	value, ok := c.numbers.Parse(number)
	if !ok || unit != "" && !reading.IsOneOf(strings.ToLower(unit), "units,unit,pcs,pc,ea,un,und,unid,unidades") {
		return errors.New("is not a number")
	}
	*into = &value
	return nil
}

func (c cell) amount(into **float64) error {
	var value *float64
	if err := c.number(&value); err != nil {
		return err
	}
	if *value < 0 {
		return errors.New("must be 0 or more")
	}
	*into = value
	return nil
}

// share reads 0.25, 25 and 25% alike. Under a header with a percent sign, 1 means 1% and 0.25 still means 25%,
// except in a rate for less than a year, where 0.25% is the likelier meaning.
func (c cell) share() (float64, error) {
	number, unit := table.SplitUnit(c.text)
	value, ok := c.numbers.Parse(number)
	isShortRate := c.unit != calendar.Unknown && c.unit != calendar.Year
	switch {
	case !ok || value < 0 || unit != "" && unit != "%":
		return 0, errors.New("is not a share; write it as 0.25 or 25%")
	case unit == "%" || value > 1 || c.inPercent && (value == 1 || isShortRate):
		return value / 100, nil
	}
	return value, nil
}

// holding reads a cost of holding, which is a rate if it is in percent.
func (c cell) holding(a *Attributes) error {
	if c.inPercent || strings.Contains(c.text, "%") {
		return c.holdingRate(a)
	}
	a.HoldingPer = c.unit
	return c.amount(&a.Holding)
}

func (c cell) holdingRate(a *Attributes) error {
	rate, err := c.share()
	if err != nil {
		return err
	}
	if c.unit != calendar.Unknown {
		rate *= calendar.Year.Days() / c.unit.Days()
	}
	a.HoldingRate = &rate
	return nil
}

func (c cell) serviceTarget(a *Attributes) error {
	target, err := c.share()
	if err != nil || target <= 0 || target >= 1 {
		return errors.New("must be above 0 and below 100%, such as 0.95 or 95%")
	}
	a.ServiceTarget = &target
	return nil
}

// unitOr returns the words for the unit of a duration: the cell's, or else the header's, or else those given.
func (c cell) unitOr(otherwise string) string {
	_, unit := table.SplitUnit(c.text)
	switch {
	case unit != "":
		return unit
	case c.inHours:
		return "hours"
	case c.inWorkingDays && (c.unit == calendar.Day || c.unit == calendar.Unknown):
		return "working days"
	}
	return cmp.Or(string(c.unit), otherwise)
}

func (c cell) duration(into **calendar.Duration, defaultUnit string) error {
	duration, err := calendar.ParseDurationWith(c.text, c.numbers, c.unitOr(defaultUnit))
	if err == nil {
		*into = &duration
	}
	return err
}
