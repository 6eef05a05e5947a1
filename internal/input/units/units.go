// Package units owns the units of measure of sales and orders: which column has them, and how many pieces each holds.
package units

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// Piece is the one spelling of the units that mean a single piece.
const Piece = "each"

// unitNamed returns one spelling of a unit of measure.
func unitNamed(cell string) string {
	if plain := spelling.Plain(cell); !lexicon.Has("piece", plain) {
		return plain
	}
	return Piece
}

// A Column gives the unit of each row of a table.
type Column struct {
	Position int // -1 if the table has none

	r        *reading.Reader
	sizes    map[string]float64 // the pieces that each unit holds, by its one spelling
	names    map[string]string  // the one spelling of each cell
	firstRow map[string]int     // of each item that has a unit
}

// Find gives its role to the column of the units, if there is one.
func Find(r *reading.Reader) (*Column, error) {
	sizes, err := readSizes(r)
	if err != nil {
		return nil, err
	}
	return &Column{assign(r, sizes), r, sizes, map[string]string{}, map[string]int{}}, nil
}

// Named returns the one spelling of a unit.
func (c *Column) Named(cell string) string {
	if _, isKnown := c.names[cell]; !isKnown {
		c.names[cell] = unitNamed(cell)
	}
	return c.names[cell]
}

// Size returns the pieces that a unit holds, or 0 if the user has not said.
func (c *Column) Size(cell string) float64 { return c.sizes[c.Named(cell)] }

// HasSizes reports whether the user has given any.
func (c *Column) HasSizes() bool { return c.sizes != nil }

// Check refuses a row that counts an item in another unit than its first row, unless both have a size.
func (c *Column) Check(row int, item string) error {
	r := c.r
	cell := r.Cell(row, c.Position)
	if c.Named(cell) == "" {
		return nil
	}
	firstRow, isKnown := c.firstRow[item]
	if !isKnown {
		c.firstRow[item] = row
		return nil
	}
	first := r.Cell(firstRow, c.Position)
	if c.Named(first) == c.Named(cell) || c.Size(first) != 0 && c.Size(cell) != 0 {
		return nil
	}
	return r.AskAt(row, "%q is counted in %q and in %q (column %q), which cannot be added up",
		item, first, cell, r.ColumnName(c.Position)).Offer(
		GiveSizes(r, first, cell).Worded("give their sizes with %s"),
		reading.Ignore(r.Handle(c.Position)).If("all quantities are in one unit already"))
}

// OnePack is the size of a unit that holds each item's own pack size. Only a table of open orders can have it.
const OnePack = -1

const packSize = "pack size"

// readSizes reads an option such as "each=1,box=12". It is nil if that has nothing for this table.
func readSizes(r *reading.Reader) (map[string]float64, error) {
	list := r.Kind.Entries(r.Options.Units)
	if list == "" {
		return nil, nil
	}
	sizes := map[string]float64{Piece: 1}
	for entry := range strings.SplitSeq(list, ",") {
		unit, text, _ := strings.Cut(entry, "=")
		size, _ := spelling.Numbers{}.Parse(spelling.Clean(text))
		switch isPack := spelling.Plain(text) == spelling.Plain(packSize); {
		case size <= 0 && !isPack || unitNamed(unit) == "":
			return nil, fault.At("--units", `%q must give a unit and a size above 0, as in "each=1,box=12"`, entry)
		case !isPack:
			sizes[unitNamed(unit)] = size
		case r.Kind != reading.Demand:
			sizes[unitNamed(unit)] = OnePack
		}
	}
	return sizes, nil
}

// The most values that a column of units has, and one whose values are in an unknown language.
const (
	mostUnits        = 40
	mostUnknownUnits = 5
)

// assign returns the column of the units of measure, by its header or else by its values, or -1.
func assign(r *reading.Reader, sizes map[string]float64) int {
	const longestUnit = 3 // words, as in "box 12 pcs"
	holdsUnits := func(column int) bool {
		values := r.SampleValues(column)
		known := 0
		for _, value := range values {
			words := spelling.Words(value)
			isUnit := len(words) <= longestUnit && lexicon.HasAny("units", words)
			if isUnit || sizes[unitNamed(value)] != 0 {
				known++
			}
		}
		return len(values) <= mostUnits && 2*known > len(values) || namesPacks(values) || namesPieces(values)
	}
	columns := slices.Concat(
		r.NamedByUser(reading.UnitRole()),
		r.BestFor(reading.UnitRole(), r.IsText),
		r.Unassigned(r.IsLabel, profile.Not(r.Named("location headers")), holdsUnits),
	)
	if len(columns) == 0 {
		return -1
	}
	r.Assign(reading.UnitRole().Name, columns[0])
	r.MarkApplied(r.Options.Units)
	return columns[0]
}

// namesPieces reports whether one of a few values means a piece. The others are then units too, in any language.
func namesPieces(values []string) bool {
	isPiece := func(value string) bool { return lexicon.Has("plainly a piece", spelling.Plain(value)) }
	return len(values) <= mostUnknownUnits && slices.ContainsFunc(values, isPiece)
}

// namesPacks reports whether a few values are one word without a number and others with the size of a pack, as
// "Stück" and "6er" are in any language.
func namesPacks(values []string) bool {
	const smallestPack = 4 // smaller numbers are more likely those of shops or shifts
	packs := 0
	for _, value := range values {
		if size := sizeIn(value); size >= smallestPack && size%2 == 0 {
			packs++
		}
	}
	plain := slices.DeleteFunc(slices.Clone(values), spelling.HasDigit)
	return len(values) <= mostUnknownUnits && packs > 0 && len(plain) == 1 && packs == len(values)-1
}

// sizeIn returns the one short number in a unit such as "box of 12", or 0.
func sizeIn(unit string) int {
	const mostDigits = 5
	digits := strings.TrimFunc(unit, func(c rune) bool { return !unicode.IsDigit(c) })
	size, _ := strconv.Atoi(digits)
	if len(digits) > mostDigits {
		return 0
	}
	return size
}

// GiveSizes returns the answer that gives the sizes of some units, as far as their names show them.
func GiveSizes(r *reading.Reader, units ...string) question.Answer {
	var entries []string
	areKnown := true
	for _, unit := range units {
		size := strconv.Itoa(sizeIn(unit))
		switch {
		case size != "0":
		case unitNamed(unit) == Piece:
			size = "1"
		case r.Kind != reading.Demand && lexicon.HasAny("packs", spelling.Words(unit)):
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
