package plan

import (
	"cmp"
	"context"
	"errors"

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
}

// try does some work on a member, unless it has been refused. It returns only an error that is not the item's own.
func (m *member) try(work func() error) error {
	if m.refusal != nil {
		return nil
	}
	err := work()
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
	g.setCycle(period)
	for _, m := range g.members {
		if err := m.try(func() (err error) {
			m.decision, err = m.Decide(ctx, period)
			return err
		}); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// longestCycle is the share of a year for which an order may be meant to last, to spare freight.
const longestCycle = 0.5

// setCycle gives the members the review period that their supplier's terms call for, and their shares of its freight.
func (g *decidedGroup) setCycle(period int) {
	terms := g.members[0].Item.Terms
	if terms == (result.Terms{}) {
		return
	}
	var bought []*member
	var costings []choices.Member
	var items []*catalogue.Item
	var rates []float64
	for _, m := range g.members {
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
		bought[i].freight = share * g.cycle.FreightRate
	}
}

// describe returns what to expect of a member, with the levels of its decision or of a dated form of that.
func (m *member) describe(ctx context.Context, dated *options.Decision) (answer Answer, err error) {
	answer.Follows = m.decision.Follows
	answer.Searched = m.decision.Searched
	answer.Planned, err = m.Describe(ctx, m.decision, dated)
	if err != nil {
		return answer, err
	}
	answer.Planned.Expected.Cost += m.freight
	if current := answer.Planned.Current; current != nil {
		current.Cost += m.freight
	}
	return answer, nil
}

// A plannedGroup is a group as it stands today. An item without a figure for its stock has no order.
type plannedGroup struct {
	*decidedGroup
	answers []Answer
	dated   []*options.Decision
	orders  []*orders.Order
}

// planToday takes a group from its options to its orders. With held-out periods, the answers are those at their start,
// with today's levels and orders beside them.
func (p *Planner) planToday(ctx context.Context, group catalogue.Group, holdout int) (*plannedGroup, error) {
	count := len(group.Items)
	decided, err := p.decide(ctx, group, len(group.Items[0].Demand), p.Prices)
	if err != nil {
		return nil, err
	}
	g := &plannedGroup{decided, make([]Answer, count), make([]*options.Decision, count), make([]*orders.Order, count)}
	if holdout > 0 {
		g.answers, err = p.replay(ctx, group)
		if err != nil {
			return nil, err
		}
	}
	for i, m := range g.members {
		m.refusal = cmp.Or(g.answers[i].Refusal, m.refusal)
		if err := m.try(func() error { return g.propose(ctx, i) }); err != nil {
			return nil, err
		}
		if m.refusal != nil {
			g.answers[i] = Answer{Refusal: m.refusal}
			g.orders[i] = nil
		}
	}
	g.choose()
	return g, nil
}

// propose states a member's levels of today, and asks for its order.
func (g *plannedGroup) propose(ctx context.Context, place int) error {
	m := g.members[place]
	dated, err := m.Dated(ctx, m.decision)
	if err != nil {
		return err
	}
	g.dated[place] = dated
	if earlier := g.answers[place].Planned; earlier != nil {
		earlier.TodayReorderLevel, earlier.TodayOrderUpTo = dated.Stated()
	} else {
		g.answers[place], err = m.describe(ctx, dated)
	}
	if err == nil && m.Item.Stock != nil {
		g.orders[place], err = orders.Propose(ctx, m.Study, dated)
	}
	return err
}

// choose turns the proposals into orders.
func (g *plannedGroup) choose() {
	var lines []*choices.Line
	for _, order := range g.orders {
		if order != nil && order.CanBePlaced() {
			lines = append(lines, &order.Line)
		}
	}
	if g.cycle != nil {
		g.cycle.Choose(lines)
	}
	for i, order := range g.orders {
		if order != nil {
			order.Describe(g.answers[i].Planned)
		}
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
				entrant := &backtest.Entrant{Study: m.Study, Decision: m.decision, Planned: answer.Planned}
				entrant.Opponents = &answer.Opponents
				if g.cycle == nil {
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
