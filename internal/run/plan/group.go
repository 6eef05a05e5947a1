package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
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
