// Package choices is the stage of a plan that decides across the items of a group. It turns what each item's policy
// asks for into what is ordered.
package choices

import (
	"math"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// A Line is one item's part in a choice.
type Line struct {
	Item       *catalogue.Item
	WholeUnits bool
	Wanted     float64 // by its policy
	Quantity   float64 // the choice
}

// Choose sets the quantity of each line of a group. Each item takes its own best, as its supplier's minimum and packs
// allow.
func Choose(lines []*Line) {
	for _, line := range lines {
		if line.Wanted <= 0 {
			continue
		}
		wanted := line.Wanted
		if line.WholeUnits {
			wanted = math.Ceil(result.Round(wanted))
		}
		line.Quantity = result.Round(line.Item.Model.Rules.Accepted(wanted))
	}
}
