package reading

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
)

// Piece is the one spelling of the units that mean a single piece.
const Piece = "each"

// UnitNamed returns one spelling of a unit of measure.
func UnitNamed(cell string) string {
	if plain := table.Plain(cell); !lexicon.Has("piece", plain) {
		return plain
	}
	return Piece
}

// Sizes are the pieces that each unit of measure holds, by its one spelling.
type Sizes map[string]float64

// OnePack stands in Sizes for a unit that holds each item's own pack size. Only a table of open orders can have it.
const OnePack = -1

const packSize = "pack size"

// Sizes reads an option such as "each=1,box=12". It is nil if that has nothing for this table.
func (r *Reader) Sizes() (Sizes, error) {
	list := listFor(r.Options.Units, r.Kind)
	if list == "" {
		return nil, nil
	}
	sizes := Sizes{Piece: 1}
	for entry := range strings.SplitSeq(list, ",") {
		unit, text, _ := strings.Cut(entry, "=")
		size, _ := table.Numbers{}.Parse(table.Clean(text))
		switch isPack := table.Plain(text) == table.Plain(packSize); {
		case size <= 0 && !isPack || UnitNamed(unit) == "":
			return nil, fault.At("--units", `%q must give a unit and a size above 0, as in "each=1,box=12"`, entry)
		case !isPack:
			sizes[UnitNamed(unit)] = size
		case r.Kind != Demand:
			sizes[UnitNamed(unit)] = OnePack
		}
	}
	return sizes, nil
}

// UseSizes records that --units has been put to use.
func (r *Reader) UseSizes() { r.Account.applied = append(r.Account.applied, r.Options.Units) }

// The most values that a column of units has, and one whose values are in an unknown language.
const (
	mostUnits        = 40
	mostUnknownUnits = 5
)

// AssignUnits returns the column of the units of measure, by its header or else by its values, or -1.
func (r *Reader) AssignUnits(sizes Sizes) int {
	const longestUnit = 3 // words, as in "box 12 pcs"
	holdsUnits := func(column int) bool {
		values := slices.Compact(slices.Sorted(slices.Values(r.Sample(column))))
		known := 0
		for _, value := range values {
			words := table.Words(value)
			isUnit := len(words) <= longestUnit && lexicon.HasAny("units", words)
			if isUnit || sizes[UnitNamed(value)] != 0 {
				known++
			}
		}
		return len(values) <= mostUnits && 2*known > len(values) || namesPacks(values) || namesPieces(values)
	}
	columns := slices.Concat(
		r.NamedByUser(UnitRole()),
		r.BestFor(UnitRole(), r.IsText),
		r.Unassigned(r.IsLabel, Not(r.Named("location headers")), holdsUnits),
	)
	if len(columns) == 0 {
		return -1
	}
	r.Assign(UnitRole().Name, columns[0])
	r.UseSizes()
	return columns[0]
}

// namesPieces reports whether one of a few values means a piece. The others are then units too, in any language.
func namesPieces(values []string) bool {
	isPiece := func(value string) bool { return lexicon.Has("plainly a piece", table.Plain(value)) }
	return len(values) <= mostUnknownUnits && slices.ContainsFunc(values, isPiece)
}

// namesPacks reports whether a few values are one word without a number and others with the size of a pack, as
// "Stück" and "6er" are in any language.
func namesPacks(values []string) bool {
	const smallestPack = 4 // smaller numbers are more likely those of shops or shifts
	packs := 0
	for _, value := range values {
		if size := SizeIn(value); size >= smallestPack && size%2 == 0 {
			packs++
		}
	}
	plain := slices.DeleteFunc(slices.Clone(values), table.HasDigit)
	return len(values) <= mostUnknownUnits && packs > 0 && len(plain) == 1 && packs == len(values)-1
}

// SizeIn returns the one short number in a unit such as "box of 12", or 0.
func SizeIn(unit string) int {
	const mostDigits = 5
	digits := strings.TrimFunc(unit, func(c rune) bool { return !unicode.IsDigit(c) })
	size, _ := strconv.Atoi(digits)
	if len(digits) > mostDigits {
		return 0
	}
	return size
}

// GiveSizes returns the answer that gives the sizes of some units, as far as their names show them.
func (r *Reader) GiveSizes(units ...string) question.Answer {
	var entries []string
	areKnown := true
	for _, unit := range units {
		size := strconv.Itoa(SizeIn(unit))
		switch {
		case size != "0":
		case UnitNamed(unit) == Piece:
			size = "1"
		case r.Kind != Demand && lexicon.HasAny("packs", table.Words(unit)):
			size = packSize
		default:
			size = "N"
			areKnown = false
		}
		entries = append(entries, strings.NewReplacer(",", " ", "=", " ").Replace(unit)+"="+size)
	}
	if !areKnown {
		return question.Supply("units").Like(strings.Join(entries, ","))
	}
	return question.Give("units", strings.Join(entries, ","))
}

// AskForSizes returns the question about an item that two rows count in different units.
func (r *Reader) AskForSizes(item string, column, firstRow, row int) *question.Question {
	first, other := r.Cell(firstRow, column), r.Cell(row, column)
	return r.AskAt(row, "%q is counted in %q and in %q (column %q), which cannot be added up",
		item, first, other, r.ColumnName(column)).Offer(
		r.GiveSizes(first, other).Worded("give their sizes with %s"),
		Ignore(r.Handle(column)).If("all quantities are in one unit already"))
}
