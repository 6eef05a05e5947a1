package reading

import (
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/table"
)

// IsNamed reports whether a list of the lexicon has a header, in any letter case and spacing.
func IsNamed(list, header string) bool {
	return lexicon.Rank(list, table.Plain(WithoutBrackets(header))) >= 0
}

// WithoutBrackets removes a remark such as "(days)" from a header.
func WithoutBrackets(header string) string {
	if at := strings.IndexAny(header, "(["); at > 0 {
		return header[:at]
	}
	return header
}

// IsYear reports whether a word is a year of four digits.
func IsYear(word string) bool {
	date, ok := table.ParseDate(word, "")
	return ok && date.Grain == table.YearGrain && len(word) == len("2024")
}

// MarksStockout reports whether a cell says in words that there was no stock.
func MarksStockout(cell string) bool { return lexicon.HasCell("stockout marks", cell) }

// ParseYesNo reads a cell that says yes or no in words.
func ParseYesNo(cell string) (yes, ok bool) {
	yes = lexicon.HasCell("yes", cell)
	return yes, yes || lexicon.HasCell("no", cell)
}
