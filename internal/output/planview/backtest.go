package planview

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

func outcomes(r *result.Plan) *render.Table {
	return &render.Table{Header: []string{"", "cost a " + r.Period, "fill rate", "units on hand"}}
}

func outcomeRow(name string, o result.Outcome) []string {
	return []string{name, format.Figure(o.Cost), format.Percent(o.FillRate), format.Figure(o.OnHand)}
}

func lessOrMore(amount, other float64) string {
	switch {
	case other <= 0:
		return format.Figure(amount-other) + " more"
	case amount > other:
		return format.Percent(amount/other-1) + " more"
	}
	return format.Percent(1-amount/other) + " less"
}

func backtest(r *result.Plan, to Audience) render.Section {
	b := r.Backtest
	switch {
	case b == nil:
		return render.Section{Heading: "How sure", Text: []string{
			"Add " + to.Setting("holdout", "N") +
				" to plan without the last N periods, and test the plan on them against the usual methods.",
		}}
	case b.Items == 0:
		return render.Section{Heading: "Backtest", Text: []string{
			"Every held-out period is blank or out of stock, so there is nothing to replay.",
		}}
	}
	section := render.Section{
		Heading: "Backtest on the last " + format.Counted(b.Periods, r.Period),
		Text:    []string{verdict(b) + caveat(b)},
		Table:   opponents(r),
	}
	if b.BelowTarget > 0 {
		section.Text = append(section.Text,
			"In these periods it fell short of the fill-rate target on "+items(b.BelowTarget)+".")
	}
	method := "The formula keeps one level: the mean demand of the lead time and a " + r.Period +
		", plus normal safety stock."
	if len(b.Opponents) > 0 {
		method += " The others work out that level again in every " + r.Period + ", from their own forecast."
	}
	if b.WithLots != nil {
		method += " All but the usual formula add an economic order quantity."
	}
	if b.AtEqualService {
		method += " The figures to match are with the safety stock at which a method serves as much as the plan."
	}
	scope := "It covers " + items(b.Items) + "."
	if b.Items < r.Planned {
		scope = fmt.Sprintf("It covers %s of the %s; the others have no known demand in those periods.",
			format.Count(b.Items), items(r.Planned))
	}
	if b.Uncosted > 0 {
		scope += fmt.Sprintf(" Of their periods, %s were blank or out of stock, and are not costed. "+
			"Stockouts tend to fall in busy periods, so this favours whichever method holds less.",
			format.Percent(float64(b.Uncosted)/float64(b.Items*b.Periods)))
	}
	if !r.Follows {
		scope += " The plan's settings stay as they were chosen before them."
	}
	if !to.SeesToday {
		scope += " The levels are as of their start; run without " + to.Setting("holdout", "") + " for today's."
	}
	if r.Today != "" {
		scope += " The orders are today's, from the whole history."
	}
	section.Notes = []string{method, scope}
	return section
}

func opponents(r *result.Plan) *render.Table {
	b := r.Backtest
	table := outcomes(r)
	table.Add(outcomeRow("this plan", b.Plan)...)
	if len(b.Opponents) == 0 { // a plan that an earlier release has stored
		table.Add(outcomeRow("the usual formula", b.Formula)...)
		if b.WithLots != nil {
			table.Add(outcomeRow("the formula with lots", *b.WithLots)...)
		}
	}
	if b.AtEqualService {
		table.Header = append(table.Header, "cost to match", "units to match")
		table.Rows[0] = append(table.Rows[0], format.Figure(b.Plan.Cost), format.Figure(b.Plan.OnHand))
	}
	for _, opponent := range b.Opponents {
		row := outcomeRow(opponent.Name, opponent.Outcome)
		if opponent.AtEqualService != nil {
			row = append(row, format.Figure(opponent.AtEqualService.Cost),
				format.Figure(opponent.AtEqualService.OnHand))
		} else if b.AtEqualService {
			row = append(row, "", "")
		}
		table.Add(row...)
	}
	return table
}

// verdict sets the plan against its strongest opponent. It gives the service with the cost, since a saving may have
// been bought with it.
func verdict(b *result.Backtest) string {
	strongest := result.Opponent{Name: "the usual formula", Outcome: b.Formula}
	if b.WithLots != nil && b.WithLots.Cost < b.Formula.Cost {
		strongest = result.Opponent{Name: "the formula with lots", Outcome: *b.WithLots}
	}
	strongest = *cmp.Or(strongestOpponent(b), &strongest)
	served := format.Percent(b.Plan.FillRate)
	switch equal := strongest.AtEqualService; {
	case equal != nil:
		return fmt.Sprintf("The plan serves %s at once. It holds %s stock and costs %s than the best of the usual "+
			"methods would to serve as much: %s.",
			served, lessOrMore(b.Plan.OnHand, equal.OnHand), lessOrMore(b.Plan.Cost, equal.Cost), strongest.Name)
	case b.AtEqualService:
		return fmt.Sprintf("The plan serves %s at once. None of the usual methods serves as much, "+
			"even with ten standard deviations of safety stock.", served)
	}
	return fmt.Sprintf("The plan costs %s than the best of the usual methods, %s, "+
		"and serves %s at once against its %s.",
		lessOrMore(b.Plan.Cost, strongest.Cost), strongest.Name, served, format.Percent(strongest.FillRate))
}

// shortVerdict is for a buyer who may not open the backtest.
func shortVerdict(r *result.Plan) string {
	b := r.Backtest
	if b == nil || b.Items == 0 {
		return "The plan expects to serve " + format.Percent(r.Total.FillRate) + " at once, untested."
	}
	sentence := fmt.Sprintf("Tried on the last %s, this way of ordering served %s of demand at once",
		format.Counted(b.Periods, r.Period), format.Percent(b.Plan.FillRate))
	if best := strongestOpponent(b); best != nil {
		sentence += ", and cost " + lessOrMore(b.Plan.Cost, cmp.Or(best.AtEqualService, &best.Outcome).Cost) +
			" than the best of the usual methods"
		if best.AtEqualService != nil {
			sentence += " would to serve as much"
		}
	}
	return sentence + "." + caveat(b)
}

// caveat says so if a backtest is too small to rank the methods. At a fill rate of 98%, two hundred periods of an item
// hold only a handful of shortages.
func caveat(b *result.Backtest) string {
	const fewestPeriods = 200
	if b.Items*b.Periods >= fewestPeriods {
		return ""
	}
	return " So few items and periods leave much to chance."
}

// strongestOpponent returns nil if the backtest names none.
func strongestOpponent(b *result.Backtest) *result.Opponent {
	if at := slices.IndexFunc(b.Opponents, func(o result.Opponent) bool { return o.Name == b.Strongest }); at >= 0 {
		return &b.Opponents[at]
	}
	return nil
}

// againstCurrent compares the plan with the current settings, on the held-out periods if there are any.
func againstCurrent(r *result.Plan, to Audience) render.Section {
	versus := r.Current
	basis := "on the demand that the plan was chosen for, which flatters it; " +
		to.Setting("holdout", "") + " gives a fair test"
	if r.Backtest != nil {
		versus = r.Backtest.Current
		basis = "on the held-out periods"
	}
	if versus == nil {
		return render.Section{}
	}
	table := outcomes(r)
	table.Add(outcomeRow("this plan", versus.Plan)...)
	table.Add(outcomeRow("the current settings", versus.Current)...)
	text := "The plan costs " + lessOrMore(versus.Plan.Cost, versus.Current.Cost)
	if r.PeriodsInYear > 0 {
		yearly := r.PeriodsInYear * math.Abs(versus.Current.Cost-versus.Plan.Cost)
		text += ", which at that rate is " + format.Figure(yearly) + " a year"
	}
	return render.Section{
		Heading: "Against the current settings", Text: []string{text + "."}, Table: table,
		Notes: []string{"It covers the " + items(versus.Items) + " with current settings, " + basis + "."},
	}
}
