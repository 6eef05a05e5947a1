package scenario

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
)

const maxTerms = 100

// readExpressions compiles the constants and the terms of periods and orders. Any expression but a constant may
// name a policy's parameters, so its names can be checked only once the policy is known.
func (s *Scenario) readExpressions(top field) {
	taken := slices.Concat(
		inventory.Names(s.Model.Columns()),
		inventory.Names(inventory.PeriodVariables()),
		inventory.Names(inventory.OrderVariables()),
	)
	taken = slices.DeleteFunc(taken, func(name string) bool {
		return slices.Contains(inventory.TrafficVariables(), name)
	})
	declare := func(name string, f field) {
		f.check(dsl.CheckName(f.path, name))
		if slices.Contains(taken, name) {
			f.fail("already names a variable, a constant or a term; choose another name")
		}
		taken = append(taken, name)
	}

	s.Constants = map[string]float64{}
	for name, f := range top.get("constants").entries {
		declare(name, f)
		value, err := s.constantValue(f)
		f.check(err)
		s.Constants[name] = value
	}
	if terms := top.get("terms"); len(terms.keys) > maxTerms {
		terms.fail("has %d entries; the limit is %d", len(terms.keys), maxTerms)
	}
	for name, f := range top.get("terms").entries {
		declare(name, f)
		s.readTerm(name, f.section("per_period", "per_order", "per_run", "every", "in_cost"))
	}

	s.Objective = top.get("objective").textOr("")
	for _, f := range top.get("constraints").items() {
		s.Constraints = append(s.Constraints, f.textOr(""))
	}
	s.InitialStock = top.get("initial_stock").textOr("")
	if f := top.get("initial_stock"); strings.Contains(f.text, ",") && !strings.Contains(f.text, "(") {
		f.number() // explains a decimal comma better than the parser does
	}
}

// readRate takes a number, or an expression over the constants.
func (s *Scenario) readRate(f field) float64 {
	_, notNumber := strconv.ParseFloat(strings.ReplaceAll(f.text, "_", ""), 64)
	if notNumber == nil || !strings.ContainsFunc(f.text, unicode.IsLetter) && !strings.ContainsAny(f.text, "*/+(") {
		return f.number()
	}
	rate, err := s.constantValue(f)
	if err != nil && len(s.Constants) == 0 {
		f.fail("is %s; it must be a number, or an expression over `constants`", f.describe())
	}
	f.check(err)
	return rate
}

func (s *Scenario) constantValue(f field) (float64, error) {
	expression, err := dsl.Compile(f.path, f.textOr(""), dsl.Scope{Constants: s.Constants})
	if err != nil {
		return 0, err
	}
	return expression.Value(nil)
}

func (s *Scenario) readTerm(name string, f field) {
	period := f.get("per_period")
	order := f.get("per_order")
	run := f.get("per_run")
	given := slices.DeleteFunc([]field{period, order, run}, func(level field) bool { return !level.given() })
	if len(given) != 1 {
		f.fail("needs exactly one of per_period, per_order and per_run, as in `{per_period: \"0.1 * on_hand\"}`")
		return
	}
	if every := f.get("every"); every.given() && !period.given() {
		every.fail("goes only with per_period")
	}
	formula := given[0].textOr("")
	notCost := !f.get("in_cost").flag(true)
	if run.given() {
		s.RunTerms = append(s.RunTerms, RunTerm{name, formula, notCost})
		return
	}
	term := inventory.Term{
		Name: name, PerOrder: order.given(), Every: f.get("every").whole(1, 1, inventory.MaxSteps), NotCost: notCost,
	}
	term, err := dsl.CompileOpenTerm(term, formula, s.Constants)
	f.check(err)
	s.Model.Terms = append(s.Model.Terms, term)
}
