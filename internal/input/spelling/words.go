package spelling

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/restock-sim/restock/internal/input/lexicon"
)

// Words splits a header or a cell into lower-case words without accents, also where its letter case
// changes, as in "UnitPrice". It leaves out the words that only link others, such as "of".
func Words(text string) []string {
	var plain strings.Builder
	var previous rune
	for _, c := range norm.NFD.String(text) {
		switch {
		case unicode.Is(unicode.Mn, c):
			continue
		case !unicode.IsLetter(c) && !unicode.IsDigit(c):
			plain.WriteByte(' ')
		case unicode.IsUpper(c) && unicode.IsLower(previous):
			plain.WriteByte(' ')
			plain.WriteRune(unicode.ToLower(c))
		default:
			plain.WriteRune(unicode.ToLower(c))
		}
		previous = c
	}
	isLinking := func(word string) bool { return lexicon.Has("linking", word) }
	return slices.DeleteFunc(strings.Fields(plain.String()), isLinking)
}

// Plain returns the words of a text without anything between them, so that "Unit price" and "UNIT_PRICE"
// are equal.
func Plain(text string) string { return strings.Join(Words(text), "") }

// Pattern writes each run of letters in a text as "a" and each run of digits as "0", so that "AB-100" and "C-7"
// are equal.
func Pattern(text string) string {
	marks := []rune(text)
	for i, c := range marks {
		if unicode.IsLetter(c) {
			marks[i] = 'a'
		} else if unicode.IsDigit(c) {
			marks[i] = '0'
		}
	}
	return string(slices.Compact(marks))
}

// HasDigit reports whether a text has a digit.
func HasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }
