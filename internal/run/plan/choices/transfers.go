package choices

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// Ration holds the transfers from a depot to its stock. Each pack goes where it saves most.
func Ration(lines []*Line, stock float64) {
	wanted := 0.0
	for _, line := range lines {
		wanted += line.Quantity
	}
	if wanted <= stock {
		return
	}
	lines = slices.DeleteFunc(slices.Clone(lines), func(l *Line) bool { return l.Quantity == 0 })
	covers := map[*Line]*forecast.Cover{}
	for _, line := range lines {
		covers[line] = line.marginal(line.Usual.AsBackorders(line.Floor, line.UpTo).Costs)
	}
	handout{
		gain: func(l *Line, more float64) float64 {
			// Units that are sure to sell all save the same, so of those the one that is needed soonest goes first.
			const tieBreak = 1e-4
			from := l.Position + l.Quantity
			saving := (covers[l].Expect(from, from).Cost - covers[l].Expect(from+more, from+more).Cost) / more
			return saving - tieBreak*math.Abs(saving)*(from+more/2)/max(l.Floor, more)
		},
		allowed: func(*Line) float64 { return stock },
		given:   func(_ *Line, more float64) { stock -= more },
	}.ration(lines, nil, result.DepotIsShort)
}

// ShelfLine returns the line that keeps stock back for a depot's own customers, under the costing that they are served
// by.
func ShelfLine(own *catalogue.Item, c options.Costing) *Line {
	floor, _ := c.Cover().Levels(1)
	return &Line{
		Item: own, Costing: c, Usual: c, Floor: floor, UpTo: floor, WholeUnits: c.Forecast.WholeUnits, Wanted: floor,
		Quantity: floor,
	}
}

// A Holder is a location with stock to spare, or with a use for some.
type Holder struct {
	*Line
	Units float64
}

// Moves proposes to take stock from the holders that have most to spare to those that have a use for it, in the order
// of those and in their packs. It returns the moves from each of the first.
func Moves(spare, uses []Holder) map[*Line][]result.Move {
	moves := map[*Line][]result.Move{}
	for _, use := range uses {
		slices.SortStableFunc(spare, func(a, b Holder) int { return cmp.Compare(b.Units, a.Units) })
		pack := use.pack()
		for i := range spare {
			quantity := min(use.Units, spare[i].Units)
			if pack > 0 {
				quantity = pack * math.Floor(quantity/pack+result.RoundingError)
			}
			if quantity <= 0 || spare[i].Line == use.Line {
				continue
			}
			use.Units -= quantity
			spare[i].Units -= quantity
			own := moves[spare[i].Line]
			at := slices.IndexFunc(own, func(move result.Move) bool { return move.ToItem == use.Item.Name })
			if at < 0 {
				at, own = len(own), append(own, result.Move{ToItem: use.Item.Name})
			}
			own[at].Quantity = result.Round(own[at].Quantity + quantity)
			moves[spare[i].Line] = own
		}
	}
	return moves
}
