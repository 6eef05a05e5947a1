package result

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
)

// A CloseUp is what a report shows of one policy beyond its estimates.
type CloseUp struct {
	Events []inventory.Event // a few order cycles of the first replication, after the warm-up
	Curves []Curve
}

// A Curve follows the objective as one parameter moves around its setting.
type Curve struct {
	Parameter string
	Setting   float64
	Points    []CurvePoint
}

// A CurvePoint is the result at one value of the parameter.
type CurvePoint struct {
	Value           float64
	Objective, Cost stats.Estimate
	FillRate        float64
	Misses          bool // a constraint, by its mean
}
