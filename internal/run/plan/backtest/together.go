package backtest

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// This file replays the items of a group side by side in the engine, with their orders chosen together.

// A game is the held-out periods of a group.
type game struct {
	entrants []*Entrant
	below    [][]int // the entrants that each supplies
	chains   []*chain
	cycle    *choices.Cycle // nil unless the supplier has terms
	steps    options.Steps
	lines    []choices.Line // what does not change from one period to the next
}

// ReplayTogether is Replay for items that share a supplier's terms or a depot, which comes before those that it
// supplies. Every team pays the freight, and tops its orders up as the plan does. The opponents order on the plan's
// cycle, and the current settings whenever an item calls for it.
func ReplayTogether(ctx context.Context, entrants []*Entrant, cycle *choices.Cycle) error {
	g, err := newGame(entrants, cycle)
	if err != nil {
		return err
	}
	plan, err := g.planTeam(ctx)
	if err != nil {
		return err
	}
	outcomes, err := g.play(ctx, plan)
	if err == nil {
		err = g.playRules(ctx)
	}
	alone := plan
	if err == nil && len(g.chains) < len(entrants) {
		alone, err = g.playAlone(ctx)
	}
	current := make([]result.Outcome, len(entrants))
	if err == nil && slices.ContainsFunc(entrants, func(e *Entrant) bool { return e.Given.Current != nil }) {
		current, err = g.play(ctx, g.currentTeam(alone))
	}
	for i := 0; err == nil && i < len(entrants); i++ {
		entrants[i].record(outcomes[i], current[i])
	}
	return err
}

func newGame(entrants []*Entrant, cycle *choices.Cycle) (*game, error) {
	g := &game{entrants: entrants, cycle: cycle, steps: 1}
	for _, e := range entrants {
		g.steps = max(g.steps, options.StepsIn(e.Given.ReviewPeriod))
		line := choices.Line{Item: e.Item, WholeUnits: e.Decision.Forecast.WholeUnits}
		line.Usual = e.Costing(len(e.Item.Demand) - e.Holdout)
		line.Costing = line.Usual
		line.Costing.Review = e.Given.ReviewPeriod
		g.lines = append(g.lines, line)
	}
	for _, buyer := range g.link() {
		c, err := g.newChain(buyer)
		if err != nil {
			return nil, err
		}
		g.chains = append(g.chains, c)
	}
	return g, nil
}

// play takes a team through the held-out periods, and returns each item's outcome with its share of the freight.
func (g *game) play(ctx context.Context, t team) ([]result.Outcome, error) {
	runs := make([]inventory.Stepper, len(g.chains))
	for i, c := range g.chains {
		runs[i] = c.start(t)
	}
	freight := make([]float64, len(runs))
	lines, bought := make([]*choices.Line, len(g.entrants)), make([]*choices.Line, len(runs))
	reviews := make([][]inventory.Review, len(runs))
	periods := g.entrants[0].Holdout
	for step := 0; step < periods*int(g.steps) && ctx.Err() == nil; step++ {
		for i, c := range g.chains {
			reviews[i] = runs[i].Reviews()
			if len(reviews[i]) == 0 {
				_, err := runs[i].Result()
				return nil, err
			}
			g.ask(c, t, step, reviews[i][0], lines)
			bought[i] = lines[c.members[0]]
		}
		if g.cycle != nil {
			floats.Add(freight, g.choose(bought, t.canDelay))
		}
		for i, c := range g.chains {
			c.answer(runs[i], reviews[i], lines)
		}
	}
	outcomes := make([]result.Outcome, len(lines))
	for i, c := range g.chains {
		runs[i].Reviews() // which runs to the end
		row, err := runs[i].Result()
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		for point, member := range c.members {
			outcomes[member] = g.steps.Outcome(meansOf(row, c.layout, c.points[point]))
		}
		outcomes[c.members[0]].Cost += freight[i] / float64(periods)
	}
	return outcomes, nil
}

// line returns what an item asks for in a step. Those that it supplies must have their lines.
func (g *game) line(place, step int, t team, state *inventory.State, lines []*choices.Line) *choices.Line {
	e, p := g.entrants[place], t.players[place]
	period := step / int(g.steps)
	line := g.lines[place]
	line.Usual.Forecast = &e.Decision.Outlook.Forecasts[period]
	line.Costing.Forecast = line.Usual.Forecast
	line.Floor, line.UpTo = p.levels(period)
	line.Position = state.Level()
	switch {
	case g.below[place] != nil && t.seesChains:
		line.Position = g.chainPosition(place, p, line.Position, line.Usual.Forecast, lines)
	case g.below[place] == nil && p.allowsForLosses && line.Position < line.Floor:
		line.Position += math.Round(forecast.LostBeforeDelivery(state, e.Item.LeadTime()*float64(g.steps)))
	}
	line.Most = line.Usual.Forecast.Mean(e.Item.LeadTime()+e.LongestStock()) - line.Position
	every := max(1, p.review*float64(g.steps))
	reviewsBy := func(step int) float64 { return math.Floor(float64(step)/every + result.RoundingError) }
	if reviewsBy(step) > reviewsBy(step-1) && line.Position < line.Floor-result.RoundingError {
		line.Wanted = line.UpTo - line.Position
	}
	line.Accept()
	return &line
}

// choose settles a step's order, and returns each line's share of its freight.
func (g *game) choose(lines []*choices.Line, canDelay bool) []float64 {
	if canDelay {
		g.cycle.Choose(lines)
	} else {
		g.cycle.Complete(lines)
	}
	items := make([]*catalogue.Item, len(lines))
	quantities := make([]float64, len(lines))
	for i, line := range lines {
		items[i], quantities[i] = line.Item, line.Quantity
	}
	shares := choices.Shares(g.cycle.Terms, items, quantities)
	floats.Scale(g.cycle.Freight(choices.LoadOf(lines)), shares)
	return shares
}

// meansOf returns the figures of one stock point of a run, or with "" of the whole.
func meansOf(row inventory.Row, layout []inventory.Column, point string) experiment.Means {
	own := row[layout[slices.IndexFunc(layout, func(c inventory.Column) bool { return c.Point == point })].First:]
	means := experiment.Means{
		Cost: own[inventory.Cost], Demand: own[inventory.MeanDemand], Unmet: own[inventory.MeanUnmet],
		OnHand: own[inventory.MeanOnHand],
	}
	isWaste := func(c inventory.Column) bool { return c.Point == point && c.Name == "wasted" }
	if at := slices.IndexFunc(layout, isWaste); at >= 0 {
		means.Wasted = row[at]
	}
	return means
}
