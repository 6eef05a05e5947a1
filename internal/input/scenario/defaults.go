package scenario

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
)

// Defaults are a scenario without demand: what holds for every item of a catalogue, unless the item
// has its own. The model's lead time has no family if none is given, and its run has no length.
type Defaults struct{ *Scenario }

// ParseDefaults is Parse for the defaults of a plan. The text may be empty. The period is that of the
// demand, to which the days of a history of lead times are converted.
func ParseDefaults(path, text string, period calendar.Period, overrides ...Override) (Defaults, error) {
	s, top, err := open(path, text, overrides)
	if err != nil {
		return Defaults{}, err
	}
	s.period = period
	if f := top.get("lead_time"); f.given() {
		s.Model.LeadTime = s.readLeadTime(f)
	}
	s.readEconomics(top)
	s.readChoices(top)
	run := top.get("run").section("periods", "warmup", "replications", "seed")
	s.Model.Seed, s.Replications = readSeed(run), run.get("replications").whole(0, 1, maxReplications)

	trial := s.Model
	trial.Demand, trial.LeadTime.Family = inventory.Demand{Sequence: []float64{0}}, cmp.Or(trial.LeadTime.Family, random.Constant)
	if *top.failure == nil {
		top.check(trial.ValidateItem())
	}
	if *top.failure != nil {
		return Defaults{}, s.Locate(*top.failure)
	}
	for _, key := range []string{"demand", "initial_stock", "run.periods", "run.warmup"} {
		if first, second, nested := strings.Cut(key, "."); !nested && top.get(first).given() || nested && top.get(first).get(second).given() {
			s.Warnings = append(s.Warnings, s.Warning(key, "is not used by a plan, which takes it from each item's history"))
		}
	}
	return Defaults{s}, nil
}

// Portable returns the defaults as text that names no file, for ParseDefaults to read elsewhere.
// It leaves out the lead time, which by then is part of each item.
func (d Defaults) Portable() string {
	root := &value{kind: mapping}
	for i, key := range d.root.keys {
		if key != "demand" && key != "lead_time" {
			root.put(key, d.root.children[i])
		}
	}
	return (&Scenario{root: root}).YAML()
}

// For returns the scenario of one item, from its finished model. It shares nothing that can change.
func (d Defaults) For(model inventory.Model, replications int) *Scenario {
	s := *d.Scenario
	s.Model, s.Replications, s.replicationsGiven = model, cmp.Or(d.Replications, replications), true
	if model.Deterministic() {
		s.Replications = 1
	}
	s.InitialStock = strconv.FormatFloat(DefaultStock(model.Item()), 'f', -1, 64)
	return &s
}
