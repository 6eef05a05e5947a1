// Package spelling owns the ways in which a cell can be written: blanks, numbers, dates and words. It knows nothing of
// files.
package spelling

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/restock-sim/restock/internal/input/lexicon"
)

// Clean gives cells that look the same the same text: one form of each accent and letter, plain spaces,
// nothing invisible and no space around it. It also unwraps ="007" and '007, which keep a code's zeros.
func Clean(cell string) string {
	if isPlain(cell) {
		return cell
	}
	return cleaned(cell)
}

// isPlain reports whether a cell has only letters, digits and the commonest marks of ASCII, as most have.
func isPlain(cell string) bool {
	for i := range len(cell) {
		if cell[i] <= '\'' || cell[i] >= unicode.MaxASCII {
			return false
		}
	}
	return true
}

func cleaned(cell string) string {
	for i := range len(cell) {
		if cell[i] >= unicode.MaxASCII || cell[i] < ' ' {
			cell = strings.Map(visible, norm.NFC.String(width.Fold.String(cell)))
			break
		}
	}
	cell = strings.TrimSpace(cell)
	if len(cell) >= len(`=""`) && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return cell[len(`="`) : len(cell)-1]
	}
	if len(cell) > 1 && cell[0] == '\'' && allDigits(cell[1:]) {
		return cell[1:]
	}
	return cell
}

// visible turns any space into a plain one, and drops byte order marks, soft hyphens, characters without width
// and marks of direction.
func visible(c rune) rune {
	switch {
	case unicode.IsSpace(c):
		return ' '
	case c == '\ufeff' || c == '\u00ad' || c == '\u200b' || c == '\u200e' || c == '\u200f' || c == '\u2060':
		return -1
	}
	return c
}

// IsBlank reports whether a cell is empty, or holds one of the usual words for no value.
func IsBlank(cell string) bool {
	return cell == "" || !isDigit(cell[0]) && lexicon.HasCell("no value", cell)
}

// Overwhelming is the ratio of cells at which one spelling settles a column, so that a slip of the
// keyboard does not put it in doubt.
const Overwhelming = 20

// IsDash reports whether a cell is the dash that an accounting format shows for zero, with or without a currency.
func IsDash(cell string) bool {
	if cell == "" || isDigit(cell[0]) {
		return false
	}
	dash := withoutCurrency(cell)
	return dash == "-" || dash == "–" || dash == "—"
}

// ParseYesNo reads a cell that says yes or no in words.
func ParseYesNo(cell string) (yes, ok bool) {
	yes = lexicon.HasCell("yes", cell)
	return yes, yes || lexicon.HasCell("no", cell)
}

// IsYesOrNo reports whether a cell says yes or no in words.
func IsYesOrNo(cell string) bool {
	_, ok := ParseYesNo(cell)
	return ok
}
