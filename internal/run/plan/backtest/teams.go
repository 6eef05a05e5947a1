package backtest

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A player says what an item would order by itself in each held-out period.
type player struct {
	levels func(period int) (floor, upTo float64)
	review float64 // the periods between its looks at the stock
	// allowsForLosses says that it leaves out of an order the sales that are lost before that arrives.
	allowsForLosses bool
}

// A team is one way to order all the items: the plan's, an opponent's or that of the current settings.
type team struct {
	players    []player
	canDelay   bool // it may put an order off to spare freight
	seesChains bool // a depot buys against the stock below it, and chooses who goes short
}

// teamOf returns the team that follows a decision of each item, as a study of it has made that.
func (g *game) teamOf(
	ctx context.Context, decide func(*Entrant) (*options.Study, *options.Decision, error),
) (team, error) {
	t := team{canDelay: true}
	for _, e := range g.entrants {
		study, d, err := decide(e)
		if err != nil {
			return t, err
		}
		levels, err := study.HeldOutLevels(ctx, d)
		if err != nil {
			return t, err
		}
		t.players = append(t.players, player{
			levels: func(period int) (floor, upTo float64) {
				return forecast.Floor(levels[period].ReorderLevel, d.Forecast.WholeUnits), levels[period].OrderUpTo
			},
			review: e.Given.ReviewPeriod, allowsForLosses: e.Given.Model.Rules.LostSales && d.AllowsForLosses(),
		})
	}
	return t, nil
}

func (g *game) planTeam(ctx context.Context) (team, error) {
	t, err := g.teamOf(ctx, func(e *Entrant) (*options.Study, *options.Decision, error) {
		return e.Study, e.Decision, nil
	})
	t.seesChains = true
	return t, err
}

// currentTeam returns the current settings. An item that has none is planned by itself.
func (g *game) currentTeam(alone team) team {
	t := team{players: slices.Clone(alone.players)}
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

// playOpponent adds an opponent to every item. It has a team under the items' own safety factors, with a rung of 0, and
// under a target one for each rung of the ladder, from 1 on.
func (g *game) playOpponent(ctx context.Context, name string, teamAt func(rung int) team) error {
	hasTarget := slices.ContainsFunc(g.entrants, func(e *Entrant) bool { return len(e.factors()) > 1 })
	outcomes := make([][]result.Outcome, len(g.entrants))
	for rung := 0; rung == 0 || hasTarget && rung <= len(safetyFactors()); rung++ {
		played, err := g.play(ctx, teamAt(rung))
		if err != nil {
			return err
		}
		for i, outcome := range played {
			outcomes[i] = append(outcomes[i], outcome)
		}
	}
	for i, e := range g.entrants {
		*e.Opponents = append(*e.Opponents, newOpponent(name, outcomes[i]))
	}
	return nil
}

// playRules plays each of the usual methods. An item that has no rule of a name follows the formula.
func (g *game) playRules(ctx context.Context) error {
	all := make([][]rule, len(g.entrants))
	for i, e := range g.entrants {
		all[i] = rules(e.Study)
	}
	for _, named := range slices.MaxFunc(all, func(a, b []rule) int { return len(a) - len(b) }) {
		if err := g.playOpponent(ctx, named.name, func(rung int) (t team) {
			for i, e := range g.entrants {
				own := all[i][max(0, slices.IndexFunc(all[i], func(r rule) bool { return r.name == named.name }))]
				factors := e.factors()
				t.players = append(t.players, player{
					levels: own.levels(e.Study, factors[rung%len(factors)]), review: own.review / float64(e.Steps),
				})
			}
			return t
		}); err != nil {
			return err
		}
	}
	return nil
}

const aloneName = "each location by itself"

// playAlone plays the plan's own method with every location planned by itself, and returns that team.
func (g *game) playAlone(ctx context.Context) (team, error) {
	alone, err := g.teamOf(ctx, func(e *Entrant) (*options.Study, *options.Decision, error) {
		if e.Alone == nil {
			return e.Study, e.Decision, nil
		}
		d, err := e.Alone.Decide(ctx, len(e.Item.Demand)-e.Holdout)
		return e.Alone, d, err
	})
	if err != nil {
		return alone, err
	}
	return alone, g.playOpponent(ctx, aloneName, func(rung int) team {
		t := team{players: slices.Clone(alone.players), canDelay: true}
		for i, e := range g.entrants {
			// Its levels have a safety stock already, so the ladder's factors count from a usual one, and in smaller
			// steps.
			const usualFactor, step = 1.6, 0.5
			if factors := e.factors(); rung > 0 && rung < len(factors) {
				sd := e.Decision.Outlook.Forecasts[0].SD(e.Item.Cover())
				more := math.Round(step * (factors[rung] - usualFactor) * sd)
				t.players[i].levels = func(period int) (floor, upTo float64) {
					floor, upTo = alone.players[i].levels(period)
					return max(0, floor+more), max(0, upTo+more)
				}
			}
		}
		return t
	})
}
