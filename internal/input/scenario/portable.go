package scenario

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// A Portable is a scenario that can be run on a machine without its files. It holds no password, and no comment or
// line.
type Portable struct {
	Text string
	// What its histories have given, in the order in which they are read.
	Demands   []inventory.Demand
	LeadTimes []random.Distribution
}

// Portable returns the scenario as it was parsed, without the sections that play no part in a simulation or a search.
func (s *Scenario) Portable() (Portable, error) {
	// The scenario's own tree will not do, since the defaults that have been written into it would count as given.
	fresh, _, err := noHistories().open(s.File, s.text, s.overrides)
	if err != nil {
		return Portable{}, err
	}
	fresh.root = fresh.root.without("study", "compare")
	portable := s.fromHistories
	portable.Text = fresh.YAML()
	return portable, nil
}

// Parse returns the scenario. Only the original can Locate an error for its user.
func (p Portable) Parse() (*Scenario, error) {
	h := noHistories()
	h.carried = &p
	return h.parse("the scenario", p.Text, nil)
}

// demandFromHistory reads a history, or takes what a Portable carries in its place.
func (s *Scenario) demandFromHistory(f field) (demand inventory.Demand) {
	if carried := s.histories.carried; carried != nil {
		demand = carried.Demands[len(s.fromHistories.Demands)]
	} else {
		demand = s.readDemandHistory(f)
	}
	s.fromHistories.Demands = append(s.fromHistories.Demands, demand)
	return demand
}

// leadTimeFromHistory does the same for a lead time.
func (s *Scenario) leadTimeFromHistory(f field) (lead random.Distribution) {
	if carried := s.histories.carried; carried != nil {
		lead = carried.LeadTimes[len(s.fromHistories.LeadTimes)]
	} else {
		lead = s.readLeadTimeHistory(f)
	}
	s.fromHistories.LeadTimes = append(s.fromHistories.LeadTimes, lead)
	return lead
}
