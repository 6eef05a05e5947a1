package expression

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
)

// A reading is a variable of another stock point, such as depot.on_hand.
type reading struct {
	point string
	of    func(*inventory.State) float64
	at    int // its place among a formula's values
}

func newReading(path string, at int) (reading, error) {
	names := []string{"level", "position", "net_stock", "on_hand", "backlog", "on_order", "total_demand"}
	methods := []func(*inventory.State) float64{
		(*inventory.State).Level, (*inventory.State).Position, (*inventory.State).NetStock, (*inventory.State).OnHand,
		(*inventory.State).Backlog, (*inventory.State).OnOrder, (*inventory.State).TotalDemand,
	}
	point, name, _ := strings.Cut(path, ".")
	i := slices.Index(names, name)
	if i < 0 {
		return reading{}, fault.Field(field, "reads %s, but %q cannot be read of another point; %s", path, name,
			fault.Suggest(name, names))
	}
	return reading{point, methods[i], at}, nil
}
