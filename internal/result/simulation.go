// Package result holds what the commands find. One value feeds the table, the JSON, the CSV and the report.
package result

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// Named is a JSON object that keeps its order.
type Named[Value any] []Entry[Value]

// An Entry is one member of a Named.
type Entry[Value any] struct {
	Name  string
	Value Value
}

// Add appends a member.
func (n *Named[Value]) Add(name string, value Value) { *n = append(*n, Entry[Value]{name, value}) }

// Get returns a member, or the zero value.
func (n Named[Value]) Get(name string) (value Value) {
	for _, entry := range n {
		if entry.Name == name {
			return entry.Value
		}
	}
	return value
}

// Map returns the members without their order.
func (n Named[Value]) Map() map[string]Value {
	members := map[string]Value{}
	for _, entry := range n {
		members[entry.Name] = entry.Value
	}
	return members
}

// MarshalJSON writes the object.
func (n Named[Value]) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(n))
	for i, entry := range n {
		member, err := json.Marshal(map[string]Value{entry.Name: entry.Value})
		if err != nil {
			return nil, err
		}
		members[i] = member[1 : len(member)-1]
	}
	return append(append([]byte("{"), bytes.Join(members, []byte(","))...), '}'), nil
}

// UnmarshalJSON reads the object in its order.
func (n *Named[Value]) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	_, err := decoder.Token()
	for *n = nil; err == nil && decoder.More(); {
		var name json.Token
		var value Value
		if name, err = decoder.Token(); err == nil {
			err = decoder.Decode(&value)
			n.Add(fmt.Sprint(name), value)
		}
	}
	return err
}

// A Policy is a policy with its settings, in the form that a scenario takes.
type Policy struct {
	Name    string            `json:"name"`
	Params  Named[float64]    `json:"params"`
	Options map[string]string `json:"options,omitempty"`
}

// A Run says how an estimate was made.
type Run struct {
	Periods      int   `json:"periods"`
	Warmup       int   `json:"warmup"`
	Replications int   `json:"replications"`
	Seed         int64 `json:"seed"`
}

// A Simulation is the cost and service of one policy.
type Simulation struct {
	Label     string         `json:"label,omitempty"`
	Policy    Policy         `json:"policy"`
	Cost      stats.Estimate `json:"cost"`
	Objective stats.Estimate `json:"objective"`
	// Formula is the objective, if it is not the cost.
	Formula     string                `json:"objective_formula,omitempty"`
	Terms       Named[stats.Estimate] `json:"terms"`
	Metrics     Named[stats.Estimate] `json:"metrics"`
	Constraints []Constraint          `json:"constraints,omitempty"`
	// Diverging means that the backlog or the stock grows without bound, so that the mean cost only
	// reflects the length of the run.
	Diverging    bool     `json:"diverging"`
	InitialStock float64  `json:"initial_stock"`
	Run          Run      `json:"run"`
	Warnings     []string `json:"warnings,omitempty"`

	// Observations holds the objective of each replication, for paired comparisons.
	Observations []float64 `json:"-"`
}

// Cheapest returns the simulation with the least objective among those that violate no constraint, or
// else the one that comes nearest, or nil if there is none at all.
func Cheapest(simulations []*Simulation) (best *Simulation) {
	for _, s := range simulations {
		if best == nil || cmp.Or(cmp.Compare(s.miss(), best.miss()), cmp.Compare(s.Objective.Mean, best.Objective.Mean)) < 0 {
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
