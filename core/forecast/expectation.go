package forecast

// residueShare of the demand to cover is more than rounding leaves, and less than anyone would stock.
const residueShare = 1e-8

// An Expectation is what a period brings on average.
type Expectation struct{ Demand, Unmet, OnHand, Cost float64 }

// Expect returns the expectation for an item with backorders, under levels as Levels gives them.
func (c *Cover) Expect(floor, upTo float64) Expectation {
	above := c.positions(upTo - floor)
	backlog := c.meanBacklog(above, floor)
	position := c.Position(floor, upTo)
	e := Expectation{Demand: c.rate, Unmet: min(c.rate, c.unmet(above, floor)), OnHand: position + backlog}
	for _, closing := range c.toClosings {
		e.OnHand -= closing.share * closing.mean
	}
	for _, figure := range []*float64{&e.OnHand, &e.Unmet, &backlog} {
		if *figure < residueShare*c.toNext.mean {
			*figure = 0 // a residue of rounding
		}
	}

	costs := c.item.Costs
	e.Cost = costs.Holding*e.OnHand + costs.Backorder*backlog + costs.Shortage*e.Unmet + costs.Unit*e.Demand
	ordering := costs.Review
	if costs.Order > 0 {
		ordering += costs.Order * c.orderChance(above)
	}
	e.Cost += ordering / c.review
	return e
}

// Position returns the mean position after a review, under levels as Levels gives them.
func (c *Cover) Position(floor, upTo float64) float64 {
	above := c.positions(upTo - floor)
	if above.width == 0 {
		return floor
	}
	middle := (above.width - unit(c.forecast)) / 2
	return floor + (above.width*middle+above.topWeight*above.width)/(above.width+above.topWeight)
}

// Backlog returns the mean backlog at the end of a period, under levels as Levels gives them.
func (c *Cover) Backlog(floor, upTo float64) float64 {
	if backlog := c.meanBacklog(c.positions(upTo-floor), floor); backlog >= residueShare*c.toNext.mean {
		return backlog
	}
	return 0
}

// Orders returns the orders a period, under levels as Levels gives them.
func (c *Cover) Orders(floor, upTo float64) float64 {
	return c.orderChance(c.positions(upTo-floor)) / c.review
}

// orderChance returns the chance that a review orders.
func (c *Cover) orderChance(above positions) float64 {
	served := c.rate * c.review
	if served == 0 {
		return 0
	}
	between := newMixture(c.forecast, served, c.review, 0)
	var sells float64
	if c.forecast.WholeUnits {
		beyondOne, _ := between.losses(1)
		sells = served - beyondOne
	} else {
		for i, demand := range Demands(c.forecast, served, c.review) {
			sells += c.forecast.Regimes[i].Chance * demand.Above(0)
		}
	}
	if above.width == 0 {
		return sells
	}
	return min(sells, served/(above.width+above.topWeight))
}
