package scenario

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
)

const maxTerms = 100

// readExpressions compiles the constants and the terms of periods and orders. Any expression but a constant may
// name a policy's parameters, so its names can be checked only once the policy is known.
func (s *Scenario) readExpressions(top field) {
	s.Constants = map[string]float64{}
	for name, f := range top.get("constants").entries {
		s.declare(name, f)
		value, err := s.constantValue(f)
		f.check(err)
		s.Constants[name] = value
	}
	s.Model.Terms = s.readTerms(top.get("terms"), "")
	s.Objective = top.get("objective").textOr("")
	for _, f := range top.get("constraints").items() {
		if f.isFigure {
			s.FillRate = f.figure
		} else {
			s.Constraints = append(s.Constraints, f.textOr(""))
		}
	}
	s.InitialStock = readInitialStock(top.get("initial_stock"))
}

func readInitialStock(f field) string {
	if strings.Contains(f.text, ",") && !strings.Contains(f.text, "(") {
		f.number() // explains a decimal comma better than the parser does
	}
	return f.textOr("")
}

const nameTaken = "already names a variable, a constant or a term; choose another name"

// declare checks the name of a constant or a term against the variables and the constants.
func (s *Scenario) declare(name string, f field) {
	f.check(dsl.CheckName(f.path, name))
	variables := inventory.Names(slices.Concat(
		new(inventory.Model).Columns(), inventory.PeriodVariables(), inventory.OrderVariables()))
	isVariable := slices.Contains(variables, name) && !slices.Contains(inventory.TrafficVariables(), name)
	if _, isConstant := s.Constants[name]; isVariable || isConstant {
		f.fail(nameTaken)
	}
	s.declared = append(s.declared, f)
}

// checkDeclared refuses a constant or a term that has the name of a result which only some rules bring, such as
// `waste`. A scenario without those rules is free to use the name.
func (s *Scenario) checkDeclared() {
	if len(s.declared) == 0 {
		return // the layout of a large network takes a while
	}
	extras := inventory.ExtraVariables()
	used := map[string]bool{}
	for _, column := range s.Model.Layout() {
		used[column.Name] = used[column.Name] || slices.Contains(extras, column.Variable)
	}
	for _, f := range s.declared {
		if used[f.path[strings.LastIndex(f.path, ".")+1:]] {
			f.fail(nameTaken)
		}
	}
}

// readTerms returns the terms of periods and orders, and keeps those of whole runs. In a network, they are a point's,
// or else the whole's.
func (s *Scenario) readTerms(section field, point string) (terms []inventory.Term) {
	if len(section.keys) > maxTerms {
		section.fail("has %d entries; the limit is %d", len(section.keys), maxTerms)
		return nil
	}
	for name, f := range section.entries {
		s.declare(name, f)
		f.section("per_period", "per_order", "per_run", "every", "in_cost")
		if term, ok := s.readTerm(name, f, point); ok {
			terms = append(terms, term)
		}
	}
	return terms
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

// readTerm reports false for a term of whole runs, which it keeps.
func (s *Scenario) readTerm(name string, f field, point string) (inventory.Term, bool) {
	period := f.get("per_period")
	order := f.get("per_order")
	run := f.get("per_run")
	given := slices.DeleteFunc([]field{period, order, run}, func(level field) bool { return !level.given() })
	if len(given) != 1 {
		f.fail("needs exactly one of per_period, per_order and per_run, as in `{per_period: \"0.1 * on_hand\"}`")
		return inventory.Term{}, false
	}
	if every := f.get("every"); every.given() && !period.given() {
		every.fail("goes only with per_period")
	}
	formula := given[0].textOr("")
	notCost := !f.get("in_cost").flag(true)
	if run.given() {
		s.RunTerms = append(s.RunTerms, RunTerm{name, formula, notCost, point})
		return inventory.Term{}, false
	}
	term := inventory.Term{
		Name: name, PerOrder: order.given(), Every: f.get("every").whole(1, 1, inventory.MaxSteps), NotCost: notCost,
	}
	compile := dsl.CompileOpenTerm
	if point == "" && s.Model.Points != nil {
		compile = dsl.CompileNetworkTerm
	}
	term, err := compile(term, formula, s.Constants)
	f.check(fault.Under(inventory.Point{Name: point}.Field(), err))
	return term, true
}
