// Package meanings lists what the setting "column" can say that a column means, in each kind of table.
package meanings

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/kits"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
)

// Of returns the meanings that a kind of table knows. Each reader lists its own, and none for the others' kinds.
func Of(kind reading.Kind) []string {
	return slices.Concat(history.Meanings(kind), purchases.Meanings(kind), itemlist.Meanings(kind), kits.Meanings(kind),
		drivers.Meanings(kind))
}
