// Package wording owns how the messages about a table quote its cells, list its names and give its counts.
package wording

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// How many names a message lists: few as examples, and many where the user has to choose one.
const (
	FewNames  = 6
	ManyNames = 40
)

// Counted returns a number with its noun, as in "1 row" and "2 rows".
func Counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// Listed quotes the first of some names, and counts the rest.
func Listed(names []string, most int) string {
	var quoted []string
	shown := names[:min(len(names), most)]
	for _, name := range shown {
		// A name that begins like another is written whole, so that it can be typed back.
		short := Excerpt(name)
		if slices.ContainsFunc(shown, func(other string) bool { return other != name && IsExcerptOf(short, other) }) {
			short = name
		}
		quoted = append(quoted, strconv.Quote(short))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// Excerpt shortens a cell for a message.
func Excerpt(cell string) string {
	const longest = 40
	if runes := []rune(cell); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return cell
}

// IsExcerptOf reports whether a text is the beginning of another and an ellipsis, as Excerpt or a keyboard writes it.
func IsExcerptOf(excerpt, whole string) bool {
	start := strings.TrimSuffix(strings.TrimSuffix(excerpt, "…"), "...")
	return start != excerpt && start != "" && strings.HasPrefix(whole, start)
}

// Percent writes a share for a message.
func Percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
