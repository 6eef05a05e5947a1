package inventory

// runPeriods runs the periods of a block.
func (c *calendar) runPeriods(start, length int) error {
	for at := range length {
		if err := c.runPeriod(start+at, at); err != nil {
			return err
		}
	}
	return nil
}

// startPeriod takes each cohort to period t, whose draws are at the given place in the block. It reports whether an
// order would arrive at once in any.
func (c *calendar) startPeriod(t, at int) (dueAtOnce bool) {
	now := float64(t)
	due := c.ring.due[c.ring.start(t):]
	for i := range c.cohorts {
		k := &c.cohorts[i]
		k.clock.time = now
		k.clock.demand += k.demand
		k.demand = k.demands[at]
		k.due = c.rules.due(now, k.leadTimes[at])
		due[k.from] = k.due
		dueAtOnce = dueAtOnce || k.due == now
	}
	return dueAtOnce
}

// runPeriod runs one period in every lane.
//
// A period is a few short passes over the lanes, so that a model pays only for the rules it has. Only
// one pass makes calls, around which Go puts every value back into memory.
func (c *calendar) runPeriod(t, at int) error {
	rules := &c.rules
	today := c.ring.start(t)
	arriving := c.ring.arriving[today:][:len(c.lanes)]
	ordered := c.ring.ordered[today:][:len(c.lanes)]
	due := c.ring.due[today:]
	receiptsFollow := c.startPeriod(t, at) || rules.ReviewBeforeReceipts
	if !rules.ReviewBeforeReceipts {
		c.receive(arriving)
	}
	c.ask(t, ordered)
	if rules.MinOrder+rules.PackSize > 0 {
		c.makeAcceptable(ordered)
	}
	if err := c.place(ordered, due); err != nil {
		return err
	}
	if c.follows || c.terms != nil && c.terms.orders != nil {
		c.noteOrders(ordered, due)
	}
	if receiptsFollow {
		c.receive(arriving)
	}
	c.serve()
	if c.detailed {
		if err := c.countDetails(ordered, due); err != nil {
			return err
		}
	}
	if c.terms != nil {
		if err := c.chargeTerms(t); err != nil {
			return err
		}
	}
	if c.follows {
		for i := range c.lanes {
			c.lanes[i].point.traffic.endPeriod()
		}
	}
	return nil
}

func (c *calendar) receive(arriving []float64) {
	lanes := c.lanes[:len(arriving)]
	if c.detailed {
		for i, quantity := range arriving {
			lanes[i].point.countReceipt(quantity)
		}
	}
	if c.follows {
		for i, quantity := range arriving {
			lanes[i].point.traffic.received += quantity
		}
	}
	for i, quantity := range arriving {
		lanes[i].point.receive(quantity)
		arriving[i] = 0
	}
}

// ask asks the policies that are due.
func (c *calendar) ask(t int, ordered []float64) {
	lanes := c.lanes[:len(ordered)]
	if c.rules.DecideOn != OnPosition {
		for i := range lanes {
			lanes[i].point.show(c.rules.DecideOn)
		}
	}
	if c.everyPeriod {
		askAll(lanes, ordered)
	} else {
		askDue(lanes, ordered, t)
	}
}

// makeAcceptable makes the orders such as the supplier accepts.
func (c *calendar) makeAcceptable(ordered []float64) {
	for i, wanted := range ordered {
		if isOrder(wanted, c.tolerance) {
			ordered[i] = c.rules.Accepted(wanted)
		}
	}
}

// askAll has a frame of its own, so that there is little to restore after each call.
//
//go:noinline
func askAll(lanes []lane, ordered []float64) {
	ordered = ordered[:len(lanes)]
	for i := range lanes {
		l := &lanes[i]
		ordered[i] = l.policy.Order(&l.point.State)
	}
}

func askDue(lanes []lane, ordered []float64, t int) {
	ordered = ordered[:len(lanes)]
	for i := range lanes {
		l := &lanes[i]
		if t == l.nextReview {
			l.point.reviews++
			l.nextReview = l.point.nextReviewPeriod()
			ordered[i] = l.policy.Order(&l.point.State)
		} else {
			ordered[i] = 0
		}
	}
}

func (c *calendar) place(ordered, due []float64) error {
	lanes := c.lanes[:len(ordered)]
	ring := &c.ring
	tolerance := c.tolerance
	for i, quantity := range ordered {
		l := &lanes[i]
		if isOrder(quantity, tolerance) {
			arrival := l.cohort.due
			if c.rules.NoCrossover {
				arrival = l.point.keepOrder(arrival)
				due[i] = arrival
			}
			l.point.place(quantity)
			ring.arriving[ring.start(int(arrival))+i] += quantity
		} else if !isNothing(quantity, tolerance) {
			return l.refuse(quantity)
		}
	}
	return nil
}

func (l *lane) refuse(quantity float64) error {
	return explained(&OrderError{quantity, l.cohort.clock.time}, l.policy, &l.point.State)
}

func (c *calendar) serve() {
	lanes := c.lanes
	lostSales := c.rules.LostSales
	for i := range lanes {
		l := &lanes[i]
		l.unmet = l.point.serve(l.cohort.demand, lostSales)
		l.point.accrue(1)
	}
}

// countDetails does the part of a period that a search can mostly do without.
func (c *calendar) countDetails(ordered, due []float64) error {
	lanes := c.lanes[:len(ordered)]
	for i, quantity := range ordered {
		l := &lanes[i]
		l.point.countService(l.unmet)
		l.point.accrueDetails(1)
		if isOrder(quantity, c.tolerance) {
			if err := l.point.countOrder(quantity, due[l.dueColumn]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *calendar) noteOrders(ordered, due []float64) {
	for i, quantity := range ordered {
		if l := &c.lanes[i]; isOrder(quantity, c.tolerance) {
			l.point.noteOrder(c.terms, i, quantity, due[l.dueColumn])
		}
	}
}

func (c *calendar) chargeTerms(t int) error {
	now := float64(t)
	lanes := c.lanes
	for _, periods := range c.terms.periods {
		if periods.every > 1 {
			closes := periods.closes(t + 1)
			for i := range lanes {
				l := &lanes[i]
				span := periods.gather(i, flow{l.cohort.demand, l.unmet}, closes)
				goods := periods.gatherTraffic(i, l.point.traffic, closes)
				if closes {
					periods.add(i, now, stretch{1, l.point.net, l.point.position}, span, goods)
				}
			}
			continue
		}
		for done := 0; done < len(lanes); {
			at, count := periods.reserve(len(lanes) - done)
			for i := range count {
				l := &lanes[done+i]
				closing := stretch{1, l.point.net, l.point.position}
				periods.set(at+i, done+i, now, closing, flow{l.cohort.demand, l.unmet})
			}
			if c.follows {
				for i := range count {
					periods.setTraffic(at+i, lanes[done+i].point.traffic)
				}
			}
			done += count
		}
	}
	return c.terms.err
}
