package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

type kind int

const (
	null kind = iota
	scalar
	list
	mapping
)

// A value is a piece of a scenario, with its aliases resolved and its origin kept. Scalars stay text,
// so that an item called 007 or `no` keeps its name.
type value struct {
	kind     kind
	text     string
	keys     []string // of a mapping's children
	children []*value
	source   string // the file, or the flag
	line     int

	// What YAML has taken for syntax, and may have been meant as a value.
	doubt   string // which reads on from the value's path
	comment string // at the end of its line

	// A figure of a plan comes as a typed value. Its number is what counts, and its text is only shown.
	isFigure bool
	figure   float64
}

func (v *value) place() string {
	if v.line == 0 {
		return v.source
	}
	return v.source + ":" + strconv.Itoa(v.line)
}

// fail returns an error about the place of the value.
func (v *value) fail(format string, args ...any) error {
	return v.locate("", fmt.Sprintf(format, args...))
}

func (v *value) locate(field, message string) error {
	return &LocatedError{Input: &fault.Input{Place: v.place(), Field: field, Message: message}, Line: v.line}
}

// A LocatedError is an error in a scenario, with its line for an editor to mark. That is 0 if it has none.
type LocatedError struct {
	*fault.Input
	Line int
}

func (e *LocatedError) Unwrap() error { return e.Input }

// child returns the entry under a key or, in a list, under a number from 1; or nil.
func (v *value) child(key string) *value {
	if number, err := strconv.Atoi(key); err == nil && v.kind == list && number >= 1 && number <= len(v.children) {
		return v.children[number-1]
	}
	if i := slices.Index(v.keys, key); i >= 0 {
		return v.children[i]
	}
	return nil
}

// mostKeyParts is the most parts of a key that has dots itself, as the bound depot.expedite.order_up_to does.
const mostKeyParts = 3

// keysOf splits a path at its dots, except where the tree has a key with dots in it.
func (v *value) keysOf(path string) (keys []string) {
	for parts := strings.Split(path, "."); len(parts) > 0; {
		length := 1
		for n := 2; v != nil && n <= min(mostKeyParts, len(parts)); n++ {
			if v.child(strings.Join(parts[:n], ".")) != nil {
				length = n
			}
		}
		key := strings.Join(parts[:length], ".")
		keys = append(keys, key)
		parts = parts[length:]
		if v != nil {
			v = v.child(key)
		}
	}
	return keys
}

func (v *value) put(key string, child *value) {
	if old := v.child(key); old != nil {
		*old = *child
		return
	}
	v.keys = append(v.keys, key)
	v.children = append(v.children, child)
}

// without returns a section that lacks some keys, and shares the values of the others.
func (v *value) without(keys ...string) *value {
	kept := &value{kind: mapping}
	for i, key := range v.keys {
		if !slices.Contains(keys, key) {
			kept.put(key, v.children[i])
		}
	}
	return kept
}
