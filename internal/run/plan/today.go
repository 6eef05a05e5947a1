package plan

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/orders"
)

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
