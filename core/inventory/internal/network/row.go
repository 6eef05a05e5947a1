package network

import (
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

func (s *site) passMilestone(milestone int) {
	s.recorder.Pass(milestone, &s.point)
	switch milestone {
	case stock.WarmedUp:
		s.sums = siteSums{}
		s.terms = meter.NewTerms(s.plan.Setup, s.candidate)
		if s.second != nil {
			s.second.account.Tally = stock.Tally{}
		}
	case stock.Finished:
		s.fail(s.terms.Finish())
	}
}

// fill writes the site's figures into the row that starts at its first column.
func (s *site) fill(row meter.Row) {
	setup := s.plan.Setup
	s.recorder.Fill(row, setup, &s.point)
	s.terms.Fill(row, 0)

	periods := float64(setup.Periods)
	var values [meter.ExtraCount]float64
	values[meter.MeanWasted] = s.sums.wasted / periods
	values[meter.WasteCost] = setup.Costs.Waste * values[meter.MeanWasted]
	onOrder := row[meter.MeanOnOrder]
	values[meter.MeanInTransit] = amount.Significant(onOrder-s.sums.awaited/periods, onOrder)
	values[meter.TransitCost] = setup.Costs.Transit * values[meter.MeanInTransit]
	values[meter.MeanOwed] = s.sums.owed / periods
	values[meter.OutageShare] = float64(s.sums.periodsDown) / periods
	values[meter.SupplierOrders] = s.sums.supplierOrders / periods
	values[meter.SupplierOrderCost] = s.plan.SupplierOrderCost * values[meter.SupplierOrders]
	ordered := 0.0
	for i, below := range s.supplied {
		ordered += s.plan.Takes[i] * below.point.Tally.Ordered
	}
	values[meter.SupplyFillRate] = max(0, 1-amount.Share(s.sums.late, ordered))
	if s.second != nil {
		values[meter.ExpediteOrdersPerPeriod] = float64(s.second.account.Tally.Orders) / periods
		values[meter.ExpediteOrderCost] = s.plan.Expedite.Costs.Order * values[meter.ExpediteOrdersPerPeriod]
		values[meter.MeanExpedited] = s.second.account.Tally.Ordered / periods
		values[meter.ExpediteUnitCost] = s.plan.Expedite.Costs.Unit * values[meter.MeanExpedited]
	}
	for i, extra := range s.plan.Extras {
		row[meter.BuiltInColumns+len(setup.Terms)+i] = values[extra]
		if extra.InCost() {
			row[meter.Cost] += values[extra]
		}
	}
}
