package question

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// An Answer is a change to one setting. A value for a setting that holds a list is added to the list.
type Answer struct {
	Setting string `json:"setting"` // the name of its flag, without dashes
	Change  Change `json:"change"`
	// Value is the new value or, where the user supplies it, the part that comes first, such as "price=".
	Value   string   `json:"value,omitempty"`
	Choices []string `json:"choices,omitempty"` // what the user may supply, if that is known; the likeliest first
	Example string   `json:"example,omitempty"` // the form of a whole value that the user supplies
	When    string   `json:"when,omitempty"`    // such as "if each row is a sale"

	wording   string // a terminal's phrase, with %s for the flag
	isKeyword bool   // the value is the program's word, and needs no quotes
}

// A Change is what an answer does to its setting.
type Change string

// The changes.
const (
	Set      Change = "set"    // it gets the answer's value
	Supplied Change = "supply" // it gets the answer's value followed by what the user supplies
	Cleared  Change = "clear"  // it loses its value
)

// Give returns the answer that gives a setting a text from the user's file, such as a header.
func Give(setting, value string) Answer { return Answer{Setting: setting, Change: Set, Value: value} }

// Choose returns the answer that gives a setting one of its keywords.
func Choose(setting, keyword string) Answer {
	return Answer{Setting: setting, Change: Set, Value: keyword, isKeyword: true}
}

// Supply returns the answer for which the user gives the value, from some choices if they are known.
func Supply(setting string, choices ...string) Answer {
	return Answer{Setting: setting, Change: Supplied, Choices: choices}
}

// SupplyColumn returns the answer for which the user names the column that has a meaning.
func SupplyColumn(meaning string, choices ...string) Answer {
	answer := Supply("column", choices...).Like(meaning + "=HEADER")
	answer.Value = meaning + "="
	return answer
}

// Clear returns the answer that takes a setting's value away.
func Clear(setting string) Answer {
	return Answer{Setting: setting, Change: Cleared, wording: "leave %s out"}
}

// If says when the answer applies.
func (a Answer) If(format string, args ...any) Answer {
	a.When = "if " + fmt.Sprintf(format, args...)
	return a
}

// To says what the answer is for.
func (a Answer) To(purpose string) Answer {
	a.When = "to " + purpose
	return a
}

// Like shows the form of the value that the user is to supply.
func (a Answer) Like(example string) Answer {
	a.Example = example
	return a
}

// Worded gives a terminal's phrase in place of "give %s", where %s is the flag. A phrase that starts with a space
// carries on the one before it.
func (a Answer) Worded(phrase string) Answer {
	a.wording = phrase
	return a
}

// Flag returns the answer as a part of a command line.
func (a Answer) Flag() string {
	flag := "--" + a.Setting
	switch value := cmp.Or(a.Example, a.Value); {
	case value == "":
		return flag
	case a.isKeyword:
		return flag + " " + value
	default:
		return flag + " " + strconv.Quote(value)
	}
}

// words phrases the answer for a terminal. Where the one before it has said "give", it does not say so again.
func (a Answer) words(followsGive bool) string {
	words := a.Flag()
	if a.wording != "" || !followsGive {
		words = strings.Replace(cmp.Or(a.wording, "give %s"), "%s", words, 1)
	}
	if a.When == "" {
		return words
	}
	return a.When + ", " + words
}
