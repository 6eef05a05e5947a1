package itemlist

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/restock-sim/restock/internal/input/calendar"
)

// This file has the terms in which attributes.go declares the columns.

// An attribute is a kind of column, bound to the field of one Attributes that it fills.
type attribute struct {
	role   string
	field  field
	period *calendar.Period // the field that gets the header's unit of time, if there is one
	read   func(cell) error
	// decidedBy are the roles of which a table must give one for this attribute to be taken from that table.
	decidedBy []string

	isText, isDuration, isDate bool
	isTimed                    bool   // its header may have a unit of time
	isStock                    bool   // it may have several columns, which are summed
	isUnits                    bool   // a header with a currency is not its own
	moneyOf                    string // the role whose headers are this one's if they, or their cells, have a currency
	isForTrucks                bool
	// isOther, if set, tells by its cells that a column under one of its headers is something else, such as a kind of
	// pack.
	isOther func(cells []string) bool
}

// A field is a field of Attributes, of any type.
type field interface {
	isGiven() bool
	take(from field)
}

type fieldOf[T comparable] struct{ value *T }

func (f fieldOf[T]) isGiven() bool   { return *f.value != *new(T) }
func (f fieldOf[T]) take(from field) { *f.value = *from.(fieldOf[T]).value }

func column[T comparable](role string, into *T, parse func(cell) (T, error)) attribute {
	read := func(c cell) error {
		value, err := parse(c)
		if err == nil {
			*into = value
		}
		return err
	}
	return attribute{role: role, field: fieldOf[T]{into}, read: read, decidedBy: []string{role}}
}

// text is a column whose cells are no numbers.
func text[T comparable](role string, into *T, parse func(cell) (T, error)) attribute {
	a := column(role, into, parse)
	a.isText = true
	return a
}

// stockFigure is a column of units, to which each of its cells in a row adds.
func stockFigure(role string, into **float64, parse func(cell) (*float64, error)) attribute {
	a := column(role, into, func(c cell) (*float64, error) {
		figure, err := parse(c)
		return sum(*into, figure), err
	})
	a.isStock = true
	return a.inUnits()
}

func (a attribute) inUnits() attribute {
	a.isUnits = true
	return a
}

func (a attribute) orAsMoney(role string) attribute {
	a.moneyOf = role
	return a
}

func date(role string, into *time.Time) attribute {
	a := text(role, into, cell.lastDay)
	a.isDate = true
	return a
}

func lengthOfTime(role string, into **calendar.Duration, parse func(cell) (*calendar.Duration, error)) attribute {
	a := column(role, into, parse).timed()
	a.isDuration = true
	return a
}

func (a attribute) onlyForTrucks() attribute {
	a.isForTrucks = true
	return a
}

func (a attribute) timed() attribute {
	a.isTimed = true
	return a
}

func (a attribute) unlessWords() attribute { return a.unless(holdsOnlyWords) }

func (a attribute) unless(isOther func(cells []string) bool) attribute {
	a.isOther = isOther
	return a
}

func (a attribute) goingWith(roles ...string) attribute {
	a.decidedBy = roles
	return a
}

// per makes the attribute a cost for a stretch of time, which its header may give.
func (a attribute) per(period *calendar.Period) attribute {
	read := a.read
	a.period = period
	a.read = func(c cell) error {
		*period = c.unit
		return read(c)
	}
	return a.timed()
}

// orInPercent reads a cost that is in percent as a rate.
func (a attribute) orInPercent(rate **float64) attribute {
	asCost, asRate := a.read, column(a.role, rate, cell.yearlyRate).read
	a.read = func(c cell) error {
		if c.inPercent || strings.Contains(c.text, "%") {
			return asRate(c)
		}
		return asCost(c)
	}
	return a
}

func (a attribute) take(from attribute) {
	a.field.take(from.field)
	if a.period != nil {
		*a.period = *from.period
	}
}

func holdsOnlyWords(cells []string) bool {
	hasDigit := func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }
	return len(cells) > 0 && !slices.ContainsFunc(cells, hasDigit)
}

// holdsOnlyFlags reports whether a column's cells say yes or no, as words or as 1 and 0.
func holdsOnlyFlags(cells []string) bool {
	isOther := func(cell string) bool { return cell != "0" && cell != "1" }
	return holdsOnlyWords(cells) || slices.Contains(cells, "1") && !slices.ContainsFunc(cells, isOther)
}
