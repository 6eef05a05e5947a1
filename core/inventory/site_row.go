package inventory

func (s *site) passMilestone(milestone int) {
	s.recorder.pass(milestone, &s.point)
	switch milestone {
	case warmedUp:
		s.sums = siteSums{}
		s.terms = newTermMeter(s.plan.simulator, []run{{candidate: s.candidate}})
		if s.second != nil {
			s.second.account.tally = tally{}
		}
	case finished:
		s.fail(s.terms.finish())
	}
}

// fill writes the site's figures into the row that starts at its first column.
func (s *site) fill(row Row) {
	model := &s.plan.simulator.model
	s.recorder.fill(row, model, &s.point)
	s.terms.fill(row, 0)

	periods := float64(model.Periods)
	var values [extraCount]float64
	values[meanWasted] = s.sums.wasted / periods
	values[wasteCost] = model.Costs.Waste * values[meanWasted]
	values[meanInTransit] = significant(row[MeanOnOrder]-s.sums.awaited/periods, row[MeanOnOrder])
	values[transitCost] = model.Costs.Transit * values[meanInTransit]
	values[meanOwed] = s.sums.owed / periods
	values[outageShare] = float64(s.sums.periodsDown) / periods
	ordered := 0.0
	for _, below := range s.supplied {
		ordered += below.point.tally.ordered
	}
	values[supplyFillRate] = max(0, 1-share(s.sums.late, ordered))
	if s.second != nil {
		values[expediteOrdersPerPeriod] = float64(s.second.account.tally.orders) / periods
		values[expediteOrderCost] = model.Expedite.OrderCost * values[expediteOrdersPerPeriod]
		values[meanExpedited] = s.second.account.tally.ordered / periods
		values[expediteUnitCost] = model.Expedite.UnitCost * values[meanExpedited]
	}
	for i, extra := range s.plan.extras {
		row[builtInColumns+len(model.Terms)+i] = values[extra]
		if extra.inCost() {
			row[Cost] += values[extra]
		}
	}
}
