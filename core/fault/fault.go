// Package fault owns the errors that a user can mend: a wrong value, an unknown name, a limit passed.
// Every other error is the program's own, or a plugin's.
package fault

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Input is an error in what the user gave. It prints as `item.yaml:4: lead_time.sd is -1; …`.
type Input struct {
	Place   string // the file and line, or the flag; filled in by whoever knows them
	Field   string // the dotted path of the value, if the error is about one
	Message string // what is wrong and how to mend it; it reads on from Field
}

func (e *Input) Error() string {
	text := strings.TrimSpace(e.Field + " " + e.Message)
	if e.Place == "" {
		return text
	}
	return e.Place + ": " + text
}

// Field returns an error about the value at a dotted path. The message reads on from the path.
func Field(path, format string, args ...any) error {
	return &Input{Field: path, Message: fmt.Sprintf(format, args...)}
}

// At returns an error about a place, such as a file or one of its lines.
func At(place, format string, args ...any) error {
	return &Input{Place: place, Message: fmt.Sprintf(format, args...)}
}

// Under puts the field of an input error below a parent. With "" for a parent it passes unchanged, as do
// other errors and nil.
func Under(parent string, err error) error {
	input, ok := errors.AsType[*Input](err)
	if !ok || input.Place != "" || parent == "" {
		return err
	}
	return &Input{Field: strings.TrimSuffix(parent+"."+input.Field, "."), Message: input.Message}
}

// IsInput reports whether the user can mend err by changing the input.
func IsInput(err error) bool {
	_, ok := errors.AsType[*Input](err)
	return ok
}

// A misspelling is fewer edits away than a limit that grows with the length of the name, within these bounds.
const (
	lowestEditLimit  = 2
	highestEditLimit = 5
	lettersPerEdit   = 3
)

// A name that starts with another, such as holding_cost and holding, counts as near if the shorter one is long enough.
const (
	shortestPrefix = 4
	prefixDistance = 2
	// longestExcess is how much longer than a known name a typed one may be. It keeps a vast name quick to refuse.
	longestExcess = 16
)

// Nearest returns the known name of which the given one may be a misspelling, or "".
func Nearest(name string, known []string) string {
	plain := strings.NewReplacer("-", "_", " ", "_")
	typed := plain.Replace(strings.ToLower(name))
	nearest := ""
	least := max(lowestEditLimit, min(lowestEditLimit+len(typed)/lettersPerEdit, len(typed)-1, highestEditLimit))
	for _, candidate := range known {
		spelling := plain.Replace(strings.ToLower(candidate))
		if len(typed) > len(spelling)+longestExcess {
			continue
		}
		distance := levenshtein.ComputeDistance(typed, spelling)
		sharesStart := strings.HasPrefix(spelling, typed) || strings.HasPrefix(typed, spelling)
		if sharesStart && min(len(typed), len(spelling)) >= shortestPrefix {
			distance = min(distance, prefixDistance)
		}
		if distance < least {
			nearest = candidate
			least = distance
		}
	}
	return nearest
}

// Suggest returns the mend for an unknown name: the known name that is nearest, or else a list.
func Suggest(name string, known []string) string {
	const mostListed = 24
	switch nearest := Nearest(name, known); {
	case nearest != "":
		return fmt.Sprintf("did you mean %q?", nearest)
	case len(known) == 0:
		return "there are none to choose from"
	case len(known) > mostListed:
		known = append(slices.Clone(known[:mostListed]), fmt.Sprintf("and %d more", len(known)-mostListed))
	}
	return "choose from " + strings.Join(known, ", ")
}
