package itemlist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// This file tells the attribute of a column by its header.

// A header is what the header of a column, or the meaning that --column gives it, says.
type header struct {
	names         []string // the spellings that are looked up among the headers of an attribute
	unit          calendar.Period
	spellsOutUnit bool // a single letter, as in "order quantity (Q)", may be a symbol and not a unit
	inWorkingDays bool
	inHours       bool
	inPercent     bool
	inMoney       bool
	withoutMoney  string  // the name without a last word that may be its currency
	sizeUnit      float64 // of a volume or a weight, in cubic metres or kilograms
}

func parseHeader(text string) header {
	text = withPlainCubes(text)
	h := header{inPercent: strings.Contains(text, "%"), inMoney: profile.NamesMoney(text)}
	for _, word := range spelling.Words(text) {
		if unit := calendar.PeriodNamed(word); unit != calendar.Unknown {
			h.unit = unit
			h.spellsOutUnit = h.spellsOutUnit || len(word) > 1
		}
		h.sizeUnit = cmp.Or(sizeOf(word), h.sizeUnit)
		h.inHours = h.inHours || lexicon.Has("hour", word)
		h.inWorkingDays = h.inWorkingDays || lexicon.Has("working", word)
		h.inPercent = h.inPercent || lexicon.Has("percent", word)
	}
	isQualifier := func(word string) bool {
		return calendar.PeriodNamed(word) != calendar.Unknown || lexicon.Has("working", word) ||
			lexicon.Has("qualifiers", word) || sizeOf(word) > 0
	}
	words := spelling.Words(profile.WithoutBrackets(text))
	name := strings.Join(slices.DeleteFunc(slices.Clone(words), isQualifier), "")
	h.names = []string{name, strings.Join(words, "")}
	if h.inMoney && len(words) > 1 {
		h.withoutMoney = strings.Join(words[:len(words)-1], "")
	}
	for _, ending := range lexicon.Entries("header endings") {
		if shorter, ok := strings.CutSuffix(name, ending); ok {
			h.names = append(h.names, shorter) // "cost price per unit" is a cost price
		}
	}
	return h
}

// headerOf parses the header of a column, and settles "unit" and "order", whose meaning depends on the table.
func headerOf(r *reading.Reader, position int) header {
	h := parseHeader(r.Header[position])
	namesPeriod := func(cell string) bool { return len(cell) > 2 && calendar.PeriodNamed(cell) != calendar.Unknown }
	h.inMoney = h.inMoney || h.isMinimum() && profile.HaveCurrency(r.Sample(position))
	switch name := h.names[0]; {
	case lexicon.Has("bare unit headers", name) && slices.ContainsFunc(r.Sample(position), namesPeriod):
		h.names = []string{spelling.Plain(leadTimeUnitRole)}
	case name == "order" &&
		!slices.Contains([]reading.Kind{reading.Items, reading.Suppliers, reading.Locations}, r.Kind):
		h.names = nil // beside sales it is the order's number, and not its cost
	}
	return h
}

func (h header) isMinimum() bool { return attribute{role: minOrderRole}.rank(h, reading.Items) >= 0 }

// rank returns how well a header fits an attribute: 0 at best, and -1 for not at all.
func (a attribute) rank(h header, kind reading.Kind) int {
	if h.spellsOutUnit && !a.isTimed {
		return -1 // "max (weeks)" is not a level of stock, nor is "annual cost" a price
	}
	if h.inMoney && a.isUnits {
		return -1
	}
	headers := lexicon.Entries(a.role + " headers")
	if headers == nil {
		headers = []string{a.role}
	}
	if kind == reading.Stock { // which has no costs, so that a header such as "backorder" can only mean units
		headers = slices.Concat(headers, lexicon.Entries(a.role+" in a stock table"))
	}
	if h.inMoney && a.moneyOf != "" {
		headers = slices.Concat(headers, lexicon.Entries(a.moneyOf+" headers"))
		h.names = append([]string{h.withoutMoney}, h.names...)
	}
	if kind == reading.Suppliers {
		headers = slices.Concat(headers, lexicon.Entries(a.role+" of a supplier"))
	}
	return slices.IndexFunc(headers, func(name string) bool {
		return slices.Contains(h.names, strings.ReplaceAll(name, " ", ""))
	})
}
