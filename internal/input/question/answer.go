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
	When    string   `json:"when,omitempty"`    // such as "if each row is a sale"

	verb      string // the words before the flag in a terminal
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
	return Answer{Setting: "column", Change: Supplied, Value: meaning + "=", Choices: choices}
}

// Clear returns the answer that takes a setting's value away.
func Clear(setting string) Answer { return Answer{Setting: setting, Change: Cleared} }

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

// After gives the words that a terminal puts before the flag in place of "give", such as "name it with".
func (a Answer) After(verb string) Answer {
	a.verb = verb
	return a
}

// Flag returns the answer as a part of a command line.
func (a Answer) Flag() string {
	flag := "--" + a.Setting
	switch {
	case a.Value == "":
		return flag
	case a.isKeyword:
		return flag + " " + a.Value
	case a.Change == Supplied:
		return flag + " " + strconv.Quote(a.Value+"HEADER")
	}
	return flag + " " + strconv.Quote(a.Value)
}

// wordsAfter words the answer for a terminal, without repeating the verb of the one before it.
func (a Answer) wordsAfter(previous Answer) string {
	words := cmp.Or(a.verb, "give") + " " + a.Flag()
	switch {
	case a.Change == Cleared:
		words = "leave " + a.Flag() + " out"
	case previous.Setting != "" && previous.Change != Cleared && previous.verb == a.verb:
		words = a.Flag()
	}
	return strings.TrimSpace(words + " " + a.When)
}
