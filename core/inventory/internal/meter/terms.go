package meter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// Terms adds up the terms of the runs that a scheduler takes together. It queues what the
// formulas are to see, and has each evaluate a whole Block in one call.
type Terms struct {
	setup      *stock.Setup
	candidates []*policy.Candidate // of the runs
	Orders     *termQueue          // nil without per-order terms
	Periods    []*termQueue        // one for each value of Every
	totals     [][]float64         // by term, then by run
	Err        error               // the first fault of a formula
	network    *NetworkPlan        // nil unless they are a whole network's
}

// A Stretch is a time during which the stock stands still.
type Stretch struct{ Duration, Net, Position float64 }

// Closing returns the stretch of a whole period at the present stock.
func Closing(p *stock.Point) Stretch { return Stretch{1, p.NetStock(), p.Position()} }

// NewTerms returns nil if the model has no terms.
func NewTerms(s *stock.Setup, candidates ...*policy.Candidate) *Terms {
	if len(s.Terms) == 0 {
		return nil
	}
	m := &Terms{setup: s, candidates: candidates}
	for i, term := range s.Terms {
		q := m.queueFor(term)
		q.terms = append(q.terms, i)
		m.totals = append(m.totals, make([]float64, len(candidates)))
		if term.Peak {
			floats.AddConst(math.Inf(-1), m.totals[i])
		}
		for v, variable := range PeriodVariables() {
			q.uses[v] = q.uses[v] || term.Formula.Uses(variable.Name)
		}
	}
	return m
}

func (m *Terms) queueFor(term rules.Term) *termQueue {
	if term.PerOrder {
		if m.Orders == nil {
			m.Orders = &termQueue{meter: m}
		}
		return m.Orders
	}
	every := max(1, term.Every)
	if i := slices.IndexFunc(m.Periods, func(q *termQueue) bool { return q.Every == every }); i >= 0 {
		return m.Periods[i]
	}
	m.Periods = append(m.Periods, &termQueue{meter: m, Every: every, spans: make([]stock.Flow, len(m.candidates))})
	return m.Periods[len(m.Periods)-1]
}

// ChargePeriod queues a period of the meter's only run: its stretches if it has any, or else the closing stock.
func (m *Terms) ChargePeriod(p *stock.Point, period float64, within []Stretch) error {
	for _, q := range m.Periods {
		q.charge(p, period, within)
	}
	return m.Err
}

// ChargeClosings queues a period of every run, for terms that read only its closing stock and its time.
func (m *Terms) ChargeClosings(period float64, net, position []float64) {
	q := m.Periods[0] // the only queue, since such terms have no spans
	v := &q.variables
	for run := 0; run < len(net); {
		at, count := q.Reserve(len(net) - run)
		copy(v[periodNetStock][at:at+count], net[run:])
		if q.uses[periodPosition] || q.uses[periodOnOrder] {
			copy(v[periodPosition][at:at+count], position[run:])
		}
		for end := at + count; at < min(end, blockSize); at++ {
			v[periodTime][at] = period
			q.runs[at] = run
			q.durations[at] = 1
			run++
		}
	}
}

// NoteOrder tells the meter, which may be nil, of an order that has just been placed.
func (m *Terms) NoteOrder(run int, p *stock.Point, quantity, due float64) {
	if m != nil && m.Orders != nil {
		m.Orders.addOrder(run, p, quantity, due)
	}
	p.Flow.Ordered += quantity
	p.Flow.PreviousQuantity = quantity
}

// Finish evaluates what is still queued.
func (m *Terms) Finish() error {
	if m == nil {
		return nil
	}
	if m.Orders != nil {
		m.Orders.flush()
	}
	for _, q := range m.Periods {
		q.flush()
	}
	return m.Err
}

// Fill adds a finished run's terms to its row.
func (m *Terms) Fill(row Row, run int) {
	if m == nil {
		return
	}
	for i, term := range m.setup.Terms {
		periods := m.setup.Periods
		if !term.PerOrder && term.Every > 1 {
			periods -= periods % term.Every
		}
		value := m.totals[i][run]
		switch {
		case !term.Peak:
			value /= float64(periods)
		case math.IsInf(value, -1): // the run had no order for the term to see
			value = 0
		}
		row[BuiltInColumns+i] = value
		if !term.NotCost {
			row[Cost] += value
		}
	}
}
