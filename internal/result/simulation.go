// Package result holds what the commands find. One value feeds the table, the JSON, the CSV and the report.
package result

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// A Policy is a policy with its settings, in the form that a scenario takes.
type Policy struct {
	Name    string            `json:"name"`
	Params  Named[float64]    `json:"params"`
	Options map[string]string `json:"options,omitempty"`

	// Parts has the policy of each buyer, in a network or with a second supplier. Params then has all of theirs, each
	// after its part's Prefix, such as "depot." or "expedite.".
	Parts  []Policy `json:"-" cbor:",omitempty"`
	Prefix string   `json:"-" cbor:",omitempty"`
}

// MarshalJSON writes an item's policy without its second supplier's, which a scenario and a result have beside it.
func (p Policy) MarshalJSON() ([]byte, error) {
	if len(p.Parts) > 0 && p.Parts[0].Prefix == "" {
		p = p.Parts[0]
	}
	type plain Policy
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // a formula may hold < and >
	err := encoder.Encode(plain(p))
	return text.Bytes(), err
}

// Expedite is the policy of a second supplier.
type Expedite struct {
	Policy Policy `json:"policy"`
}

// A StockPoint is the cost and service of one point of a network.
type StockPoint struct {
	Supplier     string                `json:"supplier,omitempty"`
	Components   map[string]float64    `json:"components,omitempty"`
	SameAs       string                `json:"same_as,omitempty"`
	Policy       Policy                `json:"policy"`
	Expedite     *Expedite             `json:"expedite,omitempty"`
	Cost         stats.Estimate        `json:"cost"`
	Terms        Named[stats.Estimate] `json:"terms"`
	Metrics      Named[stats.Estimate] `json:"metrics"`
	InitialStock float64               `json:"initial_stock"`
	HasCustomers bool                  `json:"-" cbor:",omitempty"`
}

// A Run says how an estimate was made.
type Run struct {
	Periods int `json:"periods"`
	Warmup  int `json:"warmup"`
	// ExtraWarmup is the most periods that were added to a replication's warm-up, to spread the phase of its cycle.
	ExtraWarmup   int   `json:"extra_warmup,omitempty"`
	Replications  int   `json:"replications"`
	Seed          int64 `json:"seed"`
	Deterministic bool  `json:"-" cbor:",omitempty"` // nothing is random, so every figure is exact
}

// A Simulation is the cost and service of one policy. In a network its figures are those of the whole.
type Simulation struct {
	Label     string         `json:"label,omitempty"`
	Policy    Policy         `json:"policy"`
	Expedite  *Expedite      `json:"expedite,omitempty"`
	Cost      stats.Estimate `json:"cost"`
	Objective stats.Estimate `json:"objective"`
	// Formula is the objective, if it is not the cost.
	Formula     string                `json:"objective_formula,omitempty"`
	Terms       Named[stats.Estimate] `json:"terms"`
	Metrics     Named[stats.Estimate] `json:"metrics"`
	Constraints []Constraint          `json:"constraints,omitempty"`
	StockPoints Named[*StockPoint]    `json:"stock_points,omitempty"`
	// Diverging means that the backlog or the stock grows without bound, so that the mean cost only
	// reflects the length of the run.
	Diverging    bool     `json:"diverging"`
	InitialStock float64  `json:"initial_stock"`
	Run          Run      `json:"run"`
	Warnings     []string `json:"warnings,omitempty"`

	// Observations holds the objective of each replication, for paired comparisons.
	Observations []float64 `json:"-" cbor:",omitempty"`
}

// Cheapest returns the simulation with the least objective among those that violate no constraint, or
// else the one that comes nearest, or nil if there is none at all.
func Cheapest(simulations []*Simulation) (best *Simulation) {
	for _, s := range simulations {
		if best == nil || s.miss() < best.miss() || s.miss() == best.miss() && s.Objective.Mean < best.Objective.Mean {
			best = s
		}
	}
	return best
}

// miss adds up how far the violated constraints are from their limits, as shares of those.
func (s *Simulation) miss() (total float64) {
	for _, c := range s.Constraints {
		if c.Status == Violated {
			total += math.Abs((c.Estimate.Mean - c.Limit) / cmp.Or(c.Limit, 1))
		}
	}
	return total
}

// Has reports whether any constraint has the status.
func (s *Simulation) Has(status Status) bool {
	return slices.ContainsFunc(s.Constraints, func(c Constraint) bool { return c.Status == status })
}

// Points returns the points of a network, or else the simulation as one.
func (s *Simulation) Points() (points []*StockPoint) {
	for _, point := range s.StockPoints {
		points = append(points, point.Value)
	}
	if points != nil {
		return points
	}
	return []*StockPoint{{Policy: s.Policy, Cost: s.Cost, Metrics: s.Metrics}}
}

// LabelledWarnings returns the warnings of some simulations, each with its label in front.
func LabelledWarnings(simulations []*Simulation) (warnings []string) {
	for _, s := range simulations {
		for _, warning := range s.Warnings {
			warnings = append(warnings, s.Label+": "+warning)
		}
	}
	return warnings
}

// Name returns the label, or else the policy's name.
func (s *Simulation) Name() string { return cmp.Or(s.Label, s.Policy.Name) }

// FillRate returns the share of demand that is served at once.
func (s *Simulation) FillRate() float64 { return s.Metrics.Get("fill_rate").Mean }

// A Constraint is the estimate of a constraint's left side, and how it stands to the limit.
type Constraint struct {
	Constraint string         `json:"constraint"`
	Estimate   stats.Estimate `json:"estimate"`
	Limit      float64        `json:"limit"`
	Status     Status         `json:"status"`
}

// A Status says on which side of a constraint's limit the 95% interval lies.
type Status string

// The statuses.
const (
	Met        Status = "met"
	Borderline Status = "borderline" // the interval holds the limit
	Violated   Status = "violated"
)
