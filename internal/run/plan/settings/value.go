package settings

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
)

// A Type says which control the page gives a setting, and what Tab offers for it.
type Type string

// The types.
const (
	TextType      Type = "text"
	NumberType    Type = "number"
	ShareType     Type = "share"
	DurationType  Type = "duration"
	DateType      Type = "date"
	ChoiceType    Type = "choice"
	SwitchType    Type = "switch"
	TableType     Type = "table"    // a path, under the name of its kind of table
	ScenarioType  Type = "scenario" // a path
	ChangeType    Type = "change"   // path=value, in a scenario
	PoliciesType  Type = "policies"
	OptimizerType Type = "optimizer"
	SelectorType  Type = "selector"
)

// A Value is a field of the Settings, with the way to read it from text and to write it back.
type Value struct {
	Type    Type     `json:"type"`
	Choices []string `json:"choices"` // nil if it is free
	Repeats bool     `json:"repeats"`
	Gathers bool     `json:"gathers"` // it is a list with commas, to which Set adds
	// Texts returns what Set would have to be given, in turn, to make this value. It is empty if nothing is given.
	Texts func() []string `json:"-"`

	set func(text string) error // its error reads on from the setting's name
}

// IsPath reports whether the value names a file or a folder.
func (v Value) IsPath() bool { return v.Type == TableType || v.Type == ScenarioType }

// A Spelt value keeps the words in which it was given, so that "10 working days" is not written back as 14 days.
type Spelt[T any] struct {
	Value T
	Text  string // "" if it is not given
}

// Given returns the value, or nil.
func (s Spelt[T]) Given() *T {
	if s.Text == "" {
		return nil
	}
	return &s.Value
}

// spelt binds a field of any type, which needs no more than a function that parses it.
func spelt[T any](of Type, field *Spelt[T], parse func(string) (T, error)) Value {
	value := text(of, &field.Text)
	value.set = func(text string) (err error) {
		*field = Spelt[T]{Text: text}
		if text != "" {
			field.Value, err = parse(text)
		}
		return err
	}
	return value
}

func text(of Type, field *string) Value {
	texts := func() []string { return textIf(*field != "", *field) }
	return Value{Type: of, Texts: texts, set: func(text string) error {
		*field = text
		return nil
	}}
}

func textIf(given bool, text string) []string {
	if !given {
		return nil
	}
	return []string{text}
}

func list(of Type, field *[]string) Value {
	return Value{Type: of, Repeats: true, Texts: func() []string { return *field }, set: func(text string) error {
		*field = append(*field, text)
		return nil
	}}
}

// choice binds a field that is empty, or one of some words.
func choice(field *string, words ...string) Value {
	value := text(ChoiceType, field)
	value.Choices = words
	value.set = func(text string) error {
		*field = strings.ToLower(text)
		if text != "" && !slices.Contains(words, *field) {
			return fmt.Errorf("is %q; it must be %s", text, strings.Join(words, " or "))
		}
		return nil
	}
	return value
}

func parseDate(text string) (time.Time, error) {
	date, err := time.Parse(time.DateOnly, strings.TrimSpace(text))
	if err != nil {
		return date, fmt.Errorf("is %q; write a date as 2026-03-02", text)
	}
	return date, nil
}

func parseDuration(text string) (calendar.Duration, error) {
	duration, err := calendar.ParseDuration(text)
	if err != nil {
		return duration, fmt.Errorf("%q %w", text, err)
	}
	return duration, nil
}

// table binds the path of a table, which gains each file, folder or database that it is given.
func table(path *string) Value {
	return option(reading.Field{Value: path, Repeats: true, IsPath: true})
}

func option(field reading.Field) Value {
	value := text(TextType, field.Value)
	value.Choices = field.Choices
	value.Repeats = field.Repeats
	value.Gathers = field.Gathers
	value.set = func(text string) error {
		field.Give(text)
		return nil
	}
	if field.Repeats {
		value.Texts = field.Values
	}
	if field.IsPath {
		value.Type = TableType
	}
	return value
}

// On is the text of a switch that is on.
const On = "true"

func onOff(field *bool) Value {
	return Value{Type: SwitchType, Texts: func() []string { return textIf(*field, On) }, set: func(text string) error {
		isOn, err := strconv.ParseBool(text)
		if err != nil && !slices.Contains([]string{"", "yes", "no"}, text) {
			return fmt.Errorf("is %q; it must be true or false", text)
		}
		*field = isOn || text == "yes"
		return nil
	}}
}

func parseCount(text string) (int, error) {
	count, err := strconv.ParseInt(text, 0, strconv.IntSize)
	if err != nil {
		return 0, fmt.Errorf("is %q; it must be a whole number", text)
	}
	return int(count), nil
}

func share(field *Spelt[float64]) Value { return spelt(ShareType, field, parseShare) }

// parseShare reads 0.25, 25 or 25% as a quarter.
func parseShare(text string) (float64, error) {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(number), ",", ".", 1), 64)
	if percent || value > 1 {
		value /= 100
	}
	if err != nil || !(value > 0 && value <= 1) {
		return 0, fmt.Errorf("is %q; it must be a share above 0, such as 0.25 or 25%%", text)
	}
	return value, nil
}

// parseTarget reads a share that leaves something unserved.
func parseTarget(text string) (float64, error) {
	target, err := parseShare(text)
	if err == nil && target == 1 {
		return 0, fmt.Errorf("is %q; no stock serves all demand, so it must be below 100%%", text)
	}
	return toSixDigits(target), err
}

func parseMoney(text string) (float64, error) {
	amount, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(amount > 0) || math.IsInf(amount, 0) {
		return 0, fmt.Errorf("is %q; it must be an amount above 0, such as 25000", text)
	}
	return amount, nil
}

// A Cost is an amount of money, or else a formula over a scenario's constants, which is the scenario's to read.
type Cost struct {
	Amount  float64
	Formula string
}

func cost(field *Spelt[Cost]) Value { return spelt(NumberType, field, parseCost) }

func parseCost(text string) (Cost, error) {
	if amount, err := strconv.ParseFloat(text, 64); err == nil {
		return Cost{Amount: amount}, nil
	}
	return Cost{Formula: text}, nil
}

// A LeadTime is a duration, or else a distribution or a history as a scenario writes it.
type LeadTime struct {
	calendar.Duration
	Distribution string
}

func parseLeadTime(text string) (LeadTime, error) {
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return LeadTime{Distribution: text}, nil
	}
	if periods, err := strconv.ParseFloat(text, 64); err == nil {
		return LeadTime{Duration: calendar.Duration{Amount: periods}}, nil
	}
	duration, err := parseDuration(text)
	return LeadTime{Duration: duration}, err
}
