// Package lexicon owns the words that the readers know, in every language: headers, months, weekdays, statuses,
// totals and units. They are data, in words.txt, whose first lines say how to add to them.
//
// Each function takes the name of a list. A list that the table lacks is empty, and a test holds the names in the
// source to those in the table.
package lexicon

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"
)

//go:embed words.txt
var source string

//nolint:gochecknoglobals // It is the parsed form of an embedded file, and never changes.
var known = sync.OnceValue(func() *lexicon { return parse(source) })

type lexicon struct {
	lists  map[string]*list
	months map[string]int // by each name and each abbreviation
}

type list struct {
	entries  []string
	has      map[string]bool
	ranks    map[string]int // by the entry without its spaces
	initials [256]bool      // the first bytes of the entries, in both letter cases
	longest  int
}

// shortestAbbreviation is the number of letters to which the name of a month or a weekday may be cut.
const shortestAbbreviation = 3

func parse(text string) *lexicon {
	written := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(text, "\n ", " ")) {
		name, entries, isList := strings.Cut(line, " = ")
		if !isList || line[0] == '#' {
			continue
		}
		for entry := range strings.FieldsFuncSeq(entries, func(c rune) bool { return c == ',' || c == ';' }) {
			withoutLanguage := entry[strings.Index(entry, ":")+1:]
			written[name] = append(written[name], strings.TrimSpace(withoutLanguage))
		}
	}
	l := &lexicon{lists: map[string]*list{}, months: map[string]int{}}
	for name := range written {
		l.lists[name] = &list{has: map[string]bool{}, ranks: map[string]int{}}
		l.lists[name].add(name, written)
	}
	l.addMonths(written["months"], true)
	l.addMonths(written["months as they stand"], false)
	return l
}

func (l *list) add(name string, written map[string][]string) {
	for _, entry := range written[name] {
		if other, isInclusion := strings.CutPrefix(entry, "@"); isInclusion {
			l.add(other, written)
			continue
		}
		l.entries = append(l.entries, entry)
		l.has[entry] = true
		if joined := strings.ReplaceAll(entry, " ", ""); l.ranks[joined] == 0 {
			l.ranks[joined] = len(l.entries)
		}
		initial, _ := utf8.DecodeRuneInString(entry)
		l.initials[entry[0]] = true
		l.initials[string(unicode.ToUpper(initial))[0]] = true
		l.longest = max(l.longest, len(entry))
	}
}

// addMonths enters years of twelve entries. An abbreviation that two months share, such as "jui", is the earlier's.
func (l *lexicon) addMonths(entries []string, mayBeCut bool) {
	const monthsAYear = 12
	for i, spellings := range entries {
		month := i%monthsAYear + 1
		for spelling := range strings.SplitSeq(spellings, "/") {
			for name := []rune(spelling); len(name) >= shortestAbbreviation; name = name[:len(name)-1] {
				if taken := l.months[string(name)]; taken == 0 || mayBeCut && month < taken {
					l.months[string(name)] = month
				}
				if !mayBeCut {
					break
				}
			}
		}
	}
}

// Entries returns the entries of a list, which the caller must not change.
func Entries(name string) []string {
	if l := known().lists[name]; l != nil {
		return l.entries
	}
	return nil
}

// Has reports whether a list has a word, just as it is spelled.
func Has(name, word string) bool {
	l := known().lists[name]
	return l != nil && l.has[word]
}

// HasAny reports whether a list has any of some words.
func HasAny(name string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return Has(name, word) })
}

// HasCell reports whether a list has a cell in any letter case. It is quick to rule a long cell out.
func HasCell(name, cell string) bool {
	l := known().lists[name]
	return l != nil && len(cell) <= l.longest && l.has[strings.ToLower(cell)]
}

// Rank returns the place in a list, from 0, of some words that are joined without spaces, or -1.
func Rank(name, joined string) int {
	if l := known().lists[name]; l != nil {
		return l.ranks[joined] - 1
	}
	return -1
}

// SharesInitial reports whether a cell starts as some entry of a list does, in either letter case.
func SharesInitial(name, cell string) bool {
	l := known().lists[name]
	return l != nil && cell != "" && l.initials[cell[0]]
}

// HasStem reports whether a word begins with an entry of a list.
func HasStem(name, word string) bool {
	return slices.ContainsFunc(Entries(name), func(stem string) bool { return strings.HasPrefix(word, stem) })
}

// Month returns the number of the month that a word names, in any letter case, or 0.
func Month(word string) int { return known().months[strings.TrimSuffix(strings.ToLower(word), ".")] }

// IsWeekday reports whether a word in lower case names a day of the week, whole or cut short.
func IsWeekday(word string) bool {
	startsSo := func(name string) bool { return strings.HasPrefix(name, word) }
	return utf8.RuneCountInString(word) >= shortestAbbreviation && slices.ContainsFunc(Entries("weekdays"), startsSo)
}

// Weekday returns the day that a word of a list of weekdays names. It may be cut to two letters, or be a plural.
func Weekday(word string) (time.Weekday, bool) {
	const daysAWeek, shortest = 7, 2
	at := slices.IndexFunc(Entries("weeks"), func(name string) bool {
		return strings.HasPrefix(name, word) || word == name+"s"
	})
	return time.Weekday((at + 1) % daysAWeek), at >= 0 && len(word) >= shortest
}
