package plan

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/result"
)

// This file finds what a planner should look at before trusting an item's levels, or a whole plan.

// doubts returns the exceptions that an item's own files give rise to.
func (r *Request) doubts(it *Item, series history.Series, a itemlist.Attributes) (doubts []string) {
	if r.Items != nil {
		listed, ok := r.Items.Find(series.Name)
		if !ok {
			doubts = append(doubts, r.unlisted(series.Name))
		} else if listed.Price == nil && a.Price != nil && r.listHasPrices {
			doubts = append(doubts, fmt.Sprintf("the item list has no price for it, so it takes the %v of the demand's file", *a.Price))
		}
	}
	if took, ok := r.observedLeadTime(series.Name, a); ok {
		if listed, _ := it.Model.LeadTime.Moments(); math.Abs(took-listed) > max(listed/5, 0.5) {
			doubts = append(doubts, fmt.Sprintf("its purchase orders took %.3g %ss, but it is planned on the listed %.3g", took, r.Demand.Period, listed))
		}
	}
	if silent := silence(it.Training); silent > 0 {
		doubts = append(doubts, fmt.Sprintf("it has had no demand for %d %ss; check that it still sells", silent, r.Demand.Period.Noun()))
	}
	return doubts
}

// observedLeadTime returns the mean of an item's own purchase orders, where a listed lead time overrides them.
func (r *Request) observedLeadTime(name string, a itemlist.Attributes) (periods float64, ok bool) {
	if r.Supply == nil || a.LeadTime == nil || r.Demand.Period == calendar.Unknown {
		return 0, false
	}
	orders := r.Supply.For(name, a.Supplier)
	return orders.Mean / r.Demand.Period.Days(), orders.Basis == fit.OwnOrders
}

// unlisted says that the item list lacks an item, and whether a spreadsheet may have dropped its zeros.
func (r *Request) unlisted(name string) string {
	if like, ok := r.listedCodes[strings.TrimLeft(name, "0")]; ok {
		return fmt.Sprintf("it is not in the item list, which has %q; make the codes the same", like)
	}
	return "it is not in the item list"
}

// silence returns the last periods without demand, if they are too many to be chance: over twice the
// longest earlier gap, and less likely than one in a thousand at the earlier rate.
func silence(demand []float64) int {
	gap, longest, zeros := 0, 0, 0
	for _, quantity := range demand {
		if gap++; quantity > 0 {
			gap, longest, zeros = 0, max(longest, gap-1), zeros+gap-1
		}
	}
	chance := math.Pow(float64(zeros+1)/float64(len(demand)-gap+2), float64(gap))
	if gap == len(demand) || gap <= 2*longest || gap < 3 || chance >= 0.001 {
		return 0
	}
	return gap
}

// verdicts returns the exceptions that come of an item's decision.
func (p *Planner) verdicts(it *Item, d decision, r result.PlannedItem) (verdicts []string) {
	target, served := p.target(it), r.Expected.FillRate
	switch {
	case slices.Max(it.Training) == 0:
		return []string{"it has had no demand, so it orders nothing"}
	case target > 0 && served < 0.995*target && d.feasible:
		verdicts = append(verdicts, fmt.Sprintf("it served %.1f%% of its own history, against a target of %.4g%%; that may be bad luck, but a higher target would guard against it", 100*served, 100*target))
	case target > 0 && served < target && !d.feasible:
		verdicts = append(verdicts, fmt.Sprintf("no setting was found to meet its target of %.4g%%; this one served %.1f%% of its history", 100*target, 100*served))
	case !d.feasible && slices.ContainsFunc(d.replayed.Slack, func(slack float64) bool { return slack < 0 }):
		verdicts = append(verdicts, "no setting was found to meet the constraints; this is the nearest")
	case slices.ContainsFunc(d.replayed.Slack, func(slack float64) bool { return slack < -0.005 }):
		verdicts = append(verdicts, "on its own history it misses a constraint; that may be bad luck, but a stricter limit would guard against it")
	}
	if c := r.Current; c != nil && c.Cost < 0.99*r.Expected.Cost && c.FillRate >= min(served, max(target, served-0.005)) {
		verdicts = append(verdicts, "on its history the current settings cost less and served as well, so consider keeping them")
	}
	if !adapts(p.defaults) {
		pattern := fit.Series(history.Series{Values: it.Training}, p.basis.Period)
		if change := pattern.Trend.Slope * float64(len(it.Training)); pattern.Trend.Significant && math.Abs(change) > pattern.Mean/2 {
			direction := map[bool]string{true: "rising", false: "falling"}[change > 0]
			verdicts = append(verdicts, "its demand is "+direction+", but these fixed levels rest on the whole history")
		}
	}
	return verdicts
}

// Warnings returns what looks wrong in a prepared request as a whole.
func (r *Request) Warnings() (warnings []string) {
	var priced, dear, listed int
	for _, it := range r.items {
		if days := r.Demand.Period.Days(); it.Price != nil && *it.Price > 0 && days > 0 {
			if priced++; it.Model.Costs.Holding*calendar.Year.Days()/days > 1.001**it.Price {
				dear++
			}
		}
		if it.leadTimeListed {
			listed++
		}
	}
	if 2*dear > priced {
		warnings = append(warnings, fmt.Sprintf("for %d of %d items, holding a unit for a year costs more than its price; "+
			"--holding is the cost of one %s, and a share a year is --holding-rate 25%%", dear, priced, r.Demand.Period))
	}
	if r.Supply != nil && listed > 0 {
		warnings = append(warnings, fmt.Sprintf("for %d of %d items, the listed lead time counts instead of the purchase orders; "+
			"to plan on the orders, clear those cells", listed, len(r.items)))
	}
	return warnings
}

// OrdersAreFree reports whether nothing in a prepared request speaks for ordering in lots.
func (r *Request) OrdersAreFree() bool {
	return len(r.Defaults.Model.Terms) == 0 && !slices.ContainsFunc(r.items, func(it *Item) bool { return it.Model.Costs.Order > 0 })
}
