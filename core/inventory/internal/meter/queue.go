package meter

import (
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A termQueue holds the cases that wait for the terms of one kind.
type termQueue struct {
	meter *Terms
	terms []int // positions in the model
	Every int
	spans []stock.Flow // of each run, since the last multiple of every

	length    int
	runs      [blockSize]int
	durations rules.Block
	variables [periodVariableCount + rules.MaxTermParameters]rules.Block
	uses      [periodVariableCount]bool
	owes      bool // some case so far has had a debt to other stock points
	values    rules.Block

	points *pointQueues // nil unless the terms are a whole network's
}

const blockSize = len(rules.Block{})

// Reserve returns the next free places, as many of those wanted as the block has left.
func (q *termQueue) Reserve(wanted int) (at, count int) {
	if q.length == blockSize {
		q.flush()
	}
	at = q.length
	count = min(wanted, blockSize-q.length)
	q.length += count
	return at, count
}

func (q *termQueue) charge(p *stock.Point, period float64, within []Stretch) {
	switch {
	case q.Every > 1:
		q.Gather(0, p, period, p.Flow.Demand, p.Flow.Unmet, q.Closes(int(period)))
	case len(within) == 0:
		q.add(0, period, Closing(p), &p.Flow)
	default:
		for _, s := range within {
			q.add(0, period, s, &p.Flow)
		}
	}
}

// Closes reports whether a span of the queue's periods ends with a period.
func (q *termQueue) Closes(period int) bool { return (period+1-q.meter.setup.Warmup)%q.Every == 0 }

// Gather adds a period's flow to a run's span, and queues the span with the closing stock if it closes.
func (q *termQueue) Gather(run int, p *stock.Point, period, demand, unmet float64, closes bool) {
	span := &q.spans[run]
	span.Demand += demand
	span.Unmet += amount.WithoutResidue(unmet, p.Tolerance)
	span.Received += p.Flow.Received
	span.Ordered += p.Flow.Ordered
	if closes {
		span.PreviousOrdered = p.Flow.PreviousOrdered
		span.Owed = p.Flow.Owed
		q.add(run, period, Closing(p), span)
		*span = stock.Flow{}
	}
}

func (q *termQueue) add(run int, time float64, s Stretch, f *stock.Flow) {
	at, _ := q.Reserve(1)
	q.Set(at, run, time, s, f.Demand, f.Unmet)
	q.SetGoods(at, f)
}

// Set fills a reserved place.
func (q *termQueue) Set(at, run int, time float64, s Stretch, demand, unmet float64) {
	v := &q.variables
	at &= blockSize - 1 // this changes nothing, but spares the checks of bounds
	v[periodNetStock][at] = s.Net
	v[periodPosition][at] = s.Position
	v[periodTime][at] = time
	v[periodDemand][at] = demand
	v[periodUnmet][at] = unmet
	q.runs[at] = run
	q.durations[at] = s.Duration
}

// SetGoods adds the goods received, ordered and owed, which few formulas read.
func (q *termQueue) SetGoods(at int, f *stock.Flow) {
	q.variables[periodReceived][at] = f.Received
	q.variables[periodOrdered][at] = f.Ordered
	q.variables[periodPreviousOrdered][at] = f.PreviousOrdered
	q.variables[periodOwed][at] = f.Owed
	q.owes = q.owes || f.Owed > 0
}

func (q *termQueue) addOrder(run int, p *stock.Point, quantity, due float64) {
	at, _ := q.Reserve(1)
	v := &q.variables
	net := amount.WithoutResidue(p.NetStock()-p.Flow.Owed, p.Tolerance)
	v[orderQuantity][at] = quantity
	v[orderLeadTime][at] = due - p.Time()
	v[orderTime][at] = p.Time()
	v[orderOnHand][at] = max(net, 0)
	v[orderBacklog][at] = max(-net, 0)
	v[orderNetStock][at] = net
	v[orderPosition][at] = amount.WithoutResidue(p.Position()-p.Flow.Owed-quantity, p.Tolerance)
	v[orderPreviousQuantity][at] = p.Flow.PreviousQuantity
	q.runs[at] = run
	q.durations[at] = 1
}

// derive computes the per-period variables that the formulas use from those that were queued.
func (q *termQueue) derive() {
	v := &q.variables
	tolerance := q.meter.setup.Tolerance
	if q.uses[periodOnOrder] {
		for i := range blockSize {
			v[periodOnOrder][i] = amount.WithoutResidue(v[periodPosition][i]-v[periodNetStock][i], tolerance)
		}
	}
	if q.uses[periodNetStock] || q.uses[periodOnHand] || q.uses[periodBacklog] {
		for i := range blockSize {
			net := amount.WithoutResidue(v[periodNetStock][i], tolerance)
			below := min(net, 0)
			v[periodNetStock][i] = net
			v[periodOnHand][i] = net - below
			v[periodBacklog][i] = 0 - below
		}
	}
	if q.owes {
		for i, owed := range &v[periodOwed] {
			v[periodBacklog][i] += owed
			v[periodNetStock][i] -= owed
			v[periodPosition][i] -= owed
		}
	}
	if q.uses[periodUnmet] || q.uses[periodFillRate] {
		for i, demand := range &v[periodDemand] {
			unmet := amount.WithoutResidue(v[periodUnmet][i], tolerance)
			v[periodUnmet][i] = unmet
			v[periodFillRate][i] = 1
			if demand > 0 {
				v[periodFillRate][i] = (demand - unmet) / demand
			}
		}
	}
}

// maxTerm keeps a term's square, as in a variance, from overflowing.
const maxTerm = 1e100

// flush evaluates the queued cases, and adds them to their runs' totals.
func (q *termQueue) flush() {
	m := q.meter
	length := q.length
	own := periodVariableCount
	q.length = 0
	if m.Err != nil {
		return
	}
	if q == m.Orders {
		own = orderVariableCount
	} else {
		q.derive()
	}
	if q.points != nil {
		q.points.derive(q)
	}
	for _, number := range q.terms {
		term := &m.setup.Terms[number]
		totals := m.totals[number]
		isPeak := term.Peak
		variables := q.withParameters(own, term.Parameters(), length)
		term.Formula.EvalBlock(&q.values, variables)
		for i, value := range q.values[:length] {
			if !(value <= maxTerm && value >= -maxTerm) {
				m.Err = refuse(term, variables, i, value)
				return
			}
			if isPeak {
				totals[q.runs[i]] = max(totals[q.runs[i]], value)
			} else {
				totals[q.runs[i]] += float64(value * q.durations[i])
			}
		}
	}
}

// withParameters returns so many of the queue's variables, and after them the parameters of its first cases.
func (q *termQueue) withParameters(own int, parameters []string, length int) []rules.Block {
	if q.points != nil {
		return q.points.withPaths(q, parameters)
	}
	variables := q.variables[:own+len(parameters)]
	for p, name := range parameters {
		for i, run := range q.runs[:length] {
			variables[own+p][i] = q.meter.candidates[run].Parameters[name]
		}
	}
	return variables
}

func refuse(term *rules.Term, variables []rules.Block, at int, value float64) error {
	values := make([]float64, len(variables))
	for v := range values {
		values[v] = variables[v][at]
	}
	if err := term.Formula.Explain(values); err != nil {
		return err
	}
	return fault.Field("terms."+term.Name, "comes to %g; the limit is %g", value, maxTerm)
}
