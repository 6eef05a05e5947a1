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

// This file replays the items of one supplier side by side, each in the engine, with their orders chosen together.

// A player says what an item would order by itself in each held-out period.
type player struct {
	levels func(period int) (floor, upTo float64)
	review float64 // the periods between its looks at the stock
	// allowsForLosses says that it leaves out of an order the sales that are lost before that arrives.
	allowsForLosses bool
}

// A team is one way to order all the items: the plan's, an opponent's or that of the current settings.
type team struct {
	players  []player
	canDelay bool // it may put an order off to spare freight
}

// A game is the held-out periods of a group.
type game struct {
	entrants   []*Entrant
	cycle      *choices.Cycle
	steps      options.Steps
	simulators []*inventory.Simulator
	layouts    [][]inventory.Column
	lines      []choices.Line // what does not change from one period to the next
}

// ReplayTogether is Replay for items that share a supplier's terms. Every team pays the freight, and tops its orders up
// as the plan does. The opponents order on the plan's cycle, and the current settings whenever an item calls for it.
func ReplayTogether(ctx context.Context, entrants []*Entrant, cycle *choices.Cycle) error {
	g, err := newGame(entrants, cycle)
	if err != nil {
		return err
	}
	planned, err := g.planTeam(ctx)
	if err != nil {
		return err
	}
	outcomes, err := g.play(ctx, planned)
	if err != nil {
		return err
	}
	if err := g.playOpponents(ctx); err != nil {
		return err
	}
	current := make([]result.Outcome, len(entrants))
	if slices.ContainsFunc(entrants, func(e *Entrant) bool { return e.Planned.Current != nil }) {
		current, err = g.play(ctx, g.currentTeam(planned))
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
	}
	for _, e := range entrants {
		model := e.heldOutModel(g.steps)
		model.Terms = nil
		model.Forecasts = g.steps.Forecasts(e.Decision.Outlook.Forecasts[:e.Holdout])
		simulator, err := inventory.NewSimulator(model)
		if err != nil {
			return nil, err
		}
		g.simulators = append(g.simulators, simulator)
		g.layouts = append(g.layouts, model.Layout())

		line := choices.Line{Item: e.Item, WholeUnits: e.Decision.Forecast.WholeUnits}
		line.Usual = e.Costing(len(e.Item.Demand) - e.Holdout)
		line.Costing = line.Usual
		line.Costing.Review = e.Given.ReviewPeriod
		g.lines = append(g.lines, line)
	}
	return g, nil
}

func (g *game) planTeam(ctx context.Context) (team, error) {
	t := team{canDelay: true}
	for i, e := range g.entrants {
		levels, err := e.HeldOutLevels(ctx, e.Decision)
		if err != nil {
			return t, err
		}
		t.players = append(t.players, player{
			levels: func(period int) (floor, upTo float64) {
				return forecast.Floor(levels[period].ReorderLevel, g.lines[i].WholeUnits), levels[period].OrderUpTo
			},
			review: e.Given.ReviewPeriod, allowsForLosses: e.Item.Model.Rules.LostSales && e.Decision.AllowsForLosses(),
		})
	}
	return t, nil
}

// currentTeam returns the current settings, with the plan's for the items that have none.
func (g *game) currentTeam(planned team) team {
	t := team{players: slices.Clone(planned.players)}
	for i, e := range g.entrants {
		current := e.Given.Current
		if current == nil {
			t.players[i].review = e.Item.ReviewPeriod
			continue
		}
		floor := current.OrderUpTo
		if current.ReorderLevel != nil {
			floor = forecast.Floor(*current.ReorderLevel, g.lines[i].WholeUnits)
		}
		t.players[i] = player{
			levels: func(int) (float64, float64) { return floor, current.OrderUpTo }, review: e.Given.ReviewPeriod,
		}
	}
	return t
}

// playOpponents plays each of the usual methods under each safety factor. An item that has no rule of a name follows the
// formula.
func (g *game) playOpponents(ctx context.Context) error {
	all := make([][]rule, len(g.entrants))
	for i, e := range g.entrants {
		all[i] = rules(e.Study)
	}
	hasTarget := slices.ContainsFunc(g.entrants, func(e *Entrant) bool { return len(e.factors()) > 1 })
	for _, named := range slices.MaxFunc(all, func(a, b []rule) int { return len(a) - len(b) }) {
		var outcomes [][]result.Outcome // by factor and item
		for place := 0; place == 0 || hasTarget && place <= len(safetyFactors()); place++ {
			var t team
			for i, e := range g.entrants {
				own := all[i][max(0, slices.IndexFunc(all[i], func(r rule) bool { return r.name == named.name }))]
				factors := e.factors()
				t.players = append(t.players, player{
					levels: own.levels(e.Study, factors[place%len(factors)]), review: own.review / float64(e.Steps),
				})
			}
			played, err := g.play(ctx, t)
			if err != nil {
				return err
			}
			outcomes = append(outcomes, played)
		}
		for i, e := range g.entrants {
			var own []result.Outcome
			for _, played := range outcomes {
				own = append(own, played[i])
			}
			*e.Opponents = append(*e.Opponents, newOpponent(named.name, own))
		}
	}
	return nil
}

// play takes a team through the held-out periods, and returns each item's outcome with its share of the freight.
func (g *game) play(ctx context.Context, t team) ([]result.Outcome, error) {
	runs := make([]inventory.Stepper, len(g.entrants))
	for i, simulator := range g.simulators {
		_, upTo := t.players[i].levels(0)
		runs[i] = simulator.StartStepper(&inventory.Candidate{InitialStock: max(0, upTo)}, 0)
	}
	freight := make([]float64, len(runs))
	periods := g.entrants[0].Holdout
	for step := 0; step < periods*int(g.steps) && ctx.Err() == nil; step++ {
		lines := make([]*choices.Line, len(runs))
		for i, run := range runs {
			reviews := run.Reviews()
			if len(reviews) == 0 {
				_, err := run.Result()
				return nil, err
			}
			lines[i] = g.line(i, step, t.players[i], reviews[0].State)
		}
		floats.Add(freight, g.choose(lines, t.canDelay))
		for i, run := range runs {
			run.Answer([]float64{lines[i].Quantity})
		}
	}
	outcomes := make([]result.Outcome, len(runs))
	for i, run := range runs {
		run.Reviews() // which runs to the end
		row, err := run.Result()
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		outcomes[i] = g.steps.Outcome(meansOf(row, g.layouts[i], ""))
		outcomes[i].Cost += freight[i] / float64(periods)
	}
	return outcomes, nil
}

// line returns what an item asks for in a step.
func (g *game) line(place, step int, p player, state *inventory.State) *choices.Line {
	e := g.entrants[place]
	period := step / int(g.steps)
	line := g.lines[place]
	line.Usual.Forecast = &e.Decision.Outlook.Forecasts[period]
	line.Costing.Forecast = line.Usual.Forecast
	line.Floor, line.UpTo = p.levels(period)
	line.Position = state.Level()
	line.Most = line.Usual.Forecast.Mean(e.Item.LeadTime()+e.LongestStock()) - line.Position
	if p.allowsForLosses && line.Position < line.Floor {
		line.Position += math.Round(forecast.LostBeforeDelivery(state, e.Item.LeadTime()*float64(g.steps)))
	}
	every := max(1, p.review*float64(g.steps))
	isDue := math.Floor(float64(step)/every+result.RoundingError) > math.Floor(float64(step-1)/every+result.RoundingError)
	if isDue && line.Position < line.Floor-result.RoundingError {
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
