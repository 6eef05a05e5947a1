package purchases

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// packing says in what a table of open orders counts its quantities. Sales and stock may be counted in boxes too, so an
// order is multiplied only where the user says so.
type packing struct {
	sizes    reading.Sizes
	units    int   // the column that names each row's unit, or -1
	perPack  []int // the column of the units in each pack, if the quantities count packs
	quantity int

	firstRow map[string]int // of each item that has a unit
	unsized  []string       // the units that may hold several pieces and have no size, each once
}

func findPacking(r *reading.Reader, quantity int) (*packing, error) {
	sizes, err := r.Sizes()
	if err != nil {
		return nil, err
	}
	p := &packing{sizes: sizes, units: r.AssignUnits(sizes), quantity: quantity, firstRow: map[string]int{}}
	p.perPack = r.NamedByUser(unitsPerPackRole())
	listed := r.Unassigned(r.Named("pack size headers", "units per pack headers"), r.IsNumeric, r.HoldsLevels)
	if p.perPack != nil || listed == nil {
		return p, nil
	}
	size := listed[0]
	q := r.Ask("column %q gives the size of a pack, but %q is read as single units", r.ColumnName(size),
		r.ColumnName(quantity)).
		Offer(r.ReadAs(unitsPerPackRole().Name, size).If("it counts packs"), r.Ignoring(size).If("not"))
	switch {
	case r.Mentions(quantity, "packs"):
		return nil, q
	case !areMultiples(r.Figures(quantity), r.Figures(size)):
		r.Warn(q)
	}
	r.Ignore(size)
	return p, nil
}

func areMultiples(quantities, sizes []float64) bool {
	for row, size := range sizes {
		if size > 0 && math.Mod(quantities[row], size) != 0 {
			return false
		}
	}
	return true
}

// unitAt returns a row's unit. Without a column for it, the header of the quantities may name one, as "Cartons" does.
func (p *packing) unitAt(r *reading.Reader, row int) string {
	if p.units >= 0 {
		return r.Cell(row, p.units)
	}
	words := table.Words(r.Header[p.quantity])
	if at := slices.IndexFunc(words, func(word string) bool { return lexicon.Has("packs", word) }); at >= 0 {
		return words[at]
	}
	return ""
}

// convert turns an order into single units. It refuses an item that is left in two units.
func (p *packing) convert(r *reading.Reader, row int, order *OpenOrder, numbers table.Numbers) error {
	cell := p.unitAt(r, row)
	unit := reading.UnitNamed(cell)
	if p.perPack != nil {
		text := r.Cell(row, p.perPack[0])
		size, ok := numbers.Parse(text)
		if !ok && !table.IsBlank(text) || size < 0 {
			return r.AskAt(row, "%q in column %q is not the size of a pack", reading.Excerpt(text),
				r.ColumnName(p.perPack[0])).
				MendBy("mend it, or leave it blank for single units")
		}
		if size > 0 && unit != reading.Piece {
			order.Quantity *= size
		}
		return nil
	}
	if unit == "" {
		return nil
	}
	name := order.Key.Name()
	first, isKnown := p.firstRow[name]
	if !isKnown {
		p.firstRow[name] = row
	} else if other := reading.UnitNamed(p.unitAt(r, first)); other != unit && p.sizes[other]*p.sizes[unit] == 0 {
		return r.AskForSizes(name, p.units, first, row)
	}
	switch size := p.sizes[unit]; {
	case size == reading.OnePack:
		order.InPacks = true
		r.UseSizes()
	case size > 0:
		order.Quantity *= size
		r.UseSizes()
	case unit != reading.Piece && !lexicon.Has("measures", unit) && !slices.Contains(p.unsized, cell):
		p.unsized = append(p.unsized, cell)
	}
	return nil
}

// warn tells of the orders that may be in packs, and have been read as single units.
func (p *packing) warn(r *reading.Reader) {
	if p.unsized == nil {
		return
	}
	q := r.Ask("some orders are counted in %s, and each of those is read as one unit of the sales",
		reading.Listed(p.unsized, reading.ManyNames)).Offer(r.GiveSizes(p.unsized...).If("it holds several"))
	if p.units >= 0 {
		q = q.Offer(r.Ignoring(p.units).If("that is right"))
	}
	r.Kind.Confine(q)
	r.Warn(q)
}
