package inventory

import (
	"math"

	"github.com/restock-sim/restock/core/fault"
)

// A Term is a cost, or another measure, that a formula gives for each period or each order.
//
// Under per-period demand, a period's formula sees the closing stock. Under continuous demand it is a
// rate, integrated over time as the stock moves, while demand, unmet and fill_rate stand at their
// totals for the period. So the formula `on_hand` always comes to the mean stock on hand.
type Term struct {
	Name     string
	PerOrder bool // the formula reads OrderVariables, and otherwise PeriodVariables
	// Every, if above 1, evaluates the formula once in that many periods, on the closing stock and
	// the totals of those periods. An unfinished span at the end of the run is left out.
	Every   int
	NotCost bool // the term is reported, but is no part of the cost
	Formula Formula
}

// A Formula computes a number from variables. Several goroutines call it at once.
type Formula interface {
	Eval(variables []float64) float64
	// Explain says why Eval gave NaN or an infinity.
	Explain(variables []float64) error
}

const (
	periodOnHand = iota
	periodBacklog
	periodNetStock
	periodOnOrder
	periodPosition
	periodDemand
	periodUnmet
	periodFillRate
	periodTime
	periodVariableCount
)

// PeriodVariables describes the variables of a per-period formula, in the order that it gets them.
func PeriodVariables() []Variable {
	return []Variable{
		periodOnHand:   {"on_hand", "the stock on hand"},
		periodBacklog:  {"backlog", "the demand that waits to be served"},
		periodNetStock: {"net_stock", "on hand minus backlog"},
		periodOnOrder:  {"on_order", "the total of the open orders"},
		periodPosition: {"position", "net stock plus on order"},
		periodDemand:   {"demand", "the period's demand"},
		periodUnmet:    {"unmet", "the part of it that was not served at once"},
		periodFillRate: {"fill_rate", "the share of it that was served at once; 1 without demand"},
		periodTime:     {"time", "the period's number, from 0 at the start of the warm-up"},
	}
}

// OrderVariables describes the variables of a per-order formula, in the order that it gets them.
func OrderVariables() []Variable {
	return []Variable{
		{"quantity", "the quantity ordered, after the minimum and the packs"},
		{"lead_time", "the time that the order takes to arrive"},
		{"time", "when it is placed, from 0 at the start of the warm-up"},
	}
}

// termMeter adds up the terms of one replication.
type termMeter struct {
	terms         []termSum
	variables     [periodVariableCount]float64
	period        float64 // the next to close
	chargesOrders bool

	// Under continuous demand, the period so far:
	stretches     []stretch
	demand, unmet float64
}

type termSum struct {
	Term
	total         float64
	periods       int // of the current span of Every periods, with its demand and unmet demand
	demand, unmet float64
}

// A stretch is a time during which the stock stands still.
type stretch struct{ duration, net, position float64 }

func newTermMeter(m *Model) *termMeter {
	if len(m.Terms) == 0 {
		return nil
	}
	meter := &termMeter{terms: make([]termSum, len(m.Terms)), period: float64(m.Warmup)}
	for i, term := range m.Terms {
		meter.terms[i].Term, meter.chargesOrders = term, meter.chargesOrders || term.PerOrder
	}
	return meter
}

func (t *termMeter) chargeOrder(quantity, leadTime, time float64) error {
	t.variables[0], t.variables[1], t.variables[2] = quantity, leadTime, time
	for i := range t.terms {
		if term := &t.terms[i]; term.PerOrder {
			value := term.Formula.Eval(t.variables[:3])
			if !(math.Abs(value) <= maxTerm) {
				return term.refuse(t.variables[:3], value)
			}
			term.total += value
		}
	}
	return nil
}

// chargePeriod closes a period, on the stock point's closing stock or on the stretches noted so far.
func (t *termMeter) chargePeriod(p *stockPoint, demand, unmet float64) error {
	v := &t.variables
	v[periodTime] = t.period
	t.period++
	unmet = swept(unmet, p.tolerance)
	for i := range t.terms {
		term, stretches := &t.terms[i], t.stretches
		if term.PerOrder {
			continue
		}
		if v[periodDemand], v[periodUnmet] = demand, unmet; term.Every > 1 {
			term.demand, term.unmet = term.demand+demand, term.unmet+unmet
			if term.periods++; term.periods < term.Every {
				continue
			}
			v[periodDemand], v[periodUnmet], stretches = term.demand, term.unmet, nil
			term.periods, term.demand, term.unmet = 0, 0, 0
		}
		if v[periodFillRate] = 1; v[periodDemand] > 0 {
			v[periodFillRate] = (v[periodDemand] - v[periodUnmet]) / v[periodDemand]
		}
		for n := 0; n == 0 || n < len(stretches); n++ {
			s := stretch{1, p.net, p.position}
			if len(stretches) > 0 {
				s = stretches[n]
			}
			net := swept(s.net, p.tolerance)
			below := min(net, 0)
			v[periodNetStock], v[periodPosition], v[periodOnOrder] = net, s.position, swept(s.position-s.net, p.tolerance)
			v[periodOnHand], v[periodBacklog] = net-below, 0-below
			value := term.Formula.Eval(v[:])
			if !(math.Abs(value) <= maxTerm) {
				return term.refuse(v[:], value)
			}
			term.total += float64(value * s.duration)
		}
	}
	return nil
}

// swept clears a residue of rounding, which would trip a formula such as `backlog > 0 ? 100 : 0`.
func swept(quantity, tolerance float64) float64 {
	bits := math.Float64bits(quantity)
	if bits<<1 <= math.Float64bits(tolerance)<<1 { // the sizes, compared without a branch
		bits = 0
	}
	return math.Float64frombits(bits)
}

// maxTerm keeps a term's square, as in a variance, from overflowing.
const maxTerm = 1e100

func (s *termSum) refuse(variables []float64, value float64) error {
	if err := s.Formula.Explain(variables); err != nil {
		return err
	}
	return fault.Field("terms."+s.Name, "comes to %g; the limit is %g", value, maxTerm)
}

func (t *termMeter) perPeriod(term, periods int) float64 {
	return t.terms[term].total / float64(periods-t.terms[term].periods)
}
