package itemlist

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A cell is one cell of an attribute's column. An error of its methods is the rest of a sentence that
// ReadAttributes starts with the quoted cell.
type cell struct {
	Column
	row          int
	text         string
	leadTimeUnit *string // of the row, as far as the columns that are read before this one give it
}

func (c cell) copy() (string, error) { return strings.Clone(c.text), nil } // so that the file's text can be freed

func (c cell) policy() (string, error) {
	for _, name := range []string{"reorder-point", "order-up-to", "min-max"} {
		if lexicon.Has(name+" policy", spelling.Plain(c.text)) {
			return name, nil
		}
	}
	return strings.Clone(strings.ToLower(c.text)), nil
}

func (c cell) isDiscontinued() (bool, error) {
	if yes, ok := spelling.ParseYesNo(c.text); ok {
		return yes, nil
	}
	switch word := strings.ToLower(c.text); {
	case word == "1" || lexicon.Has("discontinued headers", word):
		return true, nil
	case word == "0" || lexicon.Has("still sold", word):
		return false, nil
	}
	return false, errors.New(`must be yes or no; a last day of sale goes in a column "sell until"`)
}

// lastDay reads a date. A month stands for its last day, as it does on a label. A year that no stock will see is how
// an ERP writes that there is none.
func (c cell) lastDay() (time.Time, error) {
	date, ok := c.dates.At(c.row)
	switch {
	case c.dates.Text(c.row) == "" || strings.Contains(c.text, "9999") || strings.Trim(c.text, "0-./") == "":
		return time.Time{}, nil
	case !ok || date.Grain != spelling.DayGrain && date.Grain != spelling.MonthGrain:
		return time.Time{}, errors.New("is not a date; write it as 2024-03-31, or leave it blank")
	case date.Grain == spelling.MonthGrain:
		return date.Time().AddDate(0, 1, -1), nil
	}
	return date.Time(), nil
}

func (c cell) number() (*float64, error) {
	number, unit := spelling.SplitUnit(c.text)
	value, ok := c.numbers.Parse(number)
	if !ok || unit != "" && !lexicon.HasCell("after an amount", unit) {
		return nil, errors.New("is not a number")
	}
	return &value, nil
}

func (c cell) amount() (*float64, error) {
	value, err := c.number()
	if err == nil && *value < 0 {
		return nil, errors.New("must be 0 or more")
	}
	return value, err
}

// share reads 0.25, 25 and 25% alike. Under a header with a percent sign, 1 means 1% and 0.25 still means 25%,
// except in a rate for less than a year, where 0.25% is the likelier meaning.
func (c cell) share() (float64, error) {
	number, unit := spelling.SplitUnit(c.text)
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

func (c cell) yearlyRate() (*float64, error) {
	rate, err := c.share()
	if c.unit != calendar.Unknown {
		rate *= calendar.Year.Days() / c.unit.Days()
	}
	return &rate, err
}

func (c cell) serviceTarget() (*float64, error) {
	target, err := c.share()
	if err != nil || target <= 0 || target >= 1 {
		return nil, errors.New("must be above 0 and below 100%, such as 0.95 or 95%")
	}
	return &target, nil
}

// unitOr returns the words for the unit of a duration: the cell's, or else the header's, or else those given.
func (c cell) unitOr(otherwise string) string {
	_, unit := spelling.SplitUnit(c.text)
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

func (c cell) unitOfLeadTime() (string, error) {
	*c.leadTimeUnit = c.text
	return c.text, nil
}

func (c cell) leadTime() (*calendar.Duration, error) {
	*c.leadTimeUnit = c.unitOr(*c.leadTimeUnit)
	return c.durationIn(*c.leadTimeUnit)
}

func (c cell) leadTimeSD() (*calendar.Duration, error) { return c.durationIn(*c.leadTimeUnit) }

func (c cell) duration() (*calendar.Duration, error) { return c.durationIn("") }

func (c cell) durationIn(defaultUnit string) (*calendar.Duration, error) {
	duration, err := calendar.ParseDurationWith(c.text, c.numbers, c.unitOr(defaultUnit))
	return &duration, err
}

func (c cell) weekdays() (calendar.Weekdays, error) { return calendar.ParseWeekdays(c.text) }

// size reads a volume or a weight. Where the cell or its header has a unit, it is converted to cubic metres or
// kilograms.
func (c cell) size() (*float64, error) {
	text := withPlainCubes(c.text)
	if strings.HasSuffix(strings.ToLower(text), "m3") || strings.HasSuffix(strings.ToLower(text), "ft3") {
		c.text = text[:len(text)-1] // this 3 is no part of the number
	}
	c.text, _ = spelling.SplitUnit(c.text)
	amount, err := c.amount()
	if err == nil {
		*amount *= cmp.Or(sizeOf(spelling.Plain(strings.TrimPrefix(text, c.text))), c.sizeUnit, 1)
	}
	return amount, err
}

// withPlainCubes writes m³ as m3.
func withPlainCubes(text string) string { return strings.ReplaceAll(text, "³", "3") }

// sizeOf returns the cubic metres or the kilograms in a unit, or 0 if it is none of theirs.
func sizeOf(unit string) float64 {
	const thousand, ouncesAPound, pound, cubicFoot = 1000, 16, 0.45359237, 0.028316846592
	for list, size := range map[string]float64{
		"base sizes": 1, "thousandths": 1.0 / thousand, "millionths": 1.0 / thousand / thousand, "tonnes": thousand,
		"pounds": pound, "ounces": pound / ouncesAPound, "cubic feet": cubicFoot,
	} {
		if lexicon.Has(list, unit) {
			return size
		}
	}
	return 0
}
