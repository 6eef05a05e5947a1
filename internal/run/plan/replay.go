package plan

import (
	"context"

	"github.com/restock-sim/restock/internal/run/plan/backtest"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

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
