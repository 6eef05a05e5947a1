package inventory

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/fault"
)

// A termMeter adds up the terms of the runs that a scheduler takes together. It queues what the
// formulas are to see, and has each evaluate a whole Block in one call.
type termMeter struct {
	model     *Model
	runs      []run
	tolerance float64
	orders    *termQueue   // nil without per-order terms
	periods   []*termQueue // one for each value of Every
	totals    [][]float64  // by term, then by run
	err       error        // the first fault of a formula
}

// A termQueue holds the cases that wait for the terms of one kind.
type termQueue struct {
	meter        *termMeter
	terms        []int // positions in the model
	every        int
	spans        []flow    // of each run, since the last multiple of every
	trafficSpans []traffic // likewise

	length    int
	runs      [blockSize]int
	durations Block
	variables [periodVariableCount + MaxTermParameters]Block
	uses      [periodVariableCount]bool
	values    Block
}

// A stretch is a time during which the stock stands still.
type stretch struct{ duration, net, position float64 }

// A flow is the demand of some time, and the part of it that was not served.
type flow struct{ demand, unmet float64 }

// newTermMeter returns nil if the model has no terms.
func newTermMeter(s *Simulator, runs []run) *termMeter {
	if len(s.model.Terms) == 0 {
		return nil
	}
	m := &termMeter{model: &s.model, runs: runs, tolerance: s.tolerance}
	for i, term := range s.model.Terms {
		q := m.queueFor(term, len(runs))
		q.terms = append(q.terms, i)
		m.totals = append(m.totals, make([]float64, len(runs)))
		if term.Peak {
			floats.AddConst(math.Inf(-1), m.totals[i])
		}
		for v, variable := range PeriodVariables() {
			q.uses[v] = q.uses[v] || term.Formula.Uses(variable.Name)
		}
	}
	return m
}

func (m *termMeter) queueFor(term Term, runs int) *termQueue {
	if term.PerOrder {
		if m.orders == nil {
			m.orders = &termQueue{meter: m}
		}
		return m.orders
	}
	every := max(1, term.Every)
	if i := slices.IndexFunc(m.periods, func(q *termQueue) bool { return q.every == every }); i >= 0 {
		return m.periods[i]
	}
	m.periods = append(m.periods, &termQueue{
		meter: m, every: every, spans: make([]flow, runs), trafficSpans: make([]traffic, runs),
	})
	return m.periods[len(m.periods)-1]
}

// reserve returns the next free places, as many of those wanted as the block has left.
func (q *termQueue) reserve(wanted int) (at, count int) {
	if q.length == blockSize {
		q.flush()
	}
	at = q.length
	count = min(wanted, blockSize-q.length)
	q.length += count
	return at, count
}

// closes reports whether a span of the queue's periods ends at a time.
func (q *termQueue) closes(time int) bool {
	return (time-q.meter.model.Warmup)%q.every == 0
}

// gather adds a period's flow to a run's span, and returns the span's.
func (q *termQueue) gather(run int, period flow, closes bool) flow {
	span := &q.spans[run]
	total := flow{span.demand + period.demand, span.unmet + withoutResidue(period.unmet, q.meter.tolerance)}
	*span = total
	if closes {
		*span = flow{}
	}
	return total
}

// chargePeriod closes a period of the meter's only run: on its stretches if it has any, or else on the closing stock.
func (m *termMeter) chargePeriod(p *stockPoint, period float64, total flow, within []stretch) error {
	for _, q := range m.periods {
		seen := total
		goods := p.traffic
		stretches := within
		if q.every > 1 {
			closes := q.closes(int(period) + 1)
			seen = q.gather(0, total, closes)
			goods = q.gatherTraffic(0, goods, closes)
			stretches = nil
			if !closes {
				continue
			}
		}
		if len(stretches) == 0 {
			stretches = []stretch{{1, p.net, p.position}}
		}
		for _, s := range stretches {
			q.add(0, period, s, seen, goods)
		}
	}
	return m.err
}

// add queues a stretch of a period.
func (q *termQueue) add(run int, time float64, s stretch, f flow, t traffic) {
	at, _ := q.reserve(1)
	q.set(at, run, time, s, f)
	q.setTraffic(at, t)
}

func (q *termQueue) set(at, run int, time float64, s stretch, f flow) {
	v := &q.variables
	at &= blockSize - 1 // this changes nothing, but spares the checks of bounds
	v[periodNetStock][at] = s.net
	v[periodPosition][at] = s.position
	v[periodTime][at] = time
	v[periodDemand][at] = f.demand
	v[periodUnmet][at] = f.unmet
	q.runs[at] = run
	q.durations[at] = s.duration
}

// derive computes the per-period variables that the formulas use from those that were queued.
func (q *termQueue) derive() {
	v := &q.variables
	tolerance := q.meter.tolerance
	if q.uses[periodOnOrder] {
		for i := range blockSize {
			v[periodOnOrder][i] = withoutResidue(v[periodPosition][i]-v[periodNetStock][i], tolerance)
		}
	}
	if q.uses[periodNetStock] || q.uses[periodOnHand] || q.uses[periodBacklog] {
		for i := range blockSize {
			net := withoutResidue(v[periodNetStock][i], tolerance)
			below := min(net, 0)
			v[periodNetStock][i] = net
			v[periodOnHand][i] = net - below
			v[periodBacklog][i] = 0 - below
		}
	}
	if q.uses[periodUnmet] || q.uses[periodFillRate] {
		for i, demand := range &v[periodDemand] {
			unmet := withoutResidue(v[periodUnmet][i], tolerance)
			v[periodUnmet][i] = unmet
			v[periodFillRate][i] = 1
			if demand > 0 {
				v[periodFillRate][i] = (demand - unmet) / demand
			}
		}
	}
}

// withoutResidue clears a residue of rounding, which would trip a formula such as `backlog > 0 ? 100 : 0`.
func withoutResidue(quantity, tolerance float64) float64 {
	bits := math.Float64bits(quantity)
	if bits<<1 <= math.Float64bits(tolerance)<<1 { // the sizes, compared without a branch
		bits = 0
	}
	return math.Float64frombits(bits)
}

// maxTerm keeps a term's square, as in a variance, from overflowing.
const maxTerm = 1e100

// flush evaluates the queued cases, and adds them to their runs' totals.
func (q *termQueue) flush() {
	m := q.meter
	length := q.length
	own := periodVariableCount
	q.length = 0
	if m.err != nil {
		return
	}
	if q == m.orders {
		own = orderVariableCount
	} else {
		q.derive()
	}
	for _, number := range q.terms {
		term := &m.model.Terms[number]
		totals := m.totals[number]
		parameters := term.Parameters()
		variables := q.variables[:own+len(parameters)]
		for p, name := range parameters {
			for i, run := range q.runs[:length] {
				variables[own+p][i] = m.runs[run].candidate.Parameters[name]
			}
		}
		term.Formula.EvalBlock(&q.values, variables)
		for i, value := range q.values[:length] {
			if !(value <= maxTerm && value >= -maxTerm) {
				m.err = refuse(term, variables, i, value)
				return
			}
			if term.Peak {
				totals[q.runs[i]] = max(totals[q.runs[i]], value)
			} else {
				totals[q.runs[i]] += float64(value * q.durations[i])
			}
		}
	}
}

func refuse(term *Term, variables []Block, at int, value float64) error {
	values := make([]float64, len(variables))
	for v := range values {
		values[v] = variables[v][at]
	}
	if err := term.Formula.Explain(values); err != nil {
		return err
	}
	return fault.Field("terms."+term.Name, "comes to %g; the limit is %g", value, maxTerm)
}

// finish evaluates what is still queued.
func (m *termMeter) finish() error {
	if m == nil {
		return nil
	}
	if m.orders != nil {
		m.orders.flush()
	}
	for _, q := range m.periods {
		q.flush()
	}
	return m.err
}

// fill adds a finished run's terms to its row.
func (m *termMeter) fill(row Row, run int) {
	if m == nil {
		return
	}
	for i, term := range m.model.Terms {
		periods := m.model.Periods
		if !term.PerOrder && term.Every > 1 {
			periods -= periods % term.Every
		}
		row[builtInColumns+i] = m.totals[i][run] / float64(periods)
		if term.Peak {
			row[builtInColumns+i] = m.peak(i, run)
		}
		if !term.NotCost {
			row[Cost] += row[builtInColumns+i]
		}
	}
}

// peak returns a term's highest value in a run, or 0 if the run had no order for it to see.
func (m *termMeter) peak(term, run int) float64 {
	if highest := m.totals[term][run]; !math.IsInf(highest, -1) {
		return highest
	}
	return 0
}
