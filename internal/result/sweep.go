package result

import (
	"encoding/json"
	"math"
	"strconv"
)

// A Sweep is a factorial experiment.
type Sweep struct {
	Factors   []Factor `json:"factors"`
	Optimized bool     `json:"optimized"` // otherwise each cell was only simulated
	// Rows holds the cells, with the last factor changing fastest. If the sweep is Unfinished, it lacks some.
	Rows       []Cell   `json:"rows"`
	Unfinished bool     `json:"unfinished"`
	Warnings   []string `json:"warnings,omitempty"`
}

// A Factor is a key of the scenario, and the values that it takes.
type Factor struct {
	Path   string  `json:"path"`
	Levels []Level `json:"values"`
}

// A Level is a value of a factor, as it was typed.
type Level string

// Number returns the level's value if it is a number.
func (l Level) Number() (float64, bool) {
	number, err := strconv.ParseFloat(string(l), 64)
	return number, err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
}

// MarshalJSON writes a number or a truth value as such, and anything else as text.
func (l Level) MarshalJSON() ([]byte, error) {
	if number, ok := l.Number(); ok {
		return json.Marshal(number)
	}
	if l == "true" || l == "false" {
		return []byte(l), nil
	}
	return json.Marshal(string(l))
}

// A Cell is one combination of the factors' values. It has either an Error or a Best.
type Cell struct {
	Values Named[Level] `json:"values"`
	Best   *Simulation  `json:"best,omitempty"`
	// Policies holds each policy's result, the best first.
	Policies  []CellPolicy `json:"policies,omitempty"`
	Selection *Selection   `json:"selection,omitempty"`
	Error     string       `json:"error,omitempty"`
	Warnings  []string     `json:"warnings,omitempty"`
}

// A CellPolicy is one policy's result in a cell.
type CellPolicy struct {
	*Simulation
	Feasible bool `json:"feasible"`
}

// Name returns the cell's values, as in "lead_time=2, costs.holding=1".
func (c Cell) Name() (name string) {
	for i, value := range c.Values {
		if i > 0 {
			name += ", "
		}
		name += value.Name + "=" + string(value.Value)
	}
	return name
}
