package plan

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/backtest"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
	"github.com/restock-sim/restock/internal/run/plan/orders"
)

// A member is one item of a group, as it stands at the start of one period.
type member struct {
	*options.Study
	decision *options.Decision
	freight  float64      // its share of the supplier's, a period
	refusal  *fault.Input // why it cannot be planned, which leaves the others to go on
	link

	// Only today has these. An item without a figure for its stock has no order.
	dated *options.Decision
	order *orders.Order
}

// try does some work on a member, unless it has been refused. It returns only an error that is not the item's own.
func (m *member) try(work func() error) error {
	var err error
	if m.refusal == nil {
		err = work()
	}
	if input, ok := errors.AsType[*fault.Input](err); ok {
		m.refusal = input
		return nil
	}
	return err
}

// A decidedGroup is a group with the policies of its items, at the start of one period.
type decidedGroup struct {
	members []*member
	cycle   *choices.Cycle // nil unless the supplier has terms
}

// decide sets the policies of a group at the start of a period, under a catalogue's prices and its supplier's terms.
func (p *Planner) decide(
	ctx context.Context, group catalogue.Group, period int, prices options.Prices,
) (*decidedGroup, error) {
	g := &decidedGroup{}
	for _, item := range group.Items {
		study := p.Study(item)
		if prices != (options.Prices{}) {
			study = study.Steered(study.Costing(period).At(prices, item))
		}
		g.members = append(g.members, &member{Study: study})
	}
	g.link(period, prices)
	var buyers []*member
	for _, m := range slices.Backward(g.members) {
		m.aim()
		if m.Item.Depot == "" {
			buyers = append(buyers, m)
		} else if err := m.tune(ctx, period); err != nil {
			return nil, err
		}
	}
	slices.Reverse(buyers)
	g.setCycle(buyers, period)
	for _, m := range buyers {
		if m.Item.ReviewPeriod != m.Given.ReviewPeriod {
			m.aim()
		}
		if err := m.tune(ctx, period); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// longestCycle is the share of a year for which an order may be meant to last, to spare freight.
const longestCycle = 0.5

// setCycle gives the members that buy outside the review period that their supplier's terms call for, and their shares
// of its freight.
func (g *decidedGroup) setCycle(buyers []*member, period int) {
	terms := g.members[0].Item.Terms
	if terms == (result.Terms{}) {
		return
	}
	var bought []*member
	var costings []choices.Member
	var items []*catalogue.Item
	var rates []float64
	for _, m := range buyers {
		if m.Item.NotOrdered == "" {
			costing := m.Costing(period)
			bought = append(bought, m)
			costings = append(costings, choices.Member{Item: m.Item, Costing: costing})
			items = append(items, m.Item)
			rates = append(rates, costing.Rate())
		}
	}
	if bought == nil {
		return
	}
	g.cycle = new(choices.CycleFor(terms, costings, longestCycle*bought[0].Year()))
	for i, share := range choices.Shares(terms, items, rates) {
		bought[i].Study = bought[i].Reviewed(g.cycle.Length)
		if alone := bought[i].alone; alone != nil {
			bought[i].alone = alone.Reviewed(g.cycle.Length)
		}
		bought[i].freight = share * g.cycle.FreightRate
	}
}

// describe returns what to expect of a member, with the levels of its decision or of a dated form of that.
func (m *member) describe(ctx context.Context, dated *options.Decision) (answer Answer, err error) {
	answer.Follows = m.decision.Follows
	answer.Searched = m.decision.Searched
	answer.Planned, err = m.Describe(ctx, m.decision, dated, m.held(dated.Covers.Next).Held())
	if err != nil {
		return answer, err
	}
	m.inChain(answer.Planned)
	answer.Planned.Expected.Cost += m.freight
	if current := answer.Planned.Current; current != nil {
		current.Cost += m.freight
	}
	return answer, nil
}

// A plannedGroup is a group as it stands today.
type plannedGroup struct {
	*decidedGroup
	answers []Answer
}

// planToday takes a group from its options to its orders. With held-out periods, the answers are those at their start,
// with today's levels and orders beside them.
func (p *Planner) planToday(ctx context.Context, group catalogue.Group, holdout int) (*plannedGroup, error) {
	decided, err := p.decide(ctx, group, len(group.Items[0].Demand), p.Prices)
	if err != nil {
		return nil, err
	}
	g := &plannedGroup{decided, make([]Answer, len(group.Items))}
	if holdout > 0 {
		g.answers, err = p.replay(ctx, group)
		if err != nil {
			return nil, err
		}
	}
	for i, m := range slices.Backward(g.members) {
		m.refusal = cmp.Or(g.answers[i].Refusal, m.refusal)
		if err := m.try(func() error { return m.propose(ctx, &g.answers[i]) }); err != nil {
			return nil, err
		}
		if m.refusal != nil {
			g.answers[i] = Answer{Refusal: m.refusal}
			m.order = nil
		}
	}
	g.choose()
	return g, nil
}

// propose states a member's levels of today, and asks for its order. Those below it must have theirs.
func (m *member) propose(ctx context.Context, answer *Answer) (err error) {
	m.dated, err = m.Dated(ctx, m.decision)
	if err != nil {
		return err
	}
	if earlier := answer.Planned; earlier != nil {
		earlier.TodayReorderLevel, earlier.TodayOrderUpTo = m.dated.Stated(m.held(m.dated.Covers.Next).Held())
	} else {
		*answer, err = m.describe(ctx, m.dated)
	}
	if err == nil && m.Item.Stock != nil {
		m.order, err = orders.Propose(ctx, m.Study, m.dated, m.beneath())
	}
	return err
}

// choose turns the proposals into orders.
func (g *plannedGroup) choose() {
	var lines []*choices.Line
	for _, m := range g.members {
		m.ration()
		if m.order != nil && m.order.CanBePlaced() && m.Item.Depot == "" {
			lines = append(lines, &m.order.Line)
		}
	}
	if g.cycle != nil {
		g.cycle.Choose(lines)
	}
	moves := map[*choices.Line][]result.Move{}
	for i, m := range g.members {
		if m.order == nil {
			continue
		}
		if m.Item.IsDepot && m.Item.Depot == "" {
			maps.Copy(moves, m.moves())
		}
		m.order.Describe(g.answers[i].Planned)
		g.answers[i].Planned.Moves = moves[&m.order.Line]
	}
}

// replay plans a group at the start of the held-out periods, and takes it through them.
func (p *Planner) replay(ctx context.Context, group catalogue.Group) ([]Answer, error) {
	g, err := p.decide(ctx, group, len(group.Items[0].Demand)-p.Holdout, p.EarlierPrices)
	if err != nil {
		return nil, err
	}
	answers := make([]Answer, len(g.members))
	var together []*backtest.Entrant
	for i, m := range g.members {
		answer := &answers[i]
		err := m.try(func() (err error) {
			*answer, err = m.describe(ctx, m.decision)
			return err
		})
		if err == nil {
			err = m.try(func() (err error) {
				entrant := &backtest.Entrant{
					Study: m.Study, Decision: m.decision, Planned: answer.Planned, Opponents: &answer.Opponents,
					Place: m.place, Shelf: m.shelf, Alone: m.alone,
				}
				if g.cycle == nil && m.place == nil {
					return backtest.Replay(ctx, entrant)
				}
				together = append(together, entrant)
				return nil
			})
		}
		if err != nil {
			return nil, err
		}
		answer.Refusal = m.refusal
	}
	if together == nil {
		return answers, nil
	}
	return answers, backtest.ReplayTogether(ctx, together, g.cycle)
}
