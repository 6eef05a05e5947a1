package backtest

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/plan/choices"
)

// This file replays a depot and the locations below it as one of the engine's networks.

// A chain is an item that buys outside, and all that it supplies.
type chain struct {
	members   []int // their places in the game, each depot before those below it
	points    []string
	simulator *inventory.Simulator
	layout    []inventory.Column
}

// link finds what each item supplies, and returns those that buy outside.
func (g *game) link() (buyers []int) {
	g.below = make([][]int, len(g.entrants))
	places := map[string]int{}
	for i, e := range g.entrants {
		places[e.Item.Name] = i
		if depot, isSupplied := places[e.Item.Depot]; isSupplied && e.Item.Depot != "" {
			g.below[depot] = append(g.below[depot], i)
		} else {
			buyers = append(buyers, i)
		}
	}
	return buyers
}

func (g *game) newChain(buyer int) (_ *chain, err error) {
	c := &chain{members: []int{buyer}}
	network := inventory.Model{Watched: map[string]int{}}
	for point := 0; point < len(c.members); point++ {
		e := g.entrants[c.members[point]]
		c.members = append(c.members, g.below[c.members[point]]...)
		model := e.heldOutModel(g.steps)
		model.Terms = nil
		model.Forecasts = g.steps.Forecasts(e.Decision.Outlook.Forecasts[:e.Holdout])
		network.Points = append(network.Points,
			inventory.Point{Name: e.Item.Name, Supplier: e.Item.Depot, Model: model})
		network.Watched[e.Item.Name] = point
		c.points = append(c.points, e.Item.Name)
	}
	top := &network.Points[0]
	top.Supplier = ""
	network.Periods, network.Seed = top.Model.Periods, top.Model.Seed
	if len(c.members) == 1 {
		network, c.points = top.Model, []string{""}
	}
	c.layout = network.Layout()
	c.simulator, err = inventory.NewSimulator(network)
	return c, err
}

// start begins a run in which each location holds its upper level. A depot's level includes its goods in transit, so it
// starts with all of those on hand.
func (c *chain) start(t team) inventory.Stepper {
	var candidates []*inventory.Candidate
	for _, member := range c.members {
		_, upTo := t.players[member].levels(0)
		candidates = append(candidates, &inventory.Candidate{InitialStock: max(0, upTo)})
	}
	candidates[0].Others = candidates[1:]
	return c.simulator.StartStepper(candidates[0], 0)
}

// ask sets the lines of a chain in a step, from the first of its reviews. It holds the transfers to the depots' stock.
func (g *game) ask(c *chain, t team, step int, first inventory.Review, lines []*choices.Line) {
	for point, member := range slices.Backward(c.members) {
		state := first.State
		if point != first.Buyer {
			state = first.State.Other(c.points[point])
		}
		lines[member] = g.line(member, step, t, state, lines)
		if !t.seesChains || g.below[member] == nil {
			continue
		}
		var transfers []*choices.Line
		for _, other := range g.below[member] {
			transfers = append(transfers, lines[other])
		}
		if e := g.entrants[member]; e.Shelf != nil {
			transfers = append(transfers, choices.ShelfLine(e.Item.Selling(), e.Shelf.Aim()))
		}
		choices.Ration(transfers, state.OnHand())
	}
}

// answer gives a run the orders of a step, for its first reviews and those that follow them.
func (c *chain) answer(run inventory.Stepper, reviews []inventory.Review, lines []*choices.Line) {
	for answered := 0; len(reviews) > 0; reviews = run.Reviews() {
		orders := make([]float64, len(reviews))
		for i, review := range reviews {
			orders[i] = lines[c.members[review.Buyer]].Quantity
		}
		run.Answer(orders)
		answered += len(orders)
		if answered == len(c.members) {
			return
		}
	}
}

// beneath returns what a depot's order allows for below it, from the lines there, if its next order arrives at a time.
func (g *game) beneath(depot int, time float64, lines []*choices.Line) (sum choices.Beneath) {
	if shelf := g.entrants[depot].Shelf; shelf != nil {
		sum = shelf.Holds(shelf.Wants.Forecast, shelf.Floor(), time)
	}
	for _, member := range g.below[depot] {
		line, place := lines[member], g.entrants[member].Place
		holds := place.Holds(line.Usual.Forecast, line.Floor, time)
		theirs := g.beneath(member, time+place.Wants.LeadMean, lines)
		own := g.beneath(member, line.Item.Cover(), lines).Held() // which its position is counted from
		holds = holds.Plus(choices.Beneath{Onward: theirs.Onward, Safety: theirs.Safety})
		holds.Stock = min(line.Position+own, line.Usual.Forecast.Mean(time)+holds.Held())
		sum = sum.Plus(holds)
	}
	return sum
}

// chainPosition returns the position that a depot's levels are for, from its own.
func (g *game) chainPosition(
	depot int, p player, position float64, demand *inventory.Forecast, lines []*choices.Line,
) float64 {
	item := g.entrants[depot].Item
	below := g.beneath(depot, item.Cover(), lines)
	position += below.Stock
	if p.allowsForLosses {
		position = max(position, demand.Mean(item.LeadTime())+below.Onward)
	}
	position -= below.Held()
	if demand.WholeUnits {
		return math.Round(position)
	}
	return position
}
