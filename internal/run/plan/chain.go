package plan

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// This file takes a depot and its shops through the stages together.

// A link is a member's part in a chain. It is empty for an item that neither has a depot nor is one.
type link struct {
	place *choices.Place
	below []*member
	alone *options.Study // as it would be planned by itself
	// assumed is what its depot's forecast takes it to sell, if only the member has one from the user.
	assumed *inventory.Forecast
	// A depot with customers of its own keeps a shelf for them.
	shelf *choices.Place
	own   choices.Member // their item, at its own costs
}

// link joins the members to their depots, which come before them.
func (g *decidedGroup) link(period int, prices options.Prices) {
	depots := map[string]*member{}
	for _, m := range g.members {
		depot := depots[m.Item.Depot]
		if depot == nil && !m.Item.IsDepot {
			continue
		}
		m.alone = m.Study
		m.place = &choices.Place{Wants: m.Costing(period), LosesSales: m.Item.Model.Rules.LostSales}
		if depot != nil {
			m.place.Depth, m.place.Credit = depot.place.Depth+1, depot.place.Wants.Costs.Holding
			depot.below = append(depot.below, m)
		}
		if depot != nil && depot.Item.Forecast == nil && m.Item.Forecast != nil {
			untold := *m.Item
			untold.Forecast = nil
			m.assumed = m.Tuner.Study(&untold).Costing(period).Forecast
		}
		if m.Item.IsDepot {
			depots[m.Item.Name] = m
		}
	}
	for _, m := range depots {
		if own := m.Given.Selling(); own != nil {
			own.ReviewPeriod = m.Item.ReviewPeriod
			for _, other := range m.below {
				own.ReviewPeriod = min(own.ReviewPeriod, other.Item.ReviewPeriod)
			}
			m.own = choices.Member{Item: own, Costing: m.Tuner.Study(own).Costing(period)}
			m.shelf = &choices.Place{
				Wants: m.own.At(prices, own), Depth: m.place.Depth + 1,
				Credit: m.place.Wants.Costs.Holding, LosesSales: m.place.LosesSales,
			}
			aim := m.shelf.Aim()
			floor, upTo := aim.Cover().Levels(1)
			m.shelf.Set(aim, floor, upTo)
		}
	}
}

// aim gives a member of a chain the costs that its policy is tuned by. Those below it must be decided.
func (m *member) aim() {
	if m.place == nil {
		return
	}
	m.place.Wants.Review = m.Item.ReviewPeriod
	m.place.Below = nil
	if m.shelf != nil {
		m.place.Below = append(m.place.Below, m.shelf)
	}
	for _, other := range m.below {
		if other.refusal == nil && other.Item.NotOrdered == "" {
			m.place.Below = append(m.place.Below, other.place)
		}
	}
	m.Study = m.Steered(m.place.Aim())
}

// tune decides a member's policy.
func (m *member) tune(ctx context.Context, period int) error {
	return m.try(func() (err error) {
		m.decision, err = m.Decide(ctx, period)
		if err != nil || m.place == nil {
			return err
		}
		floor, upTo := m.decision.StartingStock(), m.decision.StartingStock()
		if levels := m.decision.Levels; levels != nil {
			floor = min(upTo, forecast.Floor(levels.ReorderLevel, m.decision.Forecast.WholeUnits))
		}
		m.place.Set(m.Costing(period), floor, upTo)
		if m.place.Depth == 0 {
			m.place.Expect()
		}
		return nil
	})
}

// held returns what the places below a member should have when its next order arrives at a time.
func (m *member) held(time float64) (sum choices.Beneath) {
	if m.Item.NotOrdered != "" {
		return sum
	}
	if m.shelf != nil {
		sum = m.shelf.Holds(m.shelf.Wants.Forecast, m.shelf.Floor(), time)
	}
	for _, other := range m.below {
		sum = sum.Plus(other.holds(time))
	}
	return sum
}

// holds returns what a member and the places below it should have, when its depot's next order arrives at a time.
func (m *member) holds(time float64) choices.Beneath {
	if m.refusal != nil || m.Item.NotOrdered != "" {
		return choices.Beneath{}
	}
	own := m.place.Holds(m.place.Wants.Forecast, m.place.Floor(), time)
	if m.assumed != nil {
		own.Onward += m.place.Wants.Forecast.Mean(time) - m.assumed.Mean(time)
	}
	return own.Plus(m.held(time + m.place.Wants.LeadMean))
}

// beneath returns what a member's order allows for below it. A place whose stock is not known is taken to have what it
// should.
func (m *member) beneath() choices.Beneath {
	time := m.dated.Covers.Next
	sum := m.held(time)
	for _, other := range m.below {
		switch holds := other.holds(time); {
		case other.refusal != nil || other.Item.NotOrdered != "":
		case other.order == nil:
			sum.Stock += holds.Held()
		default:
			sum = sum.Plus(other.order.Counts(time, holds.Safety))
		}
	}
	return sum
}

// inChain restates what to expect of a member. A shop's service allows for its depots' running short. A depot has the
// service of its own customers only, so that a total counts each sale once.
func (m *member) inChain(planned *result.PlannedItem) {
	if m.place == nil {
		return
	}
	if m.Item.NotOrdered != "" {
		planned.Expected = result.Outcome{FillRate: 1}
		return
	}
	costs := m.Given.Model.Costs
	figures := m.place.Effect
	if m.Item.IsDepot {
		ordering := m.place.Wants
		ordering.Costs = costs
		ordering.Costs.Holding, ordering.Costs.Backorder, ordering.Costs.Shortage = 0, 0, 0
		floor := m.place.Floor()
		upTo := max(floor, m.decision.StartingStock())
		planned.Expected = result.Outcome{Cost: ordering.Cover().Expect(floor, upTo).Cost}
		planned.Current = nil
	}
	if m.shelf != nil {
		e := m.own.Cover().Expect(m.shelf.Floor(), m.shelf.Floor())
		planned.Expected.Add(result.Outcome{Cost: e.Cost, Demand: e.Demand, Unmet: e.Unmet, OnHand: e.OnHand})
		figures = choices.Figures{
			OnHand: figures.OnHand + m.shelf.Effect.OnHand, Backlog: m.shelf.Effect.Backlog,
			Unmet: m.shelf.Effect.Unmet,
		}
	}
	if m.Given.Model.Rules.LostSales {
		figures.Backlog = 0
	}
	figures.OnHand = max(figures.OnHand, -planned.Expected.OnHand)
	figures.Unmet = min(figures.Unmet, planned.Expected.Demand-planned.Expected.Unmet)
	planned.Expected.Add(result.Outcome{Cost: figures.Cost(costs), Unmet: figures.Unmet, OnHand: figures.OnHand})
	if price := m.Item.Price; price != nil {
		planned.StockValue = new(*price * planned.Expected.OnHand)
	}
}

// ration holds the transfers from a member to its stock.
func (m *member) ration() {
	var lines []*choices.Line
	shortestJourney := math.Inf(1)
	for _, other := range m.below {
		switch {
		case other.order == nil:
		case m.order == nil:
			other.order.CutTo(0, result.DepotIsUnknown)
		default:
			lines = append(lines, &other.order.Line)
			shortestJourney = min(shortestJourney, other.order.Arrival())
		}
	}
	if lines != nil && m.shelf != nil {
		lines = append(lines, choices.ShelfLine(m.own.Item, m.shelf.Aim()))
	}
	if lines != nil {
		choices.Ration(lines, m.order.CanSend(shortestJourney))
	}
}

// withAllBelow returns a member and those that it supplies, at any depth.
func (m *member) withAllBelow() []*member {
	all := []*member{m}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].below...)
	}
	return all
}

// moves proposes to move the shops' surplus in the chain of a depot that buys outside. It goes to those who went short,
// and then in place of the purchase: to the shops that get a transfer today, and last to the depot.
func (m *member) moves() map[*choices.Line][]result.Move {
	var spare, short, supplied []choices.Holder
	purchase := m.order.Quantity
	for _, other := range m.withAllBelow()[1:] {
		if other.order == nil {
			continue
		}
		line := &other.order.Line
		if line.Limit == result.DepotIsShort {
			short = append(short, choices.Holder{Line: line, Units: line.Cut})
			purchase -= line.Cut
		}
		if !other.Item.IsDepot {
			supplied = append(supplied, choices.Holder{Line: line, Units: line.Quantity})
		}
		if !other.Item.IsDepot && other.order.Wanted == 0 {
			spare = append(spare, choices.Holder{Line: line, Units: other.order.Spare(m.dated.Covers.Next)})
		}
	}
	supplied = append(supplied, choices.Holder{Line: &m.order.Line, Units: purchase})
	for i := range supplied {
		supplied[i].Units = min(supplied[i].Units, max(0, purchase))
		purchase -= supplied[i].Units
	}
	return choices.Moves(spare, slices.Concat(short, supplied))
}
