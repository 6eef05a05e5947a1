package rowkinds

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// namesStatus also finds the word at the end of a compound, such as "Auftragsstatus".
func namesStatus(header []string) bool {
	endsSo := func(word string) bool {
		return slices.ContainsFunc(lexicon.Entries("status endings"), func(end string) bool {
			return strings.HasSuffix(word, end)
		})
	}
	return lexicon.HasAny("status", header) || slices.ContainsFunc(header, endsSo)
}

func namesMovements(header []string) bool { return lexicon.HasAny("movement", header) }

// namesKinds reports whether a header says that its column holds a status or a type of any sort.
func namesKinds(header []string) bool {
	return namesStatus(header) || namesMovements(header) || lexicon.HasAny("kind", header)
}

func namesReturn(value string) bool {
	return hasStem("return stems", value) || lexicon.Has("return", spelling.Plain(value))
}

// NamesIncomingGoods reports whether a header of quantities says that they came in or were taken back. Sales "net
// of returns" did not.
func NamesIncomingGoods(header string) bool {
	words := spelling.Words(header)
	if lexicon.HasAny("net of", words) {
		return false
	}
	return hasStem("receipt stems", header) || namesReturn(header)
}

// NamesOtherMovement reports whether a value names something other than a sale, such as a transfer or a receipt.
// A "sales receipt" is a sale.
func NamesOtherMovement(value string) bool {
	return hasStem("other movement stems", value) && !hasStem("plainly a sale", value)
}

func namesSale(value string) bool { return hasStem("sale stems", value) }

// hasStem reports whether a short text, or a word in it, begins with one of a list of stems. A longer text
// is a remark, which may mention anything.
func hasStem(stems, text string) bool {
	const mostWords = 4
	words := spelling.Words(text)
	if len(words) > mostWords || lexicon.HasAny("negation", words) {
		return false
	}
	isStemmed := func(word string) bool { return lexicon.HasStem(stems, word) }
	return slices.ContainsFunc(words, isStemmed) || isStemmed(strings.Join(words, ""))
}
