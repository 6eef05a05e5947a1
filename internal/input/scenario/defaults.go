package scenario

import (
	"cmp"
	"context"
	"strconv"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
)

// Defaults are a scenario without demand: what holds for every item of a catalogue, unless the item
// has its own. The model's lead time has no family if none is given, and its run has no length.
type Defaults struct{ *Scenario }

// LoadDefaults is Load for the defaults of a plan, whose path may be "". The period is that of the demand, to which
// the days of a history of lead times are converted.
func LoadDefaults(ctx context.Context, path string, period calendar.Period, overrides ...Override) (Defaults, error) {
	if path == "" {
		return histories{ctx: ctx}.parseDefaults("the flags", "", period, overrides)
	}
	text, err := ReadText(path)
	if err != nil {
		return Defaults{}, err
	}
	return histories{ctx: ctx}.parseDefaults(path, text, period, overrides)
}

// ParseDefaults reads defaults from text that names no file, such as that of Portable.
func ParseDefaults(path, text string, period calendar.Period, overrides ...Override) (Defaults, error) {
	return noHistories().parseDefaults(path, text, period, overrides)
}

func (h histories) parseDefaults(path, text string, period calendar.Period, overrides []Override) (Defaults, error) {
	s, top, err := h.open(path, text, overrides)
	if err != nil {
		return Defaults{}, err
	}
	defer s.histories.forget()
	s.period = period
	if f := top.get("initial_orders"); f.given() {
		s.addWarning(f.path, "is not used by a plan, which takes --open-orders")
	}
	if f := top.get("lead_time"); f.given() {
		s.Model.LeadTime = s.readLeadTime(f)
	}
	s.readExpressions(top)
	s.readEconomics(top, &s.Model)
	s.Model.Rules.Echelon = false
	for _, f := range []field{
		top.get("stock_points"), top.get("expedite"), top.get("rules").get("outage"), top.get("costs").get("transit"),
		top.get("suppliers"), top.get("rules").get("max_order"),
	} {
		if f.given() {
			f.fail("is not supported by a plan; remove it, or study one item with `restock optimize`")
			return Defaults{}, s.Locate(*top.failure)
		}
	}
	s.readChoices(top)
	run := top.get("run").section("periods", "warmup", "replications", "seed")
	s.Model.Seed = readSeed(run)
	s.Replications = run.get("replications").whole(0, 1, maxReplications)

	// The rules and costs are checked in a model whose demand and lead time are placeholders.
	trial := s.Model
	trial.Demand = inventory.Demand{Sequence: []float64{0}}
	trial.LeadTime.Family = cmp.Or(trial.LeadTime.Family, random.Constant)
	if *top.failure == nil {
		top.check(trial.ValidateItem())
	}
	if *top.failure != nil {
		return Defaults{}, s.Locate(*top.failure)
	}
	for _, f := range []field{top.get("demand"), top.get("initial_stock"), run.get("periods"), run.get("warmup")} {
		if f.given() {
			s.addWarning(f.path, "is not used by a plan, which takes it from each item's history")
		}
	}
	return Defaults{s}, nil
}

// Portable returns the defaults as text that names no file, for ParseDefaults to read elsewhere. It leaves out the
// lead time and the typed figures, which by then are part of each item.
func (d Defaults) Portable() string {
	return (&Scenario{root: d.withoutFiles().withoutFigures()}).YAML()
}

// With returns one item's scenario, for its user to keep: the defaults without the keys that may name files, and with
// the item's own keys.
func (d Defaults) With(keys ...Override) (*Scenario, error) {
	return noHistories().parse("the item's scenario", (&Scenario{root: d.withoutFiles()}).YAML(), keys)
}

func (d Defaults) withoutFiles() *value { return d.root.without("demand", "lead_time") }

// withoutFigures returns a copy without the typed figures.
func (v *value) withoutFigures() *value {
	kept := &value{kind: v.kind, text: v.text}
	for i, child := range v.children {
		if child.isFigure {
			continue
		}
		kept.children = append(kept.children, child.withoutFigures())
		if v.kind == mapping {
			kept.keys = append(kept.keys, v.keys[i])
		}
	}
	return kept
}

// For returns the scenario of one item, from its finished model. It shares nothing that can change.
func (d Defaults) For(model inventory.Model, replications int) *Scenario {
	s := *d.Scenario
	s.Model = model
	s.Replications = cmp.Or(d.Replications, replications)
	s.replicationsGiven = true
	if model.Deterministic() {
		s.Replications = 1
	}
	s.InitialStock = strconv.FormatFloat(defaultStock(model.Item()), 'f', -1, 64)
	return &s
}

// HasOwnCosts reports whether the user has written costs or an objective as formulas.
func (d Defaults) HasOwnCosts() bool {
	return d.Objective != "" || len(d.Model.Terms)+len(d.RunTerms) > 0
}
