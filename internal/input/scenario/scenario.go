// Package scenario reads scenario files. It checks all that can be checked without the plugins, fills
// in the defaults, and remembers the line of every value, so that later errors can point at it.
package scenario

import (
	"errors"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Scenario is an item or a network, and what to do with it.
type Scenario struct {
	File         string
	Model        inventory.Model
	Replications int
	// DefaultWarmup means that the user has left the warm-up open, so that an experiment may lengthen it.
	DefaultWarmup bool
	// DefaultPeriods means the same of a run's length, so that a search may shorten it.
	DefaultPeriods bool
	InitialStock   string // an expression over the policy's parameters
	Constants      map[string]float64
	RunTerms       []RunTerm
	Objective      string // "" is the cost
	Constraints    []string
	// FillRate is the least fill rate, or 0. It acts as a constraint that stands before the others, and has no key.
	FillRate float64

	Points []Point // what a network's points have besides their models, in the same order

	Policy   *Policy  // nil if none is named, unless the scenario is Composite
	Policies []Policy // those that `compare` compares
	Search   Search
	Compare  Compare
	Study    Study

	Inputs   []string // the files that were read
	Notes    []string // what was understood of the histories
	Warnings []string

	root              *value
	text              string
	overrides         []Override
	histories         histories
	fromHistories     Portable // without a text
	replicationsGiven bool
	declared          []field         // the constants and the terms
	period            calendar.Period // of the demand history, if there is one
	sellingDays       []time.Weekday  // likewise
}

// A RunTerm is a cost, or another measure, that a formula gives for a whole replication.
type RunTerm struct {
	Name, Formula string
	NotCost       bool
	Point         string // in a network, whose it is; "" for the whole
}

// A Choice names a component. Field is where it stands in the scenario.
type Choice struct {
	Name    string
	Options sdk.Options
	Field   string
}

// A Policy is a choice of policy, with as many of its parameters as the user gave.
type Policy struct {
	Choice
	Label  string
	Params sdk.Params

	// Parts has a policy for each buyer of a Composite scenario. One may lack a name. Params then has all of theirs,
	// each after its part's Prefix.
	Parts []Policy `json:",omitempty"`
	// Prefix stands before the names of a part's parameters, as "north." does. Parts that share them have the same.
	Prefix string `json:",omitempty"`
}

// Search is the scenario's `search` section.
type Search struct {
	Optimizer, Selector Choice
	Policies            []Policy // if given, the ones to search
	Budget              int      // 0 leaves it to the search
	Bounds              map[string]Bound
}

// A Bound restricts one parameter. A parameter is fixed if Min and Max are equal.
type Bound struct{ Min, Max, Step *float64 }

// Fixed reports whether the bound leaves one value.
func (b Bound) Fixed() bool { return b.Min != nil && b.Max != nil && *b.Min == *b.Max }

// Compare is the scenario's `compare` section.
type Compare struct {
	Clusters   int  // 0 leaves it to the data
	Bonferroni bool // widen the intervals so that they hold all at once
}

// Study is the scenario's `study` section.
type Study struct {
	Repeats   int
	Note      string // to stand at the top of the result
	Published []Published
	Full      []Override // the changes that --full makes
}

// Published is a result from elsewhere, to show beside ours.
type Published struct {
	Policy
	Cost    *float64
	Cluster int
	// Figures are further printed values by name, such as the mean and sd of repeated searches.
	Figures map[string]float64
	// Signs are the printed tests against the entries that follow: + if this one costs more, - if less, or ?.
	Signs string
}

// Locate adds the file and line to an input error about a field. Other errors pass unchanged.
func (s *Scenario) Locate(err error) error {
	input, ok := errors.AsType[*fault.Input](err)
	if !ok || input.Place != "" {
		return err
	}
	at := s.root
	field := input.Field
	for _, key := range at.keysOf(field) {
		next := at.child(key)
		if next == nil {
			if at.kind == scalar && key == "name" {
				field = strings.TrimSuffix(field, ".name") // the short form, `optimizer: genetic`
			}
			break
		}
		at = next
	}
	if at == s.root {
		at = &value{source: s.File}
	}
	return at.locate(field, input.Message)
}
