package scenario

import (
	"strings"

	"github.com/restock-sim/restock/plugins/sdk"
)

// NoSelector is the name under which a search has no selection.
const NoSelector = "none"

// The components that a scenario gets if it names none.
const (
	defaultOptimizer = "response-surface"
	defaultSelector  = "kim-nelson"
)

// MaxBudget is the most replications of one search.
const MaxBudget = 100_000_000

// maxPolicies bounds every list of policies, since a comparison tests each pair of them.
const maxPolicies = 200

// defaultRepeats is how often a study searches each policy: enough to show the spread, in a short time.
const defaultRepeats = 5

// readChoices reads which components to use, and how.
func (s *Scenario) readChoices(top field) {
	if s.Composite() {
		s.Policy = new(s.readOwnParts(top))
	} else if f := top.get("policy"); f.given() {
		s.Policy = new(readPolicy(f))
	}
	s.Policies = s.readPolicies(top.get("policies"))

	search := top.get("search").section("optimizer", "selector", "budget", "bounds", "policies")
	s.Search = Search{
		Optimizer: readChoice(search.get("optimizer"), defaultOptimizer),
		Selector:  readChoice(search.get("selector"), defaultSelector),
		Policies:  s.readPolicies(search.get("policies")),
		Budget:    search.get("budget").whole(0, 1, MaxBudget),
		Bounds:    map[string]Bound{},
	}
	bounds := search.get("bounds").entries
	if s.Composite() {
		bounds = search.get("bounds").paths("min", "max", "step")
	}
	for name, f := range bounds {
		s.Search.Bounds[name] = readBound(f)
	}

	compare := top.get("compare").section("clusters", "correction")
	s.Compare = Compare{
		Clusters:   compare.get("clusters").whole(0, 1, maxPolicies),
		Bonferroni: compare.get("correction").choice("none", "bonferroni") == 1,
	}

	s.readStudy(top.get("study").section("repeats", "note", "published", "full"))
}

func (s *Scenario) readStudy(study field) {
	s.Study.Note = study.get("note").textOr("")
	s.Study.Repeats = study.get("repeats").whole(defaultRepeats, 1, maxPolicies)
	for path, f := range study.get("full").entries {
		s.Study.Full = append(s.Study.Full, Override{Flag: f.place(), Path: path, Value: f.textOr("")})
	}
	for _, f := range policyEntries(study.get("published")) {
		published := Published{
			Policy:  readPolicy(f, "cost", "cluster", "figures", "signs"),
			Cost:    f.get("cost").optionalNumber(),
			Cluster: f.get("cluster").whole(0, 1, maxPolicies),
			Figures: readNumbers(f.get("figures")),
			Signs:   strings.Join(strings.Fields(f.get("signs").textOr("")), ""),
		}
		later := len(study.get("published").items()) - len(s.Study.Published) - 1
		if strings.Trim(published.Signs, "+-?") != "" || len(published.Signs) > later {
			f.get("signs").fail("must have a +, - or ? for each of the next entries, of which there are %d", later)
		}
		f.need("label", "PE1")
		s.Study.Published = append(s.Study.Published, published)
	}
}

// policyEntries returns the entries of a list of policies, unless it is too long.
func policyEntries(f field) []field {
	if len(f.children) > maxPolicies {
		f.fail("has %d entries; the limit is %d", len(f.children), maxPolicies)
		return nil
	}
	return f.items()
}

// readChoice takes a bare name, or a section with the name and the options.
func readChoice(f field, fallback string, otherKeys ...string) Choice {
	choice := Choice{Name: fallback, Options: sdk.Options{}, Field: f.path}
	if f.kind == scalar {
		choice.Name = f.text
		return choice
	}
	f.section(append([]string{"name", "options"}, otherKeys...)...)
	if fallback == "" {
		f.need("name", "min-max")
	}
	choice.Name = f.get("name").textOr(fallback)
	for name, option := range f.get("options").entries {
		choice.Options[name] = option.textOr("")
	}
	return choice
}

func readPolicy(f field, otherKeys ...string) Policy {
	return Policy{
		Choice: readChoice(f, "", append(otherKeys, "params", "label")...),
		Label:  readLabel(f),
		Params: readNumbers(f.get("params")),
	}
}

func readLabel(f field) string { return strings.Join(strings.Fields(f.get("label").textOr("")), " ") }

func (s *Scenario) readPolicies(f field) (policies []Policy) {
	for _, item := range policyEntries(f) {
		s.checkVariantKeys(item)
		if s.Composite() {
			policies = append(policies, s.readVariant(item))
		} else {
			policies = append(policies, readPolicy(item, "stock_points", "expedite"))
		}
	}
	return policies
}

func readNumbers(f field) map[string]float64 {
	numbers := map[string]float64{}
	for name, entry := range f.entries {
		numbers[name] = entry.number()
	}
	return numbers
}

func readBound(f field) Bound {
	switch f.kind {
	case scalar:
		return Bound{Min: f.optionalNumber(), Max: f.optionalNumber()}
	case list:
		f.fail("is a list; write a range as `{min: 1000, max: 2000}`, or one number to fix the parameter")
	}
	f.section("min", "max", "step")
	bound := Bound{f.get("min").optionalNumber(), f.get("max").optionalNumber(), f.get("step").optionalNumber()}
	if bound.Min != nil && bound.Max != nil && *bound.Max < *bound.Min {
		f.get("max").fail("is %v; it must be at least min, %v", *bound.Max, *bound.Min)
	}
	if bound.Step != nil && *bound.Step <= 0 {
		f.get("step").fail("is %v; it must be above 0", *bound.Step)
	}
	return bound
}
