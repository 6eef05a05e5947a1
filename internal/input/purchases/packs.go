package purchases

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/units"
	"github.com/restock-sim/restock/internal/input/wording"
)

// packing says in what a table of open orders counts its quantities. Sales and stock may be counted in boxes too, so an
// order is multiplied only where the user says so.
type packing struct {
	units    *units.Column
	perPack  []int // the column of the units in each pack, if the quantities count packs
	quantity int

	unsized []string // the units that may hold several pieces and have no size, each once
}

func findPacking(r *reading.Reader, quantity int) (*packing, error) {
	column, err := units.Find(r)
	if err != nil {
		return nil, err
	}
	p := &packing{units: column, quantity: quantity}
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
	if p.units.Position >= 0 {
		return r.Cell(row, p.units.Position)
	}
	words := spelling.Words(r.Header[p.quantity])
	if at := slices.IndexFunc(words, func(word string) bool { return lexicon.Has("packs", word) }); at >= 0 {
		return words[at]
	}
	return ""
}

// convert turns an order into single units. It refuses an item that is left in two units.
func (p *packing) convert(r *reading.Reader, row int, order *OpenOrder, numbers spelling.Numbers) error {
	cell := p.unitAt(r, row)
	unit := p.units.Named(cell)
	if p.perPack != nil {
		text := r.Cell(row, p.perPack[0])
		size, ok := numbers.Parse(text)
		if !ok && !spelling.IsBlank(text) || size < 0 {
			return r.AskAboutCell(row, p.perPack[0], "is not the size of a pack").
				MendBy("mend it, or leave it blank for single units")
		}
		if size > 0 && unit != units.Piece {
			order.Quantity *= size
		}
		return nil
	}
	if unit == "" {
		return nil
	}
	if err := p.units.Check(row, order.Key.Name()); err != nil {
		return err
	}
	switch size := p.units.Size(cell); {
	case size == units.OnePack:
		order.InPacks = true
		r.MarkApplied(r.Options.Units)
	case size > 0:
		order.Quantity *= size
		r.MarkApplied(r.Options.Units)
	case unit != units.Piece && !lexicon.Has("measures", unit) && !slices.Contains(p.unsized, cell):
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
		wording.Listed(p.unsized, wording.ManyNames)).Offer(units.GiveSizes(r, p.unsized...).If("it holds several"))
	if p.units.Position >= 0 {
		q = q.Offer(r.Ignoring(p.units.Position).If("that is right"))
	}
	r.Kind.Confine(q)
	r.Warn(q)
}
