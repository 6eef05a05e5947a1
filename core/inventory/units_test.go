package inventory_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
)

func expectColumn(t *testing.T, name string, rows []inventory.Row, column int, want float64) {
	t.Helper()
	var summary stats.Summary
	for _, row := range rows {
		summary.Add(row[column])
	}
	if math.Abs(summary.Mean-want) > 4*summary.StdErr() || summary.StdErr() > 0.05*want {
		t.Errorf("%s is %v ± %v, want %v", name, summary.Mean, summary.StdErr(), want)
	}
}

// By Palm's theorem, if each unit of a Poisson demand is ordered again with a lead time of its own, the number on order
// is Poisson, whatever the lead time's distribution. Orders that arrive whole would make it vary far more.
func TestUnitsOnOrderArePoisson(t *testing.T) {
	poisson := func(mean float64) inventory.Demand {
		return inventory.Demand{PerPeriod: &random.Distribution{Family: random.Poisson, Mean: mean}}
	}
	exponential := random.Distribution{Family: random.Exponential, Mean: 2}
	for name, c := range map[string]struct {
		model          inventory.Model
		review, missed float64 // the mean of what the closing stock lacks of the level
	}{
		"continuous":   {inventory.Model{Demand: poissonCustomers(10), LeadTime: exponential}, 0, 20},
		"few units":    {inventory.Model{Demand: poisson(3), LeadTime: either(0, 1, 8)}, 1, 12},
		"many units":   {inventory.Model{Demand: poisson(300), LeadTime: either(8, 0, 1)}, 1, 1200},
		"with weights": {inventory.Model{Demand: poisson(500), LeadTime: normal(5, 1)}, 1, 3000},
	} {
		c.model.Rules.LeadTimePerUnit = true
		c.model.Periods = 1000
		c.model.Warmup = 30
		level := c.missed + 3
		backlog := 0.0
		for k := level; k < 2*level+50; k++ {
			backlog += (k - level) * distuv.Poisson{Lambda: c.missed}.Prob(k)
		}
		rows := simulate(t, c.model, minMax(c.review, level, level, level), 40)
		lead, _ := c.model.LeadTime.Moments()
		expectColumn(t, name+": the backlog", rows, inventory.MeanBacklog, backlog)
		expectColumn(t, name+": the lead time", rows, inventory.MeanLeadTime, lead)
	}
}

func TestTheUnitsOfOneOrderArriveApart(t *testing.T) {
	for _, demand := range []inventory.Demand{{Sequence: []float64{0}}, poissonCustomers(1e-6)} {
		model := inventory.Model{Demand: demand, LeadTime: either(1, 2, 3), Periods: 9}
		model.Rules.LeadTimePerUnit = true
		model.Costs.Order = 9
		row, events := stepped(t, model, upTo(20.5, 0))
		receipts := only(inventory.Received, events)
		if len(receipts) != 3 || receipts[2].OnHand != 20.5 || row[inventory.Cost] != 1 {
			t.Errorf("the receipts are %+v, and the cost %v", receipts, row[inventory.Cost])
		}
		if row[inventory.OvertakenShare] != 0 {
			t.Error("an order has overtaken itself")
		}
	}
}

func TestUnitsOvertakeNoEarlierOrderWhereOrdersMayNotCross(t *testing.T) {
	for _, demand := range []inventory.Demand{{Sequence: []float64{3}}, poissonCustomers(3)} {
		for _, noCrossover := range []bool{false, true} {
			model := inventory.Model{Demand: demand, LeadTime: either(1, 6), Periods: 200}
			model.Rules = inventory.Rules{LeadTimePerUnit: true, NoCrossover: noCrossover}
			if got := simulate(t, model, upTo(20, 0), 1)[0][inventory.OvertakenShare]; (got == 0) != noCrossover {
				t.Errorf("a share of %v is overtaken under %+v", got, model.Rules)
			}
		}
	}
}

func TestAConstantLeadTimeIsTheSameForEachUnit(t *testing.T) {
	for seed := range uint64(60) {
		model, byName := randomTrees(seed, true)
		rows := make([]inventory.Row, 2)
		for variant := range rows {
			for i := range model.Points {
				own := &model.Points[i].Model
				own.LeadTime = constant(float64(i % 3))
				own.Rules.LeadTimePerUnit = variant == 1
				if own.Expedite != nil {
					own.Expedite.LeadTime = constant(0)
				}
			}
			rows[variant] = simulate(t, model, inOrderOf(model, byName), 1)[0]
		}
		if !slices.EqualFunc(rows[0], rows[1], near) {
			t.Fatalf("case %d:\n%v by the order, but\n%v by the unit", seed, rows[0], rows[1])
		}
	}
}

func TestAnOrderOfTooManySingleUnitsIsRefused(t *testing.T) {
	model := inventory.Model{Demand: poissonCustomers(1), LeadTime: normal(5, 1), Periods: 9}
	model.Rules.LeadTimePerUnit = true
	_, err := simulator(t, model).Run(t.Context(), inventory.Job{Candidate: upTo(1e12, 0), Count: 1})
	if !fault.IsInput(err) {
		t.Errorf("got %v", err)
	}
}
